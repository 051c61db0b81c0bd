#pragma once

// The one model of how an autopilot flies a mission. Exports, the mission planner, the stress test and
// `simulate` all ask here.

#include "core/autopilot/mission.h"
#include "core/autopilot/track.h"
#include "core/scenario/tuning.h"

namespace radiowing {

struct SimulatedFlight {
    /// When the autopilot took an item's place for reached, and when it went on to the next item.
    struct ItemTimes {
        double reached_s = 0;
        double left_s = 0;
    };

    /// From the start of the mission until the UAV is at rest.
    FlightTrack track;
    /// One for each item; zeros for a change of speed.
    std::vector<ItemTimes> items;
};

/// Flies the mission in still air, from rest at `from`. `clock_s` is the time of day, in seconds of UTC, at
/// which it is started; without one, it is started just in time for its first wait for the clock.
/// Throws InputError if the flight would last more than a day.
SimulatedFlight simulateMission(const AutopilotMission& mission, const Tuning& tuning, Vec3 from,
                                std::optional<double> clock_s = std::nullopt);

}  // namespace radiowing
