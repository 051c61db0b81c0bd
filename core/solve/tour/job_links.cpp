#include "core/solve/tour/job_links.h"

#include "core/plan/simulate.h"
#include "core/solve/schedule/link_budget.h"
#include "core/solve/search/annealer.h"

namespace radiowing::tour {
namespace {

constexpr search::Cooling kJobLinkCooling{.moves_per_waypoint = 600,
                                          .first_temperature = 0.02,
                                          .last_temperature = 0.00002,
                                          .first_softness = 1,
                                          .last_softness = 1,
                                          .moves_paths = false};

Delivery deliveryWithMargin(const Problem& problem, const Plan& plan, const HeardLosses& heard) {
    return ledgerOf(problem, plan, heard.table(), Fades::WithinMargin).delivery.value();
}

void dropEmptyLinks(const Problem& problem, Plan& plan, const HeardLosses& heard) {
    const Table<double> sent_mbit = deliveryWithMargin(problem, plan, heard).sent_mbit;
    forEachLink(Schedule(plan.schedule), [&](int m, int, int t) {
        if (sent_mbit(m, t) <= kNoMbit) plan.schedule(m, t) = kIdle;
    });
}

/// Whether a new link would take nothing from any other, by interference or by a handover.
bool isHarmless(const Problem& problem, const Plan& plan, const Schedule& needed, int uav, int ugv,
                int slot) {
    for (int m = 0; m < problem.uavCount(); ++m) {
        const int other = plan.schedule(m, slot);
        if (other == ugv || (other != kIdle && problem.channelOf(plan, m) == problem.channelOf(plan, uav)))
            return false;
    }
    for (int t = slot + 1; t <= std::min(slot + problem.handover.reachSlots(), problem.slotCount() - 1);
         ++t) {
        if (needed(uav, t) != kIdle && needed(uav, t) != ugv) return false;
    }
    return true;
}

/// Gives each idle slot to the UGV whose links have the least room for its data so far.
void addSpareLinks(const Problem& problem, Plan& plan, const HeardLosses& heard) {
    Plan loud = plan;
    loud.power_w = problem.powersAt(1);
    const LinkBudget budget(problem, loud, heard);
    const Schedule needed = plan.schedule;
    const Delivery delivery = deliveryWithMargin(problem, plan, heard);
    const bool may_end_later = problem.scenario.objective == ObjectiveKind::Data ||
                               problem.scenario.objective == ObjectiveKind::Delay;
    std::vector<double> spare_mbit(problem.ugvCount());
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (plan.schedule(m, t) != kIdle || !problem.mayServe(m, t)) continue;
            double best_worth = 0;
            double best_mbit = 0;
            int chosen = kIdle;
            for (int n = 0; n < problem.ugvCount(); ++n) {
                const DataSource& source = problem.data_sources[n];
                if (source.madeMbit() == 0 || (source.streams() && !may_end_later)) continue;
                // Stored data needs a spare link only after its own links, and before its deadline.
                if (!source.streams() && (t < delivery.ugvs[n].backlog.last_slot || source.expiredBy(t) > 0))
                    continue;
                const double rate = rateBpsHz(problem, budget.receivedW(m, n, t), 0) *
                                    problem.handover.keptShare(
                                        t, [&](int slot) { return slot == t ? n : plan.schedule(m, slot); });
                const double mbit = rate * slotMbitPerBpsHz(problem.scenario);
                const double worth =
                    source.weight() * mbit / square(square(1 + spare_mbit[n] / source.madeBy(t)));
                if (worth <= best_worth || !meetsMinRate(problem, rate) ||
                    !isHarmless(problem, plan, needed, m, n, t))
                    continue;
                best_worth = worth;
                best_mbit = mbit;
                chosen = n;
            }
            if (chosen == kIdle) continue;
            plan.schedule(m, t) = chosen;
            plan.power_w(chosen, t) = problem.maxPowerW(chosen);
            spare_mbit[chosen] += best_mbit;
        }
    }
}

}  // namespace

void settleJobLinks(Run& run) {
    if (!run.hasPlan() || run.stopped()) return;
    const Problem& problem = run.problem();
    run.enter(Phase::Polish, 0);
    run.workUntil(1);
    Plan plan = run.best();
    // The result stores all of these, so they would be traced anyway.
    const HeardLosses heard = run.lossesAlong(plan.paths, everySender(problem));
    const search::Context context(problem, run.shouldStop(), search::FastRates(problem, heard));
    Plan annealed =
        search::planOf(problem, search::anneal(context, search::draftOf(problem, plan),
                                               kJobLinkCooling.scaled(problem.scenario.joint.effort),
                                               Random(run.options().seed).split(),
                                               [&](double done) { return run.advance(done); }));
    annealed.missions = plan.missions;
    dropEmptyLinks(problem, annealed, heard);
    // The run compares plans with the fade margin. The figure that the user sees must not fall either.
    const auto isNoWorse = [&](const Plan& other) {
        return problem.objective->value(ledgerOf(problem, other)) >=
               problem.objective->value(run.bestLedger());
    };
    if (isNoWorse(annealed)) run.offer(std::move(annealed));

    plan = run.best();
    addSpareLinks(problem, plan, heard);
    if (isNoWorse(plan)) run.replaceBest(std::move(plan));
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace radiowing::tour
