#pragma once

#include "core/autopilot/simulation.h"
#include "core/base/notice.h"
#include "core/plan/evaluation.h"
#include "core/plan/result.h"

namespace radiowing {

/// One UAV's flight back to the ground. It begins there too, unless the plan is resumed.
struct UavMission {
    int uav = 0;
    /// Which of that UAV's flights it is, from 0.
    int sortie = 0;
    AutopilotMission items;
    /// The autopilot's parameters that the items assume.
    Tuning tuning{};
    /// For a UAV with a pad: when it is to take off, from the plan's first slot.
    std::optional<int> take_off_s{};
    /// For a mission that begins in the air: when the UAV is to be at its first waypoint, counted likewise.
    std::optional<double> joins_s{};
    /// And the time of day then, to within whole minutes; see simulateMission().
    std::optional<double> clock_s{};
    /// Otherwise, the plan's first slot comes `held_s` before the autopilot leaves item `start_item`.
    int start_item = 0;
    double held_s = 0;
    /// The last item of the plan itself. Without a pad, the items after it lead to the landing.
    int end_item = 0;
    /// The place where it takes off, or took off, and its z, from which the items count their heights.
    Vec2 home{};
    double home_m = 0;

    /// Simulates the mission. The track's heights are the scenario's z, and not above home.
    SimulatedFlight fly(const Mishaps& mishaps = {}) const;
    /// The time in such a flight of the plan's first slot.
    double planStartS(const SimulatedFlight& flight) const {
        if (joins_s) return flight.items[0].reached_s - *joins_s;
        return take_off_s ? -*take_off_s : flight.items[start_item].left_s - held_s;
    }
};

/// The missions of each UAV in turn, and what a pilot should know about them. A UAV with a pad has one for
/// each sortie, and any other has one. ArduCopter starts a planned mission at `start_s` seconds since 1970,
/// or else on a full minute. Throws InputError if the plan breaks a flight rule, or a UAV has nowhere to take
/// off or land.
std::vector<UavMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s = std::nullopt);

/// The same, for a caller that has evaluated the result's plan already.
std::vector<UavMission> autopilotMissions(const Result& result, const Evaluation& evaluation,
                                          Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s);

/// Those of one UAV, among the missions of a fleet.
inline std::span<const UavMission> missionsOfUav(std::span<const UavMission> missions, int uav) {
    return {std::ranges::lower_bound(missions, uav, {}, &UavMission::uav),
            std::ranges::upper_bound(missions, uav, {}, &UavMission::uav)};
}

/// Throws InputError if the evaluated plan breaks a flight rule, or a battery that is enforced.
void requireSafeToFly(const Scenario& scenario, const Evaluation& evaluation);

}  // namespace radiowing
