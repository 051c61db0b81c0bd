#pragma once

#include <QMainWindow>

#include "ui/document/search_replay.h"
#include "ui/document/view_state.h"

namespace radiowing::ui {

class FileCommands;
class PlannerBar;
class SceneView;

/// Lays out the view and the panels around one document.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return document_; }
    SceneView& view() { return *view_; }
    PlanRunner& runner() { return runner_; }
    SearchReplay& replay() { return replay_; }

    /// As File > Open does, with its prompts and error messages.
    bool open(const QString& path);
    void optimise();

    /// On screen, with no tracing, planning or search animation under way.
    bool isSettled() const;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void buildCentre();
    void buildMenus();
    void buildDocks(QMenu& view_menu);
    void showTitle();

    Document document_;
    PlanRunner runner_{document_};
    SearchReplay replay_{runner_};
    ViewState state_;
    SceneView* view_;
    FileCommands* files_;
    PlannerBar* planner_bar_;
};

}  // namespace radiowing::ui
