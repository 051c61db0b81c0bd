#include "ui/tools/tool_box.h"

#include <QActionGroup>
#include <QMenu>
#include <QMouseEvent>
#include <QToolBar>

#include <utility>

#include "core/base/error.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"
#include "ui/tools/edits.h"
#include "ui/tools/handles.h"
#include "ui/tools/picking.h"

namespace radiowing::ui {
namespace {

/// A press that moves less than this is a click.
constexpr double kClickPixels = 4;

}  // namespace

ObjectId Workbench::objectAt(QPointF pixel) const {
    if (const ObjectId labelled = view.labelAt(pixel); labelled.kind != Kind::None) return labelled;
    for (const Label& vehicle : view.overlay().labels.vehicles) {
        if (pixelsTo(view.camera(), pixel, std::array{vehicle.position}) < kReachPixels)
            return vehicle.object;
    }
    return objectUnder(document.scenario(),
                       document.hasCurrentResult() ? &document.result()->plan.paths : nullptr, view.camera(),
                       pixel);
}

ToolBox::ToolBox(const Workbench& bench, SceneView& view) : QObject(&view), bench_(bench), view_(view) {
    tool_ = tools_.emplace_back(makeSelectTool(bench)).get();
    view.installEventFilter(this);
    connect(&bench.document, &Document::scenarioChanged, this, [this] {
        for (const std::unique_ptr<Tool>& tool : tools_) tool->cancel();
        refresh();
    });
    connect(&bench.document, &Document::resultChanged, this, [this] {
        tools_.front()->cancel();
        refresh();
    });
    connect(&bench.state, &ViewState::inspectionChanged, this, &ToolBox::refresh);
    connect(&bench.replay, &SearchReplay::changed, this,
            [this, frame = std::weak_ptr<const Frame>()]() mutable {
                // A handle that is held belongs to its frame.
                if (std::exchange(frame, bench_.replay.frame()).lock() != bench_.replay.frame())
                    tools_.front()->cancel();
                refresh();
            });
    connect(&bench.replay, &SearchReplay::draftChanged, this, &ToolBox::refresh);
    connect(&bench.radio, &RadioPresenter::shown, this, &ToolBox::refresh);
    connect(&view, &SceneView::cameraMoved, this, &ToolBox::refresh);
}

void ToolBox::addTo(QMenu& menu, QToolBar& bar) {
    tool_actions_ = new QActionGroup(this);
    const auto add = [&](const char* name, const char* icon_name, const QString& text, Qt::Key key,
                         Tool* tool) {
        QAction* action = addCommand(menu, name, icon_name, text, key, [this, tool] {
            Tool* const previous = std::exchange(tool_, tool);
            previous->cancel();
            view_.setCursor(tool == tools_.front().get() ? Qt::ArrowCursor : Qt::CrossCursor);
            view_.setFocus();
            const bool draws = tool->addsObjects();
            bench_.state.change([draws](Display& display) { display.is_drawing = draws; });
            refresh();
        });
        action->setCheckable(true);
        bar.addAction(tool_actions_->addAction(action));
        return action;
    };
    const auto own = [this](std::unique_ptr<Tool> tool) {
        return tools_.emplace_back(std::move(tool)).get();
    };
    select_action_ = add("selectTool", "select", tr("&Select and Move"), Qt::Key_S, tool_);
    select_action_->setChecked(true);
    add("routeTool", "route", tr("Draw a Robot's &Route"), Qt::Key_G,
        own(makeRouteTool(bench_, [this] { return roads_action_->isChecked(); })));
    add("sensorTool", "sensor", tr("Place a Se&nsor"), Qt::Key_D, own(makeSensorTool(bench_)));
    add("uavTool", "uav", tr("Add a U&AV That Starts in the Air"), Qt::Key_A, own(makeUavTool(bench_)));
    add("padTool", "pad", tr("Place the Take-Off &Pads"), Qt::Key_P, own(makePadTool(bench_)));
    add("buildingTool", "building", tr("Draw a &Building"), Qt::Key_B,
        own(makeSolidTool(bench_, ObjectId::Kind::Building)));
    add("zoneTool", "zone", tr("Draw a No-Fly &Zone"), Qt::Key_Z,
        own(makeSolidTool(bench_, ObjectId::Kind::Zone)));
    add("treeTool", "tree", tr("Plant a Tr&ee"), Qt::Key_E, own(makeTreeTool(bench_)));
    add("woodTool", "wood", tr("Draw a &Wood"), Qt::Key_W,
        own(makeSolidTool(bench_, ObjectId::Kind::Vegetation)));
    add("rulerTool", "ruler", tr("Measure a D&istance"), Qt::Key_U, own(makeRulerTool(bench_)));
    ray_tool_ = own(makeRayTool(bench_));
    add("rayTool", "rays", tr("Show Ra&ys to a Point"), Qt::Key_R, ray_tool_);
    menu.addSeparator();
    bar.addSeparator();
    roads_action_ = addCommand(menu, "followRoads", "road", tr("Routes &Follow the Roads"), Qt::Key_F,
                               [this] { refresh(); });
    roads_action_->setCheckable(true);
    bar.addAction(roads_action_);
    addSelectionCommands(menu, bar);
    refresh();
}

void ToolBox::addSelectionCommands(QMenu& menu, QToolBar& bar) {
    const auto add = [&](const char* name, const char* icon_name, const QString& text,
                         const QKeySequence& key, const std::function<void()>& command) {
        return addCommand(menu, name, icon_name, text, key, [this, command] { perform(command); });
    };
    menu.addSeparator();
    QAction* copy = add("copy", nullptr, tr("&Copy"), QKeySequence::Copy, [this] { selection_.copy(); });
    QAction* paste = add("paste", nullptr, tr("Pas&te"), QKeySequence::Paste, [this] {
        const std::optional<Vec2> place =
            mouse_ ? groundUnder(bench_.document.scenario(), view_.camera(), *mouse_) : std::nullopt;
        selection_.paste(place.value_or(view_.camera().focus.xy()));
    });
    // Elsewhere these keys copy text.
    for (QAction* action : {copy, paste}) {
        action->setShortcutContext(Qt::WidgetShortcut);
        view_.addAction(action);
    }
    copy_actions_ = {
        copy, add("duplicate", nullptr, tr("D&uplicate"), tr("Ctrl+D"), [this] { selection_.duplicate(); })};
    zone_action_ =
        add("makeZones", "zone", tr("Make This a No-Fly Zone"), {}, [this] { selection_.makeZones(); });
    delete_action_ =
        add("delete", "delete", tr("&Delete"), QKeySequence::Delete, [this] { selection_.remove(); });
    bar.addAction(delete_action_);
}

void ToolBox::showContextMenu(QPointF pixel) {
    auto* menu = new QMenu(&view_);
    menu->setObjectName("contextMenu");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const Scenario& scenario = bench_.document.scenario();
    if (const std::optional<Handle> handle = handleUnder(bench_, pixel);
        handle && handle->changesLeader() && bench_.document.problem()) {
        const bool is_pinned = bench_.replay.draft().isPinned(handle->object.index, handle->part);
        menu->addAction(is_pinned ? tr("Unpin This Waypoint") : tr("Pin This Waypoint"), this,
                        [this, handle, problem = bench_.document.problem()] {
                            if (bench_.replay.isPaused())
                                perform([&] {
                                    bench_.replay.togglePin(*problem, handle->object.index, handle->part);
                                });
                        })
            ->setObjectName("pinWaypoint");
    } else if (const ObjectId object = bench_.objectAt(pixel); object.kind != Kind::None) {
        if (!bench_.state.isSelected(object) || bench_.state.selectedPart() >= 0) bench_.state.select(object);
        const QString name = selection_.title().simplified().left(40).replace("&", "&&");
        if (object.kind == Kind::Ugv && bench_.state.selection().size() == 1)
            menu->addAction(tr("Show the Heat Map of %1").arg(name), this, [this, object] {
                bench_.state.change([&](Display& display) {
                    display.ugv = object.index;
                    display.extreme.reset();
                });
            });
        menu->addAction(delete_action_->icon(), tr("Delete %1").arg(name), delete_action_, &QAction::trigger);
        menu->addActions(copy_actions_);
        if (selection_.canBecomeZones()) menu->addAction(zone_action_);
        menu->addSeparator();
    }
    const std::optional<Vec2> place = groundUnder(scenario, view_.camera(), pixel);
    if (const GroundPatch* patch =
            place && !menu->actions().contains(zone_action_) ? selection_.patchAt(*place) : nullptr) {
        const std::array covers{tr("Grass"), tr("Wood"), tr("Water"), tr("Paved Area"), tr("Pitch")};
        menu->addAction(zone_action_->icon(),
                        tr("Make This %1 a No-Fly Zone").arg(covers[static_cast<std::size_t>(patch->cover)]),
                        this, [this, area = *patch] { perform([&] { selection_.makeZoneOver(area); }); })
            ->setObjectName("makeGroundZone");
    }
    if (place && SelectionCommands::canPaste())
        menu->addAction(tr("Paste Here"), this,
                        [this, place] { perform([&] { selection_.paste(*place); }); });
    menu->addAction(tr("Show Rays to This Point"), this, [this, pixel] { ray_tool_->click(pixel); })
        ->setEnabled(!scenario.ugvs.empty());
    menu->addAction(tr("See the Whole Site"), &view_, &SceneView::frameSite);
    menu->addSeparator();
    // The first tool selects and the last shows rays. Both are left out, since the entries above do the same.
    const QList<QAction*> tools = tool_actions_->actions();
    menu->addActions(tools.mid(1, tools.size() - 2));
    menu->popup(view_.mapToGlobal(pixel.toPoint()));
}

void ToolBox::perform(const std::function<void()>& command) {
    act([&] {
        command();
        return false;
    });
}

void ToolBox::act(const std::function<bool()>& step) {
    try {
        if (step()) select_action_->trigger();
        refresh();
    } catch (const InputError& refusal) {
        tool_->cancel();
        refresh();
        emit hinted(tr("Not done: %1").arg(plainRefusal(refusal.message())));
    }
}

void ToolBox::refresh() {
    view_.setSketch(tool_->sketch(mouse_));
    if (delete_action_ != nullptr) {
        for (QAction* action : copy_actions_ + QList{delete_action_})
            action->setEnabled(!bench_.state.selection().empty());
        zone_action_->setEnabled(selection_.canBecomeZones());
    }
    if (const QString hint = tool_->hint(); hint != last_hint_) {
        last_hint_ = hint;
        emit hinted(last_hint_);
    }
    showReading();
}

void ToolBox::showReading() {
    const std::optional<RadioPresenter::Reading> reading =
        mouse_ ? bench_.radio.readingAt(*mouse_) : std::nullopt;
    const Scenario& scenario = bench_.document.scenario();
    if (!reading) {
        const std::optional<Vec2> ground =
            mouse_ ? groundUnder(scenario, view_.camera(), *mouse_) : std::nullopt;
        emit hovered(ground ? shownPlace(scenario, *ground) : QString());
        return;
    }
    const Terrain& terrain = bench_.document.scenario().terrain;
    QString text = tr("%1 %2 at x %3, y %4, z %5 m")
                       .arg(bench_.radio.quantityName())
                       .arg(reading->value, 0, 'f', bench_.radio.scale().is_signed ? 3 : 1)
                       .arg(reading->point.x, 0, 'f', 0)
                       .arg(reading->point.y, 0, 'f', 0)
                       .arg(reading->point.z, 0, 'f', 1);
    if (terrain.hasNodes())
        text += tr(", %1 m above the ground").arg(terrain.heightOf(reading->point), 0, 'f', 1);
    emit hovered(scenario.origin ? text + "  (" + shownPlace(scenario, reading->point.xy()) + ")" : text);
}

bool ToolBox::takeMouse(const QMouseEvent& event) {
    const QPointF pixel = event.position();
    mouse_ = pixel;
    tool_->setModifiers(event.modifiers());
    if (event.type() == QEvent::MouseMove) {
        dragging_ = dragging_ || (pressed_at_ && QLineF(*pressed_at_, pixel).length() > kClickPixels);
        if (right_pressed_at_ && QLineF(*right_pressed_at_, pixel).length() > kClickPixels)
            right_pressed_at_.reset();
        if (grabbed_ && dragging_) tool_->drag(pixel);
        refresh();
        return pressed_at_ && (grabbed_ || !dragging_);
    }
    if (event.button() == Qt::RightButton) {
        // A drag with this button pans, so its menu waits for the release.
        const std::optional<QPointF> before = std::exchange(right_pressed_at_, std::nullopt);
        if (event.type() != QEvent::MouseButtonRelease) right_pressed_at_ = pixel;
        if (event.type() == QEvent::MouseButtonRelease && before && !tool_->isBusy()) showContextMenu(pixel);
    }
    if (event.button() != Qt::LeftButton) return false;
    if (event.type() == QEvent::MouseButtonRelease) {
        if (!pressed_at_) return false;
        pressed_at_.reset();
        act([&] { return dragging_ ? grabbed_ && tool_->drop() : tool_->click(pixel); });
        grabbed_ = false;
        dragging_ = false;
    } else if (event.type() == QEvent::MouseButtonDblClick && tool_ != tools_.front().get()) {
        act([&] { return tool_->click(pixel) || tool_->finish(); });
    } else {
        pressed_at_ = pixel;
        dragging_ = false;
        grabbed_ = !event.modifiers().testFlag(Qt::ShiftModifier) && tool_->grab(pixel);
    }
    return false;
}

bool ToolBox::takeKey(const QKeyEvent& event) {
    switch (event.key()) {
        case Qt::Key_Return:
        case Qt::Key_Enter: act([this] { return tool_->finish(); }); return true;
        case Qt::Key_Backspace: tool_->stepBack(); break;
        case Qt::Key_Escape:
            if (tool_->isBusy()) {
                tool_->cancel();
            } else if (tool_ != tools_.front().get()) {
                select_action_->trigger();
            } else {
                bench_.state.select({});
            }
            break;
        default: return false;
    }
    refresh();
    return true;
}

bool ToolBox::eventFilter(QObject*, QEvent* event) {
    switch (event->type()) {
        case QEvent::MouseButtonPress:
        case QEvent::MouseButtonDblClick:
        case QEvent::MouseButtonRelease:
        case QEvent::MouseMove: return takeMouse(*static_cast<QMouseEvent*>(event));
        case QEvent::KeyPress: return takeKey(*static_cast<QKeyEvent*>(event));
        case QEvent::ShortcutOverride:
            // Escape also stops a run, but a half-drawn shape comes first.
            if (tool_->isBusy() && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) event->accept();
            return false;
        case QEvent::Leave:
            mouse_.reset();
            refresh();
            return false;
        default: return false;
    }
}

}  // namespace radiowing::ui
