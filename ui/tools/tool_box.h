#pragma once

#include "ui/tools/selection_commands.h"
#include "ui/tools/tool.h"

class QAction;
class QActionGroup;
class QKeyEvent;
class QMenu;
class QMouseEvent;
class QToolBar;

namespace radiowing::ui {

/// The mouse tools and their commands. It passes the view's mouse and keys to the chosen one.
class ToolBox : public QObject {
    Q_OBJECT
public:
    ToolBox(const Workbench& bench, SceneView& view);

    void addTo(QMenu& menu, QToolBar& bar);

signals:
    /// What to do next, or why an edit was refused.
    void hinted(const QString& text);
    /// The heat map's value under the mouse; empty elsewhere.
    void hovered(const QString& text);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Both return whether the event is used up.
    bool takeMouse(const QMouseEvent& event);
    bool takeKey(const QKeyEvent& event);
    /// Runs a step of the tool; if it answers true, the select tool takes over.
    void act(const std::function<bool()>& step);
    void showContextMenu(QPointF pixel);
    void addSelectionCommands(QMenu& menu, QToolBar& bar);
    /// Runs a command that is no tool's, and shows its refusal.
    void perform(const std::function<void()>& command);
    void refresh();
    void showReading();

    Workbench bench_;
    SelectionCommands selection_{bench_};
    SceneView& view_;
    std::vector<std::unique_ptr<Tool>> tools_;
    Tool* tool_ = nullptr;
    Tool* ray_tool_ = nullptr;
    QActionGroup* tool_actions_ = nullptr;
    QAction* select_action_ = nullptr;
    QAction* delete_action_ = nullptr;
    /// Copy and Duplicate, which need a selection as Delete does.
    QList<QAction*> copy_actions_;
    QAction* zone_action_ = nullptr;
    QAction* roads_action_ = nullptr;

    std::optional<QPointF> mouse_;
    std::optional<QPointF> pressed_at_;
    std::optional<QPointF> right_pressed_at_;
    bool grabbed_ = false;
    bool dragging_ = false;
    QString last_hint_;
};

}  // namespace radiowing::ui
