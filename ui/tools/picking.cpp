#include "ui/tools/picking.h"

#include "core/scenario/pads.h"
#include "ui/document/view_state.h"
#include "ui/tools/edits.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

std::vector<Vec3> closedRing(const Ring& ring, double z) {
    std::vector<Vec3> line(ring.size());
    std::ranges::transform(ring, line.begin(), [&](Vec2 point) { return atHeight(point, z); });
    line.push_back(line.front());
    return line;
}

std::vector<Vec3> drapedRing(const Terrain& terrain, Ring ring) {
    ring.push_back(ring.front());
    return lineOnGround(terrain, ring);
}

std::optional<Vec2> ifInReach(const Camera& camera, const std::optional<Vec3>& point) {
    // Near the horizon one pixel covers too much ground, so points beyond this many camera ranges are
    // refused. An orthographic view has no horizon, and needs no limit.
    constexpr double kMostRanges = 5;
    if (!point || (!camera.flat && distance(*point, camera.focus) > kMostRanges * camera.range_m))
        return std::nullopt;
    return Vec2{toDecimetre(point->x), toDecimetre(point->y)};
}

}  // namespace

std::optional<Vec2> pointUnder(const Camera& camera, QPointF pixel, double z) {
    return ifInReach(camera, camera.rayThrough(pixel).meets(2, z));
}

std::optional<Vec2> groundUnder(const Scenario& scenario, const Camera& camera, QPointF pixel,
                                double height_m) {
    return ifInReach(camera, meetGround(camera.rayThrough(pixel), scenario.terrain, scenario.area, height_m));
}

double heightAfter(const Camera& camera, Vec3 point, double pixels_down) {
    // From nearly above, heights cannot be seen, and the mouse works as a slider instead.
    constexpr double kSliderMPerPixel = 0.2;
    constexpr double kLeastHorizontalShare = 0.25;
    const Ray ray = camera.rayThrough(camera.project(point).value_or(QPointF()) + QPointF(0, pixels_down));
    const Vec2 onward = unit(camera.forward().xy());
    if (camera.flat || dot(ray.direction.xy(), onward) < kLeastHorizontalShare)
        return toDecimetre(point.z - pixels_down * kSliderMPerPixel);
    // The height at which the ray meets the vertical plane that passes through the point and faces the
    // camera.
    return toDecimetre(ray.origin.z + ray.direction.z * dot((point - ray.origin).xy(), onward) /
                                          dot(ray.direction.xy(), onward));
}

double pixelsTo(const Camera& camera, QPointF pixel, std::span<const Vec3> line) {
    const Vec2 mouse{pixel.x(), pixel.y()};
    double least = kInfinity;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const std::optional<QPointF> from = camera.project(line[i > 0 ? i - 1 : 0]);
        const std::optional<QPointF> to = camera.project(line[i]);
        if (from && to)
            least = std::min(least, distance(mouse, nearestOnSegment(mouse, Vec2{from->x(), from->y()},
                                                                     Vec2{to->x(), to->y()})));
    }
    return least;
}

ObjectId objectUnder(const Scenario& scenario, const Paths* paths, const Camera& camera, QPointF pixel) {
    ObjectId nearest;
    double least = kReachPixels;
    const auto consider = [&](ObjectId object, double away) {
        if (away >= least) return;
        least = away;
        nearest = object;
    };
    for (int n = 0; n < countOf(scenario.ugvs); ++n)
        consider({Kind::Ugv, n},
                 pixelsTo(camera, pixel, lineOnGround(scenario.terrain, scenario.ugvs[n].route)));
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        for (const std::vector<Vec3>& line : outlineOf(scenario, {Kind::Uav, m}))
            consider({Kind::Uav, m}, pixelsTo(camera, pixel, line));
        if (paths != nullptr) consider({Kind::Uav, m}, pixelsTo(camera, pixel, paths->row(m)));
    }
    if (nearest.kind != Kind::None) return nearest;

    const Ray ray = camera.rayThrough(pixel);
    least = sightM(ray, scenario);
    for (const Kind kind : {Kind::Building, Kind::Zone, Kind::Vegetation}) {
        for (int i = 0; i < countObjects(scenario, kind); ++i)
            consider({kind, i}, ray.rangeToM(shapeAsDrawn(scenario, {kind, i})));
    }
    return nearest;
}

std::vector<std::vector<Vec3>> outlineOf(const Scenario& scenario, ObjectId object) {
    std::vector<std::vector<Vec3>> lines;
    switch (object.kind) {
        case ObjectId::Kind::None: return {drapedRing(scenario.terrain, cornersOf(scenario.area))};
        case ObjectId::Kind::Ugv: return {lineOnGround(scenario.terrain, scenario.ugvs[object.index].route)};
        case ObjectId::Kind::Uav:
            for (const std::optional<Vec3>& end :
                 {firstPlaceOf(scenario, object.index), scenario.uavs[object.index].end}) {
                if (end) lines.push_back({*end, scenario.terrain.above(end->xy(), 0)});
            }
            break;
        default: {
            constexpr std::size_t kMostUprights = 16;
            const Prism prism = shapeAsDrawn(scenario, object);
            forEachRing(prism, [&](const Ring& ring) { lines.push_back(closedRing(ring, prism.height_m)); });
            // What lies under the ground is left out.
            const auto foot = [&](Vec2 point) {
                return atHeight(point, std::min(std::max(scenario.terrain.levelAt(point), prism.min_height_m),
                                                prism.height_m));
            };
            lines.push_back(drapedRing(scenario.terrain, prism.footprint));
            for (Vec3& point : lines.back()) point = foot(point.xy());
            for (const Vec2 corner : prism.footprint.size() <= kMostUprights ? prism.footprint : Ring())
                lines.push_back({foot(corner), atHeight(corner, prism.height_m)});
        }
    }
    return lines;
}

}  // namespace radiowing::ui
