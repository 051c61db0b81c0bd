#include <QCoreApplication>

#include <utility>

#include "core/scenario/ground.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"
#include "ui/tools/edits.h"
#include "ui/tools/flight_drags.h"
#include "ui/tools/handles.h"
#include "ui/tools/picking.h"
#include "ui/view/scene_presenter.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

/// Picks objects and particles, and drags handles. A drag is drawn as a sketch, and is one edit when dropped.
class SelectTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(SelectTool)
public:
    using Tool::Tool;

    bool addsObjects() const override { return false; }

    QString hint() const override {
        if (bench_.replay.isPaused())
            return tr(
                "Click a candidate to inspect it. Drag a waypoint, or right-click it to pin it, and then "
                "press Branch");
        if (bench_.replay.frame()) return tr("Click a candidate to pause the search and inspect it");
        if (hasSeveral())
            return tr(
                "Drag one to move them all. Ctrl-click adds or removes one, and Ctrl+D duplicates them");
        switch (bench_.state.selected().kind) {
            case ObjectId::Kind::None:
                return tr(
                    "Click to select, Ctrl-drag for several, right-click for more. Drag to orbit, right-drag "
                    "to pan, scroll to "
                    "zoom");
            case ObjectId::Kind::Ugv:
                return tr("Drag a waypoint, or + for a new one. Delete removes the waypoint or the UGV");
            case ObjectId::Kind::Uav: return tr("Drag a point to move it, and its triangle for the altitude");
            default: return tr("Drag it to move it, a corner to reshape it, and the triangle for its height");
        }
    }

    bool grab(QPointF pixel) override {
        grabbed_at_ = pixel;
        target_.reset();
        band_.reset();
        if (modifiers_.testFlag(Qt::ControlModifier)) {
            band_ = QRectF(pixel, pixel);
            return true;
        }
        held_ = hasSeveral() ? std::nullopt : handleUnder(bench_, pixel);
        const ObjectId selected = bench_.objectAt(pixel);
        if (!held_ && bench_.state.isSelected(selected) &&
            (selected.kind != ObjectId::Kind::Uav || hasSeveral())) {
            if (isSolid(selected)) {
                const double top_m = shapeAsDrawn(scenario(), selected).height_m;
                if (const std::optional<Vec2> point = pointUnder(camera(), pixel, top_m))
                    held_ = {Handle::Role::Body, selected, -1, atHeight(*point, top_m)};
            } else if (const std::optional<Vec2> point = groundUnder(scenario(), camera(), pixel)) {
                held_ = {Handle::Role::Body, selected, -1, scenario().terrain.above(*point, 0)};
            }
        }
        return held_.has_value();
    }

    void drag(QPointF pixel) override {
        if (band_) band_ = QRectF(grabbed_at_, pixel).normalized();
        if (!held_) return;
        const Vec3 from = held_->position;
        const QPointF moved = pixel - grabbed_at_;
        const QPointF aim = camera().project(from).value_or(grabbed_at_) + moved;
        if (held_->changesHeight()) {
            target_ = atHeight(from.xy(), heightAfter(camera(), from, moved.y()));
        } else if (held_->followsGround()) {
            const double height_m = scenario().terrain.heightOf(from);
            if (const std::optional<Vec2> point = groundUnder(scenario(), camera(), aim, height_m))
                target_ = scenario().terrain.above(*point, height_m);
        } else if (const std::optional<Vec2> point = pointUnder(camera(), aim, from.z)) {
            target_ = atHeight(*point, from.z);
        }
        if (target_ && held_->role == Handle::Role::Slice) moveSlice(held_->part, *target_);
    }

    bool drop() override {
        if (const std::optional<QRectF> band = std::exchange(band_, std::nullopt)) selectWithin(*band);
        const std::optional<Handle> handle = std::exchange(held_, std::nullopt);
        if (!handle || !target_ || handle->role == Handle::Role::Slice) return false;
        if (hasSeveral()) {
            bench_.document.edit(tr("move %1 objects").arg(bench_.state.selection().size()),
                                 [&](Scenario& edited) { moveSelection(edited, *handle); });
            return false;
        }
        const QString name =
            handle->object.kind == ObjectId::Kind::None ? tr("the area") : nameOf(scenario(), handle->object);
        if (isOfFlight(*handle)) {
            dropOnFlight(bench_, *handle, *target_);
        } else {
            bench_.document.edit(tr("change %1").arg(name),
                                 [&](Scenario& edited) { moveHandle(edited, *handle, *target_); });
        }
        select(*handle);
        return false;
    }

    bool click(QPointF pixel) override {
        cancel();
        if (modifiers_.testFlag(Qt::ControlModifier)) {
            toggle(bench_.objectAt(pixel));
        } else if (const std::optional<int> particle = particleUnder(pixel)) {
            bench_.replay.setPlaying(false);
            bench_.state.pickParticle(*particle);
        } else if (const std::optional<Handle> handle = handleUnder(bench_, pixel)) {
            if (handle->role == Handle::Role::NewPoint)
                bench_.document.edit(tr("insert a point"), [&](Scenario& edited) {
                    moveHandle(edited, *handle, handle->position);
                });
            select(*handle);
        } else {
            bench_.state.select(bench_.objectAt(pixel));
        }
        return false;
    }

    bool isBusy() const override { return held_ || band_; }
    void cancel() override {
        held_.reset();
        band_.reset();
    }

    Sketch sketch(std::optional<QPointF> mouse) const override {
        if (held_ && target_ && held_->role != Handle::Role::Slice)
            return dragSketch(mouse.value_or(grabbed_at_));
        Sketch sketch;
        const ObjectId selected = bench_.state.selected();
        sketch.lines = outlinesOfSelection(scenario());
        sketch.band = band_;
        if (hasSeveral()) return sketch;
        for (const Handle& handle : handlesOf(bench_, mouse && !bench_.replay.frame())) {
            std::optional<Sketch::Grip> grip = handle.grip(camera());
            if (!grip) continue;
            // The heat map is painted on the ground, so a pole shows the slice's true height.
            if (handle.role == Handle::Role::Slice && handle.changesHeight())
                sketch.lines.push_back({handle.position, scenario().terrain.above(handle.position.xy(), 0)});
            const bool is_part = handle.role == Handle::Role::Point || handle.role == Handle::Role::End;
            grip->filled =
                (is_part && handle.object == selected && handle.part == bench_.state.selectedPart()) ||
                (mouse && QLineF(*mouse, grip->centre).length() < kReachPixels);
            if (handle.role == Handle::Role::Leader &&
                bench_.replay.draft().isPinned(handle.object.index, handle.part)) {
                grip = {.centre = grip->centre,
                        .shape = Sketch::Grip::Shape::Pin,
                        .colour = kErrorColour,
                        .filled = true};
            } else if (handle.changesLeader() && !mouse) {
                continue;
            }
            sketch.grips.push_back(*grip);
        }
        return sketch;
    }

