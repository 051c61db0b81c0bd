#include "core/mission/geofence.h"

#include <fmt/core.h>

namespace radiowing {
namespace {

/// How many fence points ArduCopter can store on most boards, and PX4 on any.
constexpr std::size_t kCopterFencePoints = 70;
constexpr std::size_t kPx4FencePoints = 64;

/// Whether a leg of the mission, seen from above, comes within `margin_m` of the footprint.
bool passesOutline(const AutopilotMission& mission, const Ring& footprint, double margin_m) {
    const Prism outline{.footprint = footprint, .min_height_m = -1, .height_m = 1};
    Vec3 from = atHeight(homeOf(mission), 0);
    for (const MissionItem& item : mission) {
        if (!item.position) continue;
        const Vec3 to = atHeight(item.position->xy(), 0);
        if (closestApproach(outline, from, to).distance_m < margin_m) return true;
        from = to;
    }
    return false;
}

}  // namespace

Geofence geofenceFor(const Scenario& scenario, int uav, const AutopilotMission& mission, Autopilot autopilot,
                     Report& warnings) {
    const auto [low, high] = flightVolume(scenario).grown(kFenceRoomM);
    Geofence fence{.stay_inside = {low.xy(), {low.x, high.y}, high.xy(), {high.x, low.y}},
                   .stay_outside = {}};
    const std::string& name = scenario.uavs[uav].name;
    const double margin_m = fenceMarginM(scenario.flight);
    std::size_t points = fence.stay_inside.size();
    for (int zone = 0; zone < countOf(scenario.no_fly_zones); ++zone) {
        const Ring& footprint = scenario.no_fly_zones[zone].shape.footprint;
        if (passesOutline(mission, footprint, margin_m)) {
            noteWarning(warnings,
                        fmt::format("the geofence of {} leaves out {}: the flight crosses its outline, and a "
                                    "fence has neither heights nor holes",
                                    name, obstacleName(scenario, countOf(scenario.buildings) + zone)));
            continue;
        }
        fence.stay_outside.push_back(footprint);
        points += footprint.size();
    }
    if (autopilot == Autopilot::ArduPilot && points > kCopterFencePoints)
        noteWarning(warnings,
                    fmt::format("the geofence of {} has {} points, and many ArduCopter boards hold {}", name,
                                points, kCopterFencePoints));
    if (autopilot == Autopilot::Px4 && points > kPx4FencePoints)
        noteWarning(warnings, fmt::format("the geofence of {} has {} points, and PX4 holds {} and will "
                                          "refuse it; draw the no-fly zones with fewer corners",
                                          name, points, kPx4FencePoints));
    return fence;
}

}  // namespace radiowing
