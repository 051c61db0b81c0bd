#pragma once

// What goes into a run, and what comes out.

#include <functional>
#include <stop_token>

#include "core/solve/run/progress.h"

namespace radiowing {

struct Frame;

/// A moment of an earlier run, for a new run to go on from.
struct Branch {
    std::shared_ptr<const Frame> frame;
    /// The frame's leader, with any waypoints that the user has moved.
    Paths leader;
};

struct PlanOptions {
    /// A name from algorithms(); empty takes the default.
    std::string algorithm{};
    std::uint64_t seed = 1;
    /// 0 uses every core. The plan does not depend on it.
    int threads = 0;
    std::optional<double> time_limit_s{};
    std::stop_token stop{};
    /// Called on the planning thread, one call at a time. The run waits for it, and its clock stands still
    /// meanwhile. So it can pause the run, and the plan is the same.
    std::function<void(const Progress&)> on_progress{};
    /// A plan from before an edit, for the joint planner to start from.
    std::shared_ptr<const Plan> previous{};
    /// What the objective made of that plan before the edit. If a long mission cannot get near this again by
    /// changing that plan, it is also searched afresh.
    double previous_value = 0;
    /// In place of `previous`, for any planner.
    std::optional<Branch> branch{};
    std::vector<Pin> pins{};
};

struct PlanOutcome {
    /// The best feasible plan, also when the run was cut short.
    std::optional<Result> result{};
    /// Without a result: the rules, vehicles and slots that fail.
    Message failure{};
    /// By the stop token or the time limit.
    bool cut_short = false;
    std::array<double, kPhaseNames.size()> phase_seconds{};
};

}  // namespace radiowing