private:
    bool hasSeveral() const { return bench_.state.selection().size() > 1; }

    void toggle(ObjectId object) {
        std::vector<ObjectId> objects = bench_.state.selection();
        if (std::erase(objects, object) == 0 && object.kind != Kind::None) objects.push_back(object);
        bench_.state.selectAll(objects);
    }

    /// Adds the objects that lie wholly within it. A no-fly zone is far higher than the view, so the ground
    /// counts.
    void selectWithin(const QRectF& band) {
        std::vector<ObjectId> objects = bench_.state.selection();
        const auto isWithin = [&](const std::vector<Vec3>& line) {
            return std::ranges::all_of(line, [&](Vec3 point) {
                const std::optional<QPointF> pixel =
                    camera().project(scenario().terrain.above(point.xy(), 0));
                return pixel && band.contains(*pixel);
            });
        };
        for (const ObjectId object : allObjects(scenario())) {
            const std::vector<std::vector<Vec3>> outline = outlineOf(scenario(), object);
            if (!outline.empty() && std::ranges::all_of(outline, isWithin) &&
                !bench_.state.isSelected(object))
                objects.push_back(object);
        }
        bench_.state.selectAll(objects);
    }

    void moveSelection(Scenario& edited, const Handle& handle) const {
        for (const ObjectId object : bench_.state.selection())
            shiftObject(edited, object, (*target_ - handle.position).xy());
    }

    std::vector<std::vector<Vec3>> outlinesOfSelection(const Scenario& shown) const {
        std::vector<std::vector<Vec3>> lines;
        for (const ObjectId object : bench_.state.selection())
            std::ranges::move(outlineOf(shown, object), std::back_inserter(lines));
        return lines;
    }

    std::optional<int> particleUnder(QPointF pixel) const {
        const Frame* frame = bench_.replay.frame().get();
        std::optional<int> nearest;
        double least = kReachPixels;
        if (frame != nullptr) {
            for (int i = 0; i < countOf(frame->particles); ++i) {
                for (int m = 0; m < frame->particles[i].paths.rows(); ++m) {
                    const double away = pixelsTo(camera(), pixel, frame->particles[i].paths.row(m));
                    if (away >= least) continue;
                    least = away;
                    nearest = i;
                }
            }
        }
        return nearest;
    }

    void select(const Handle& handle) {
        const bool is_part = handle.role == Handle::Role::Point || handle.role == Handle::Role::NewPoint ||
                             handle.role == Handle::Role::End;
        if (!handle.changesLeader()) bench_.state.select(handle.object, is_part ? handle.part : -1);
        if (isOfFlight(handle)) bench_.state.setTime(slotOf(bench_, handle));
    }

    void moveSlice(int axis, Vec3 to) {
        if (bench_.radio.grid() == nullptr) return;
        const Box volume = flightVolume(scenario());
        bench_.state.change([&](Display& display) {
            if (axis == 2) display.layer = layerAt(scenario(), display, to);
            if (axis != 2)
                display.upright_share = (volume.clamp(to) - volume.low)[axis] / volume.size()[axis];
        });
    }

    QString heightCaption(const Handle& handle, Vec3 to) const {
        if (!scenario().terrain.hasNodes()) return tr("%1 m").arg(to.z);
        if (handle.role != Handle::Role::Roof)
            return tr("%1 m above the ground").arg(scenario().terrain.heightOf(to), 0, 'f', 1);
        const double base_m = baseUnderM(scenario().terrain, shapeAsDrawn(scenario(), handle.object));
        return tr("%1 m above its lowest ground").arg(to.z - base_m, 0, 'f', 1);
    }

    Sketch dragSketch(QPointF mouse) const {
        Sketch sketch;
        sketch.caption_at = mouse;
        sketch.caption = held_->changesHeight()
                             ? heightCaption(*held_, *target_)
                             : tr("x %1, y %2").arg(target_->x, 0, 'f', 1).arg(target_->y, 0, 'f', 1);
        if (!held_->changesHeight() && scenario().origin)
            sketch.caption += '\n' + shownPlace(scenario(), target_->xy());
        if (hasSeveral()) {
            Scenario draft = scenario();
            moveSelection(draft, *held_);
            sketch.lines = outlinesOfSelection(draft);
        } else if (!isOfFlight(*held_)) {
            Scenario draft = scenario();
            moveHandle(draft, *held_, *target_);
            sketch.lines = outlineOf(draft, held_->object);
        } else {
            sketchFlightDrag(sketch, bench_, *held_, *target_);
        }
        if (const auto grip = Handle{Handle::Role::Point, held_->object, 0, *target_}.grip(camera()))
            sketch.grips = {*grip};
        return sketch;
    }

    std::optional<Handle> held_;
    std::optional<QRectF> band_;
    QPointF grabbed_at_;
    std::optional<Vec3> target_;
};

}  // namespace

std::unique_ptr<Tool> makeSelectTool(const Workbench& bench) {
    return std::make_unique<SelectTool>(bench);
}

}  // namespace radiowing::ui
