#include "core/solve/run/previous_plan.h"

#include "core/solve/flight/path_repair.h"

namespace radiowing {

const Plan* previousPlanOf(const Run& run) {
    const Plan* previous = run.options().previous.get();
    const bool fits = previous != nullptr && previous->paths.rows() == run.problem().uavCount() &&
                      previous->paths.columns() == run.problem().slotCount();
    return fits ? previous : nullptr;
}

std::optional<Plan> mended(const Problem& problem, const Plan& plan) {
    Plan fitted = problem.idlePlan(plan.paths, 0);
    fitted.channels = plan.channels;
    for (int& channel : fitted.channels) channel %= problem.channelCount();
    forEachLink(plan.schedule, [&](int m, int n, int t) {
        if (n >= problem.ugvCount()) return;
        fitted.schedule(m, t) = n;
        fitted.power_w(n, t) = problem.scenario.radio.power_control
                                   ? std::min(plan.power_w(n, t), problem.maxPowerW(n))
                                   : problem.maxPowerW(n);
    });
    problem.confine(fitted.paths);
    // This repair runs only once, and saves much if it succeeds, so it gets many sweeps.
    constexpr int kSweeps = 1000;
    if (!repairPaths(problem, fitted.paths, problem.uavCount(), kSweeps)) return std::nullopt;
    return fitted;
}

void notePreviousPlanUnfit(Run& run) {
    if (run.options().branch && previousPlanOf(run) != nullptr)
        run.notice(
            "the branch's paths could not be made to keep the flight rules, so the search began afresh");
}

bool hasRegainedPreviousValue(const Run& run) {
    constexpr double kRegainedShare = 0.9;
    return run.hasPlan() &&
           run.problem().objective->value(run.bestLedger()) > kRegainedShare * run.options().previous_value;
}

}  // namespace radiowing
