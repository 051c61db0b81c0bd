#include "ui/tools/handles.h"

#include "core/scenario/pads.h"
#include "core/solve/stops/stop_editing.h"
#include "ui/tools/edits.h"
#include "ui/tools/picking.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

using Role = Handle::Role;

/// `lift` puts a point on the ground, or on a roof.
void addPointHandles(std::vector<Handle>& handles, ObjectId object, const std::vector<Vec2>& points,
                     const std::function<Vec3(Vec2)>& lift, bool selected, double metres_per_pixel) {
    // A logged route has too many points to tell apart, so it gets handles only once it is selected.
    constexpr int kMostWhenUnselected = 40;
    constexpr double kRoomForPlusPixels = 45;
    const int count = countOf(points);
    for (int i = 0; i < count && (selected || count <= kMostWhenUnselected); ++i)
        handles.push_back({Role::Point, object, i, lift(points[i])});
    if (!selected) return;
    for (int i = 1; i < count + (object.kind == ObjectId::Kind::Ugv ? 0 : 1); ++i) {
        if (distance(points[i - 1], points[i % count]) >= kRoomForPlusPixels * metres_per_pixel)
            handles.push_back({Role::NewPoint, object, i, lift(mix(points[i - 1], points[i % count], 0.5))});
    }
}

void addSolidHandles(std::vector<Handle>& handles, ObjectId object, const Prism& prism,
                     double metres_per_pixel) {
    // The corners of a small crown would leave nothing to drag the tree by.
    constexpr double kRoomForCornersPixels = 60;
    const Box bounds = boundsOf(prism);
    const auto onTop = [&](Vec2 point) { return atHeight(point, prism.height_m); };
    if (object.kind != Kind::Vegetation ||
        norm(bounds.size().xy()) >= kRoomForCornersPixels * metres_per_pixel)
        addPointHandles(handles, object, prism.footprint, onTop, true, metres_per_pixel);
    handles.push_back({Role::Roof, object, -1, onTop(bounds.centre().xy())});
}

/// A long flight has more waypoints than can be told apart, so zooming in shows more. The one at the
/// timeline's moment, and those for which `is_wanted`, are always there.
void addWaypointHandles(std::vector<Handle>& handles, const Workbench& bench, Role role, int uav,
                        std::span<const Vec3> path, const std::function<bool(int)>& is_movable,
                        const std::function<bool(int)>& is_wanted) {
    constexpr int kMostUnthinned = 60;
    constexpr double kRoomPixels = 22;
    const double room_m =
        countOf(path) > kMostUnthinned ? kRoomPixels * bench.view.camera().metresPerPixel() : 0;
    std::optional<Vec3> last;
    for (int t = 0; t < countOf(path); ++t) {
        const bool is_now = t == bench.state.slot();
        if (!is_movable(t) || (!is_now && !is_wanted(t) && last && distance(*last, path[t]) < room_m))
            continue;
        last = path[t];
        handles.push_back({role, {Kind::Uav, uav}, t, path[t]});
        if (is_now)
            handles.push_back({role == Role::Flight ? Role::FlightHeight : Role::LeaderHeight,
                               {Kind::Uav, uav},
                               t,
                               path[t]});
    }
}

/// The stop that the UAV is at, or flies to, also has a handle for its height.
void addStopHandles(std::vector<Handle>& handles, const Workbench& bench, ObjectId object) {
    const Result& result = *bench.document.result();
    const Stops& stops = result.plan.missions[object.index];
    const double now_s = bench.state.slot() * result.problem->scenario.slot_s;
    bool has_height = false;
    for (int i = 0; i < countOf(stops); ++i) {
        if (!stops::isMovable(*result.problem, result.plan, object.index, i)) continue;
        handles.push_back({Role::Stop, object, i, stops[i].position});
        if (has_height || (stops[i].leave_s < now_s && i + 1 < countOf(stops))) continue;
        handles.push_back({Role::StopHeight, object, i, stops[i].position});
        has_height = true;
    }
}

