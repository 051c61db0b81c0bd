#pragma once

// Plans a flight that a stock autopilot can fly as a mission: a list of stops, joined by straight legs.
//
// 1. The chosen planner makes a dense plan, with a waypoint in every slot, under the same limits.
// 2. A beam search fits stops to the dense paths (stop_fit.h).
// 3. For `joint`, simulated annealing improves the stops on the radio maps (stop_annealer.h).
// 4. The autopilot's model flies the stops, and its positions become the plan's waypoints.

#include "core/solve/run/run.h"
#include "core/solve/stops/stop_margins.h"

namespace radiowing::stops {

/// Searches from a flyable first flight, and offers its plans to the run.
using DensePlanner = std::function<void(Run& run, const Paths& first_flight)>;

struct StopOptions {
    /// Whether annealing improves the stops and links. A baseline keeps its own links.
    bool anneals = false;
    /// Whether the dense planner allows for errors in flight, and the stops must do so too.
    bool is_robust = false;
};

struct StopOutcome {
    /// The last mission that was made, as the autopilot flies it. The run has been offered it.
    std::optional<Plan> plan{};
    /// The mission along the first flight, if there is one.
    std::optional<Plan> direct{};
    /// The reason, if no stops were found.
    Message failure{};
};

/// The margins to try, the widest first; see withMargins().
std::vector<double> missionMarginsM(const Problem& problem, const LegModel& legs, bool is_robust);
/// Fits stops to the guide's paths with the widest margins that there is room for, and keeps its links.
std::optional<Fitted> fitMission(const Problem& problem, const LegModel& legs, const Plan& guide,
                                 bool is_robust);
/// Why fitMission() finds nothing even for the most direct flight.
Message explainNoMission(const Scenario& scenario, const LegModel& legs);
/// Tells the run where there was no room for the usual margins.
void noteNarrowMargins(Run& run, const Fitted& fitted);

/// Gives each of a UAV's legs the speed at which it arrives on time, and replaces its path by the simulated
/// flight.
void flyMission(const Problem& problem, const LegModel& legs, Plan& plan, int m);
/// The same for every UAV.
Plan flown(const Problem& problem, const LegModel& legs, Plan plan);

/// Lengthens the mission if the scenario's autopilot could not even fly each UAV straight to its end in time.
/// The new duration is twice the time of that flight, which leaves time for the UGVs. Returns whether the
/// scenario was changed.
bool lengthenForAutopilot(Scenario& scenario);

/// Plans a run whose scenario names an autopilot.
StopOutcome planForAutopilot(Run& run, const Paths& first_flight, const DensePlanner& planner,
                             StopOptions options);

}  // namespace radiowing::stops
