#pragma once

#include "ui/document/search_replay.h"
#include "ui/view/radio_presenter.h"

namespace radiowing::ui {

/// What the tools work on.
struct Workbench {
    Document& document;
    ViewState& state;
    SearchReplay& replay;
    const SceneView& view;
    const RadioPresenter& radio;

    /// What a click here means: a label's object, or a vehicle, or else whatever else is seen.
    ObjectId objectAt(QPointF pixel) const;
};

/// One way of using the left mouse button in the view. What a tool does not take moves the camera.
/// Edits may throw InputError, which the tool box shows.
class Tool {
public:
    explicit Tool(const Workbench& bench) : bench_(bench) {}
    virtual ~Tool() = default;

    /// What to do next, for the status bar.
    virtual QString hint() const = 0;

    /// The heat map is hidden meanwhile, since the user draws on the site itself.
    virtual bool addsObjects() const { return true; }
    /// The keys that are held with the mouse.
    void setModifiers(Qt::KeyboardModifiers modifiers) { modifiers_ = modifiers; }
    /// Returns whether the tool takes a drag that starts here.
    virtual bool grab(QPointF) { return false; }
    virtual void drag(QPointF) {}
    /// Returns whether the tool's work is done.
    virtual bool drop() { return false; }
    /// A press and release in one place. Returns whether the tool's work is done.
    virtual bool click(QPointF) = 0;

    /// Whether something is half done.
    virtual bool isBusy() const { return false; }
    /// Enter, or a double click. Returns whether the tool's work is done.
    virtual bool finish() { return false; }
    /// Backspace.
    virtual void stepBack() {}
    /// Drops what is half done.
    virtual void cancel() {}

    /// `mouse` is empty while it is outside the view.
    virtual Sketch sketch(std::optional<QPointF> mouse) const = 0;

protected:
    const Scenario& scenario() const { return bench_.document.scenario(); }
    const Camera& camera() const { return bench_.view.camera(); }

    Workbench bench_;
    Qt::KeyboardModifiers modifiers_;
};

std::unique_ptr<Tool> makeSelectTool(const Workbench& bench);
/// `follows_roads` is read at each click.
std::unique_ptr<Tool> makeRouteTool(const Workbench& bench, std::function<bool()> follows_roads);
std::unique_ptr<Tool> makeSensorTool(const Workbench& bench);
std::unique_ptr<Tool> makePadTool(const Workbench& bench);
std::unique_ptr<Tool> makeUavTool(const Workbench& bench);
std::unique_ptr<Tool> makeTreeTool(const Workbench& bench);
/// For a building, a no-fly zone or a wood.
std::unique_ptr<Tool> makeSolidTool(const Workbench& bench, ObjectId::Kind kind);
std::unique_ptr<Tool> makeRulerTool(const Workbench& bench);
std::unique_ptr<Tool> makeRayTool(const Workbench& bench);

}  // namespace radiowing::ui
