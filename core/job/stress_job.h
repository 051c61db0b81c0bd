#pragma once

#include "core/mission/simulated_missions.h"
#include "core/plan/stress.h"

namespace radiowing {

/// The defaults give the test that every summary of a result states.
struct StressJob {
    std::uint64_t seed = kSummarySeed;
    /// Flies the missions that would be exported for this autopilot, in place of the plan as it is.
    std::optional<Autopilot> autopilot{};
    /// See withErrorOverrides().
    std::vector<std::string> overrides{};
    StressedPolicies policies = StressedPolicies::Chosen;
    /// 0 uses every core.
    int threads = 0;
    std::stop_token stop{};
};

struct StressOutcome {
    StressReport report{};
    /// Nothing for a timed trajectory.
    std::optional<Autopilot> flown_by{};
    /// If missions had to be made for the test: how they fly without errors, and what was said in making
    /// them.
    std::optional<SimulatedMissions> simulated{};
    Report notices{};
    /// Of the flights with errors.
    double seconds = 0;
};

/// Nothing if stopped. Throws InputError for a bad override, or if the autopilot cannot fly the plan.
std::optional<StressOutcome> runStressJob(const Result& result, const StressJob& job);

}  // namespace radiowing
