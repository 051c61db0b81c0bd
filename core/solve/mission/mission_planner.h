#pragma once

// Plans that are missions. Any planner first makes a dense plan under the same limits. Stops are fitted to
// its paths; the joint planner then anneals them on the radio maps. At last the autopilot's model flies them,
// and its positions are the plan's waypoints.

#include "core/solve/run.h"

namespace radiowing::mission {

struct DensePlanner {
    /// Offers the run plans, starting from a flyable first flight.
    std::function<void(Run& run, const Paths& first_flight)> search;
    /// Whether the stops and links may be improved by the joint planner's means. A baseline keeps its own.
    bool is_joint;
};

/// If the scenario's autopilot could not even fly each UAV straight to its end in time, makes the mission
/// twice as long as that takes, which leaves time for the UGVs. Returns whether it did.
bool lengthenForAutopilot(Scenario& scenario);

/// For a run whose scenario names an autopilot. Returns why no stops were found, or nothing if some were.
std::string planForAutopilot(Run& run, const Paths& first_flight, const DensePlanner& planner);

}  // namespace radiowing::mission
