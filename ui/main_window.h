#pragma once

#include <QMainWindow>

#include "ui/document/recovery.h"
#include "ui/render/studio.h"

namespace radiowing::ui {

class FileCommands;
class PlannerBar;
class StudyWindow;
class ToolBox;

/// Lays out the view and the panels around one document.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    MainWindow();
    ~MainWindow() override;

    Studio& studio() { return studio_; }
    /// Opening files as the File menu does, with its prompts and error messages.
    FileCommands& files() { return *files_; }

    /// The size, docks and theme that the user left it with.
    void restoreHabits();
    /// Opens the bundled campus, with three ways on.
    void welcome();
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
    void addWhatIf(QMenu& menu);
    void buildStatusBar();
    StudyWindow& showStudy();
    void showTitle();

    Studio studio_;
    Recovery recovery_{studio_.document, studio_.runner};
    FileCommands* files_;
    ToolBox* tools_;
    PlannerBar* planner_bar_ = nullptr;
    StudyWindow* study_ = nullptr;
};

}  // namespace radiowing::ui