void addLeaderHandles(std::vector<Handle>& handles, const Workbench& bench) {
    const BranchDraft& draft = bench.replay.draft();
    for (int m = 0; m < draft.leader().rows(); ++m)
        addWaypointHandles(
            handles, bench, Role::Leader, m, draft.leader().row(m),
            [&](int t) { return draft.isMovable(bench.document.scenario(), m, t); },
            [&](int t) { return draft.isPinned(m, t); });
}

void addUavHandles(std::vector<Handle>& handles, const Workbench& bench, ObjectId object, bool selected) {
    const Uav& uav = bench.document.scenario().uavs[object.index];
    if (const std::optional<Vec3> pad = padOf(bench.document.scenario(), object.index))
        handles.push_back({Role::End, object, 0, *pad});
    for (const int part : {0, 1}) {
        const std::optional<Vec3>& end = part == 0 ? uav.start : uav.end;
        if (end) handles.push_back({Role::End, object, part, *end});
        if (end && selected) handles.push_back({Role::EndHeight, object, part, *end});
    }
    if (!selected || !bench.document.hasCurrentResult() || bench.replay.frame()) return;
    const Result& result = *bench.document.result();
    if (!result.plan.missions.empty()) return addStopHandles(handles, bench, object);
    // A UAV with a pad counts as fixed throughout, since only a tour flies it.
    const auto isMovable = [&](int t) {
        return t > result.problem->firstSlot() && uav.pad
                   ? !isOverPad(bench.document.scenario(), object.index, result.plan.paths(object.index, t))
                   : !result.problem->isFixed(object.index, t);
    };
    addWaypointHandles(handles, bench, Role::Flight, object.index, result.plan.paths.row(object.index),
                       isMovable, [](int) { return false; });
}

/// At the middle of the slice's edge that is nearest the eye, or of its top.
void addSliceHandles(std::vector<Handle>& handles, const Workbench& bench) {
    if (bench.radio.grid() == nullptr) return;
    const Scenario& scenario = bench.document.scenario();
    const Box volume = flightVolume(scenario);
    const Camera& camera = bench.view.camera();
    for (const SlicePlane& plane : slicePlanes(scenario, *bench.radio.grid(), bench.state.display())) {
        Vec3 position = atHeight(volume.centre().xy(), volume.high.z);
        const int facing = std::abs(camera.forward().x) > std::abs(camera.forward().y) ? 0 : 1;
        if (plane.axis == 2)
            position[facing] = (camera.forward()[facing] < 0 ? volume.high : volume.low)[facing];
        position[plane.axis] = plane.at_m;
        if (plane.follows_ground) position = scenario.terrain.above(position.xy(), plane.at_m);
        if (plane.axis != 2 || !camera.flat) handles.push_back({Role::Slice, {}, plane.axis, position});
    }
}

QColor gripColourOf(ObjectId object) {
    if (object.kind == ObjectId::Kind::Ugv) return ugvColour(object.index);
    if (object.kind == ObjectId::Kind::Uav) return uavColour(object.index);
    return {kSketchColour};
}

/// Corners are numbered as by cornersOf(). The area keeps a whole number of cells from the opposite corner.
void moveAreaCorner(Area& area, int corner, Vec2 to, double cell_m) {
    const auto side = [&](double length_m) { return std::max(1.0, std::round(length_m / cell_m)) * cell_m; };
    const bool is_east = corner == 1 || corner == 2;
    const bool is_north = corner >= 2;
    if (is_east) {
        area.x_max = area.x_min + side(to.x - area.x_min);
    } else {
        area.x_min = area.x_max - side(area.x_max - to.x);
    }
    if (is_north) {
        area.y_max = area.y_min + side(to.y - area.y_min);
    } else {
        area.y_min = area.y_max - side(area.y_max - to.y);
    }
}

}  // namespace

