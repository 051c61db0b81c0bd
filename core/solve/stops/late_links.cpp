#include "core/solve/stops/late_links.h"

#include "core/plan/simulate.h"
#include "core/solve/search/exact_links.h"

namespace radiowing::stops {
namespace {

/// The UAV halts in `first_slot`, is `lag` slots late from then on, and is on time again from `end_slot`.
void delay(std::span<Vec3> path, int first_slot, int end_slot, int lag) {
    for (int t = std::min(end_slot, countOf(path)) - 1; t > first_slot; --t)
        path[t] = path[std::max(t - lag, first_slot)];
}

/// The lowest min rate after a pause of one UAV, at the start or just after it was last put right by the
/// clock.
double minRateAfterPause(Run& run, const Plan& plan, int lag) {
    const Problem& problem = run.problem();
    const Scenario& scenario = problem.scenario;
    const Senders senders = sendersAround(problem, plan.schedule, 0);
    double least_bps_hz = kInfinity;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const Stops& stops = plan.missions[m];
        const std::vector<int> waits_s =
            clockWaitsS(stops, missionRulesOf(scenario, plannedAutopilot(scenario.autopilot).value(), stops));
        int first_slot = 0;
        for (int i = 0; i < countOf(stops); ++i) {
            if (waits_s[i] == 0 && !stops[i].is_on_ground && i + 1 < countOf(stops)) continue;
            const int end_slot = static_cast<int>(stops[i].leave_s / scenario.slot_s) + 1;
            Paths late = plan.paths;
            delay(late.row(m), first_slot, end_slot, lag);
            const HeardLosses heard = run.lossesAlong(late, senders);
            least_bps_hz = std::min(least_bps_hz, simulate(problem, startOf(problem), plan,
                                                           withLosses(late, heard.table(), WeakLinks::Fail))
                                                      .minRateBpsHz());
            first_slot = end_slot - 1;
        }
    }
    return least_bps_hz;
}

}  // namespace

void hedgeLinksAgainstPause(Run& run) {
    constexpr double kShareToKeep = 0.9;
    const Problem& problem = run.problem();
    const double pause_s = problem.scenario.flight.max_pause_s;
    if (!run.hasPlan() || run.stopped() || pause_s == 0) return;
    const Plan plan = run.best();
    const auto lag = static_cast<int>(std::ceil((pause_s + kResumingS) / problem.scenario.slot_s));
    const double unhedged_bps_hz = minRateAfterPause(run, plan, lag);
    if (unhedged_bps_hz >= kShareToKeep * run.bestLedger().minRateBpsHz()) return;

    HeardLosses worse = run.lossesAlong(plan.paths, everySender(problem));
    for (const int slots : {lag / 2, lag}) {
        Paths late = plan.paths;
        for (int m = 0; m < late.rows(); ++m) delay(late.row(m), 0, late.columns(), slots);
        worse.worsenTo(run.lossesAlong(late, everySender(problem)));
    }
    Plan hedged =
        search::withBalancedLinks(run, problem, plan, worse, 1, [&](double) { return run.stopped(); });
    if (minRateAfterPause(run, hedged, lag) > unhedged_bps_hz && run.replaceBest(std::move(hedged)))
        run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace radiowing::stops
