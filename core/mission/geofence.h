#pragma once

#include "core/autopilot/mission.h"
#include "core/base/notice.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// A plan may touch the edge of the area, and an error of position there must not trip the fence.
inline constexpr double kFenceRoomM = 10;

/// ArduCopter's FENCE_MARGIN, unless a flight that keeps its clearance could come within that.
inline double fenceMarginM(const FlightSettings& flight) {
    constexpr double kFactoryMarginM = 2;
    return std::min(kFactoryMarginM, flight.clearance_m / 2);
}

/// An autopilot's fences have no heights.
struct Geofence {
    Ring stay_inside;
    std::vector<Ring> stay_outside;
};

/// The area and the no-fly zones, for a UAV on this mission. A zone that it passes over or under is left out,
/// with a warning, since the autopilot would end the mission there.
Geofence geofenceFor(const Scenario& scenario, int uav, const AutopilotMission& mission, Autopilot autopilot,
                     Report& warnings);

}  // namespace radiowing
