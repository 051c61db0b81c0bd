#include "core/solve/search/exact_links.h"

#include "core/radio/store/sharing.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/search/unrest.h"

namespace radiowing::search {
namespace {

/// The temperature is low, because the schedule is already good and only needs to be balanced.
constexpr Cooling kSettleLinks{.moves_per_waypoint = 300,
                               .first_temperature = 0.002,
                               .last_temperature = 0.0001,
                               .first_softness = 0.5,
                               .last_softness = 0.01,
                               .moves_paths = false};
/// In a short mission, or with fewer than kFewLinks for each UGV, a link is a large part of a UGV's total, so
/// evening them out takes more tries.
constexpr double kShortPlanEffort = 10;
constexpr int kFewLinks = 20;
/// The run's progress, from 0 to 1, when the links have been traced.
constexpr double kHeardShare = 0.97;

int countServedUgvs(const Problem& problem, const Schedule& schedule) {
    int served = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) served += std::ranges::count(schedule.flat(), n) > 0 ? 1 : 0;
    return served;
}

Plan settled(Run& run, const Plan& plan, const HeardLosses& heard, const StepWatcher& watch) {
    return withBalancedLinks(run, run.problem(), plan, heard, 1, watch);
}

}  // namespace

bool hasFewLinksEach(const Problem& problem) {
    return problem.uavCount() * problem.slotCount() < kFewLinks * problem.ugvCount();
}

Draft balanceLinks(const Context& context, Draft draft, Random random, const StepWatcher& watch) {
    const bool is_hard = context.problem.slotCount() <= kMostShortSlots || hasFewLinksEach(context.problem);
    return anneal(context, std::move(draft),
                  kSettleLinks.scaled(context.annealing_share * (is_hard ? kShortPlanEffort : 1)), random,
                  watch);
}

Plan withBalancedLinks(const Run& run, const Problem& problem, const Plan& plan, const HeardLosses& heard,
                       double effort, const StepWatcher& watch) {
    Context context(problem, run.shouldStop(), FastRates(problem, heard));
    context.calm_price = searchCalmPrice(problem.scenario);
    context.annealing_share = effort;
    Plan balanced = planOf(
        problem, balanceLinks(context, draftOf(problem, plan), Random(run.options().seed).split(), watch));
    balanced.missions = plan.missions;
    return balanced;
}

void settleOnExactLinks(Run& run, const Plan& plan) {
    run.enter(Phase::Polish, 0);
    run.workUntil(kHeardShare);
    run.replaceBest(plan);
    // The result stores all of these, so they would be traced anyway.
    const HeardLosses heard = run.lossesAlong(plan.paths, everySender(run.problem()));
    run.workUntil(1);
    run.offer(settled(run, plan, heard, [&](double done) { return run.advance(done); }));
}

std::optional<Plan> withCautiousLinks(Run& run, const Plan& plan, const MapFilter& filter) {
    // A link may move by this many slots. More leeway needs more maps to be traced.
    constexpr int kLeewaySlots = 20;
    const Senders senders = sendersAround(run.problem(), plan.schedule, kLeewaySlots);
    const std::optional<Problem> cells = corridorProblem(run, run.problem(), plan.paths, senders, filter);
    if (!cells) return std::nullopt;
    HeardLosses heard = run.lossesAlong(plan.paths, senders);
    heard.worsenTo(*HeardLosses::of(*cells, plan.paths, senders));
    return settled(run, plan, heard, [&](double) { return run.stopped(); });
}

bool offerWithNewLinks(Run& run, Plan plan, int fewest_ugvs) {
    const Problem& problem = run.problem();
    const HeardLosses heard = run.lossesAlong(plan.paths, everySender(problem));
    plan = servedByNeed(problem, std::move(plan), heard);
    if (countServedUgvs(problem, plan.schedule) < fewest_ugvs) return false;
    const bool is_kept = run.offer(plan);
    return run.offer(settled(run, plan, heard, [&](double) { return run.stopped(); })) || is_kept;
}

}  // namespace radiowing::search
