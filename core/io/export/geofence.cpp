#include "core/io/export/geofence.h"

#include <fmt/core.h>

namespace radiowing {
namespace {

/// A plan may touch the edge of the area, and an error of position there must not trip the fence.
constexpr double kFenceRoomM = 10;
/// ArduCopter's FENCE_MARGIN.
constexpr double kFenceMarginM = 2;
/// What ArduCopter's storage holds on most boards.
constexpr std::size_t kCopterFencePoints = 70;

bool passesOutline(const FlightTrack& track, const Ring& footprint, double margin_m) {
    const Prism outline{.footprint = footprint};
    const Box near = boundsOf(outline).grown(margin_m);
    return std::ranges::any_of(track.position, [&](Vec3 point) {
        const Vec2 place = point.xy();
        return near.clamp(point).xy() == place &&
               (covers(outline, place) || distance(place, nearestOnOutline(outline, place)) < margin_m);
    });
}

}  // namespace

Geofence geofenceFor(const Scenario& scenario, int uav, const FlightTrack& track, Autopilot autopilot,
                     Report& warnings) {
    const auto [low, high] = flightVolume(scenario).grown(kFenceRoomM);
    Geofence fence{.stay_inside = {low.xy(), {low.x, high.y}, high.xy(), {high.x, low.y}},
                   .stay_outside = {}};
    const std::string& name = scenario.uavs[uav].name;
    // A flight that keeps its clearance is outside the zone, however small that clearance is.
    const double margin_m = std::min(kFenceMarginM, scenario.flight.clearance_m / 2);
    std::size_t points = fence.stay_inside.size();
    for (int zone = 0; zone < countOf(scenario.no_fly_zones); ++zone) {
        const Ring& footprint = scenario.no_fly_zones[zone].shape.footprint;
        if (passesOutline(track, footprint, margin_m)) {
            warnings.push_back(
                fmt::format("the geofence of {} leaves out {}: the flight crosses its outline, and a "
                            "fence has neither heights nor holes",
                            name, obstacleName(scenario, countOf(scenario.buildings) + zone)));
            continue;
        }
        fence.stay_outside.push_back(footprint);
        points += footprint.size();
    }
    if (autopilot == Autopilot::ArduPilot && points > kCopterFencePoints)
        warnings.push_back(fmt::format("the geofence of {} has {} points, and many ArduCopter boards hold {}",
                                       name, points, kCopterFencePoints));
    return fence;
}

}  // namespace radiowing
