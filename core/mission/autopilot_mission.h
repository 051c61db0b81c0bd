#pragma once

#include "core/autopilot/simulation.h"
#include "core/base/notice.h"
#include "core/plan/evaluation.h"
#include "core/plan/result.h"

namespace radiowing {

/// One UAV's flight from the ground back to the ground. It takes off from the first item's place.
struct UavMission {
    AutopilotMission items;
    /// The autopilot's parameters that the items assume.
    Tuning tuning{};
    /// The plan's first slot comes `held_s` before the autopilot leaves item `start_item`.
    int start_item = 0;
    double held_s = 0;
    /// The last item of the plan itself. The items after it lead to the landing.
    int end_item = 0;
    /// The z of its take-off pad, from which the items count their heights.
    double home_m = 0;

    /// Simulates the mission. The track's heights are the scenario's z, and not above home.
    SimulatedFlight fly() const;
    double planStartS(const SimulatedFlight& flight) const {
        return flight.items[start_item].left_s - held_s;
    }
};

/// A mission for each UAV, and what a pilot should know about them. ArduCopter starts a planned mission at
/// `start_s` seconds since 1970, or else on the next full minute. Throws InputError if the plan breaks a
/// flight rule, or a UAV has nowhere to take off or land.
std::vector<UavMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s = std::nullopt);

/// The same, for a caller that has evaluated the result's plan already.
std::vector<UavMission> autopilotMissions(const Result& result, const Evaluation& evaluation,
                                          Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s);

/// Throws InputError if the evaluated plan breaks a flight rule, or a battery that is enforced.
void requireSafeToFly(const Scenario& scenario, const Evaluation& evaluation);

}  // namespace radiowing