std::optional<Sketch::Grip> Handle::grip(const Camera& camera) const {
    using Shape = Sketch::Grip::Shape;
    const std::optional<QPointF> centre = camera.project(position);
    if (!centre) return std::nullopt;
    const QColor colour = gripColourOf(object);
    switch (role) {
        case Role::NewPoint: return {{*centre, Shape::Plus, colour}};
        case Role::AreaCorner: return {{*centre, Shape::Square, colour}};
        case Role::Slice: return {{*centre, Shape::Slide, colour}};
        case Role::Roof: return {{*centre - QPointF(0, 18), Shape::Lift, colour}};
        // Beside the point, since the vehicle's name is above it.
        case Role::EndHeight:
        case Role::StopHeight:
        case Role::LeaderHeight:
        case Role::FlightHeight: return {{*centre + QPointF(20, 0), Shape::Lift, colour}};
        default: return {{*centre, Shape::Dot, colour}};
    }
}

std::vector<Handle> handlesOf(const Workbench& bench, bool all) {
    const Scenario& scenario = bench.document.scenario();
    const ObjectId selected = bench.state.selected();
    const double metres_per_pixel = bench.view.camera().metresPerPixel();
    const auto onGround = [&](Vec2 point) { return scenario.terrain.above(point, 0); };
    std::vector<Handle> handles;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (const ObjectId ugv{Kind::Ugv, n}; all || ugv == selected)
            addPointHandles(handles, ugv, scenario.ugvs[n].route, onGround, ugv == selected,
                            metres_per_pixel);
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (const ObjectId uav{Kind::Uav, m}; all || uav == selected)
            addUavHandles(handles, bench, uav, uav == selected);
    }
    if (isSolid(selected))
        addSolidHandles(handles, selected, shapeAsDrawn(scenario, selected), metres_per_pixel);
    if (bench.replay.isPaused()) addLeaderHandles(handles, bench);
    if (!all) return handles;
    const Ring corners = cornersOf(scenario.area);
    for (int i = 0; i < countOf(corners); ++i)
        handles.push_back({Role::AreaCorner, {}, i, onGround(corners[i])});
    addSliceHandles(handles, bench);
    return handles;
}

std::optional<Handle> handleUnder(const Workbench& bench, QPointF pixel) {
    std::optional<Handle> nearest;
    double least = kReachPixels;
    for (const Handle& handle : handlesOf(bench, !bench.replay.frame())) {
        const std::optional<Sketch::Grip> grip = handle.grip(bench.view.camera());
        // Where handles overlap, the selected object's is meant.
        const double away =
            grip ? QLineF(pixel, grip->centre).length() - (handle.object == bench.state.selected() ? 2 : 0)
                 : kInfinity;
        if (away >= least) continue;
        least = away;
        nearest = handle;
    }
    return nearest;
}

void moveHandle(Scenario& scenario, const Handle& handle, Vec3 to) {
    const ObjectId object = handle.object;
    switch (handle.role) {
        case Role::Point: movePoint(scenario, object, handle.part, to.xy()); break;
        case Role::NewPoint: insertPoint(scenario, object, handle.part, to.xy()); break;
        case Role::Body: shiftObject(scenario, object, (to - handle.position).xy()); break;
        case Role::EndHeight:
        case Role::End: {
            Uav& uav = scenario.uavs[object.index];
            std::optional<Vec3>& end = handle.part == 0 ? uav.start : uav.end;
            if (uav.pad) {
                uav.pad = airspaceOf(scenario).clamp(to).xy();
            } else {
                end = airspaceOf(scenario).clamp(to);
            }
            break;
        }
        case Role::Roof:
            shapeOf(scenario, object).height_m = std::max(toDecimetre(to.z - baseOf(scenario, object)),
                                                          shapeOf(scenario, object).min_height_m + 1);
            if (object.kind == ObjectId::Kind::Building)
                scenario.buildings[object.index].height_source = HeightSource::Stated;
            break;
        case Role::AreaCorner:
            moveAreaCorner(scenario.area, handle.part, to.xy(), scenario.radio.cell_m);
            break;
        default: break;
    }
}

}  // namespace radiowing::ui
