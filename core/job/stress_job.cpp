#include "core/job/stress_job.h"

#include "core/base/parallel.h"
#include "core/base/stopwatch.h"
#include "core/plan/overrides.h"

namespace radiowing {

std::optional<StressOutcome> runStressJob(const Result& result, const StressJob& job) {
    Result tested = withErrorOverrides(result, job.overrides);
    StressOutcome outcome{.flown_by = job.autopilot ? job.autopilot : result.missionAutopilot()};
    std::optional<StressReport> report;
    withThreads(job.threads, [&] {
        // The waypoints of a mission are its own autopilot's flight already.
        if (outcome.flown_by != result.missionAutopilot()) {
            outcome.simulated = simulatePlan(tested, *outcome.flown_by, outcome.notices);
            tested.plan = planAsFlown(*tested.problem, tested.plan, outcome.simulated->tracks);
        }
        const Stopwatch clock;
        report = stressTest(*tested.problem, tested.plan, job.seed, job.stop, job.policies);
        outcome.seconds = clock.seconds();
    });
    if (!report) return std::nullopt;
    outcome.report = std::move(*report);
    return outcome;
}

}  // namespace radiowing
