#pragma once

// Simulates how an autopilot flies a mission. This is the only such model: the exports, the mission planner,
// the stress test and the command `simulate` all use it. docs/autopilots.md compares it with logs.

#include "core/autopilot/mission.h"
#include "core/autopilot/track.h"
#include "core/scenario/tuning.h"
#include "core/scenario/wind.h"

namespace radiowing {

struct SimulatedFlight {
    /// When the autopilot considered an item's place reached, and when it went on to the next item.
    struct ItemTimes {
        double reached_s = 0;
        double left_s = 0;
    };

    /// From the start of the mission until the UAV is at rest.
    FlightTrack track;
    /// One for each item; zeros for a change of speed.
    std::vector<ItemTimes> items;
};

/// The pilot halts the UAV, and then lets the mission go on. Both autopilots then begin their present item
/// again: a hold starts from nothing, and a wait for the clock may have missed its time.
struct Pause {
    double at_s;
    double duration_s;
};

/// A pause on a leg also costs this time to brake and to speed up again. It is from logs of ArduCopter.
inline constexpr double kResumingS = 1.3;

/// What a flight meets besides its mission.
struct Mishaps {
    Wind wind{};
    std::optional<Pause> pause{};
};

/// Flies the mission from rest at `from`. `clock_s` is the time of day at the start, in seconds of UTC.
/// Without it, the clock is set so that the mission's first wait for the clock ends at once. Throws
/// InputError if the flight would last more than a day.
SimulatedFlight simulateMission(const AutopilotMission& mission, const Tuning& tuning, Vec3 from,
                                std::optional<double> clock_s = std::nullopt, const Mishaps& mishaps = {});

}  // namespace radiowing
