#include "core/solve/judge.h"

#include "core/base/parallel.h"
#include "core/plan/evaluation.h"
#include "core/solve/bound/reach_bounds.h"
#include "core/solve/bound/simple_bounds.h"
#include "core/solve/bound_stage.h"

namespace radiowing {
namespace {

/// A run that has no search: it is given its plan, and only proves the bound.
PlanOutcome proveBoundFor(const std::shared_ptr<const Problem>& problem, const Plan& plan,
                          const JudgeOptions& options) {
    const PlanOptions run_options{.stop = options.stop};
    Run run(*problem, run_options);
    run.offer(plan);
    if (problem->objective != minRateObjective()) {
        run.noteJobBound(bound::jobBound(*problem));
    } else if (problem->uses_exact_positions || hasPads(problem->scenario)) {
        // The tight bound is about the cells of the band, so it proves nothing for exact positions or pads.
        run.offerBound(bound::linkCountBoundBpsHz(*problem), Run::BoundKind::Simple);
    } else {
        const search::Context context(*problem, run.shouldStop(), search::FastRates(*problem));
        run.offerBound(bound::bestCellBoundBpsHz(context), Run::BoundKind::Simple);
        runBoundStage(run, context);
    }
    return std::move(run).finish(problem, options.name);
}

PlanOutcome rateAndBound(const std::shared_ptr<const Problem>& problem, Plan plan,
                         const JudgeOptions& options) {
    // Exact links are traced here, where that can be stopped. The evaluator then finds them remembered.
    if (!HeardLosses::of(*problem, plan.paths, sendersAround(*problem, plan.schedule, 0), options.stop))
        return {.cut_short = true};
    const Evaluation evaluation = evaluate(*problem, plan);

    PlanOutcome outcome;
    if (options.with_bound && evaluation.feasible()) outcome = proveBoundFor(problem, plan, options);
    Result& result = outcome.result ? *outcome.result : outcome.result.emplace();
    result.problem = problem;
    // A run tidies its copy of the plan, and the caller's is the one that was judged.
    result.plan = std::move(plan);
    result.algorithm = options.name;
    result.min_rate_bps_hz = evaluation.min_rate_bps_hz;
    // Nothing is known of the search that made the plan.
    result.seed = 0;
    result.seconds = 0;
    result.history.clear();

    if (options.with_bound && !evaluation.feasible())
        noteWarning(result.notices,
                    "the plan breaks a rule, and the upper bound is only for plans that keep them all");
    if (plannedAutopilot(problem->scenario.autopilot))
        noteWarning(
            result.notices,
            "the plan is judged as a timed trajectory, with a waypoint in every slot; a stress test for the "
            "autopilot tells what it would get as a mission");
    return outcome;
}

}  // namespace

PlanOutcome judgePlan(const std::shared_ptr<const Problem>& problem, Plan plan, const JudgeOptions& options) {
    PlanOutcome outcome;
    withThreads(options.threads, [&] { outcome = rateAndBound(problem, std::move(plan), options); });
    return outcome;
}

}  // namespace radiowing
