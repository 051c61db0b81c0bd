#include "core/solve/robust/robust_search.h"

#include "core/plan/rules.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/joint/joint_search.h"
#include "core/solve/robust/expected_map.h"
#include "core/solve/robust/rehearsal.h"
#include "core/solve/stand_in.h"

namespace radiowing {
namespace {

/// Clearance and separation widened by `sigmas` of their error, as far as the fixed ends leave room.
Scenario withMargins(const Problem& problem, double sigmas) {
    Scenario wider = problem.scenario;
    FlightSettings& flight = wider.flight;
    flight.clearance_m += sigmas * wider.errors.position_m;
    flight.min_separation_m += sigmas * wider.errors.position_m * std::numbers::sqrt2;
    for (const auto end : {&Uav::start, &Uav::end}) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            const std::optional<Vec3>& point = wider.uavs[m].*end;
            if (!point) continue;
            flight.clearance_m = std::min(
                flight.clearance_m, problem.obstacles.nearest(*point, *point, flight.clearance_m).distance_m);
            for (int other = 0; other < m; ++other) {
                if (const std::optional<Vec3>& theirs = wider.uavs[other].*end)
                    flight.min_separation_m = std::min(flight.min_separation_m, distance(*point, *theirs));
            }
        }
    }
    return wider;
}

void searchAndRehearse(Run& run, const Problem& wider, const Paths& first_flight) {
    const Problem blurred = wider.onCells(expectedMap(wider, run.shouldStop()));
    const std::optional<Plan> plan = searchStandIn(
        run, blurred,
        [&](Run& inner) {
            joint::runCalmJointSearch(inner, joint::Context(blurred, inner.shouldStop()), first_flight);
        },
        [&](const Progress& progress) {
            if (progress.best) run.insist(*progress.best);
            run.report(progress);
        });
    if (!plan || !run.insist(*plan)) return;
    run.insist(rehearse(wider, run.best(), run.options().seed, run.shouldStop()));
    run.report({.leader = &run.best().paths, .recorded = true});
}

}  // namespace

void runRobustSearch(Run& run, const Paths& first_flight) {
    const Problem& problem = run.problem();
    for (const double sigmas : {2.0, 1.0, 0.0}) {
        Problem wider(sigmas > 0 ? withMargins(problem, sigmas) : problem.scenario, problem.map);
        wider.hears_exactly = problem.hears_exactly;
        const Paths flight = sigmas > 0 ? findFirstFlight(wider, run.shouldStop()) : first_flight;
        if (!isFlyable(wider, flight)) continue;
        if (fitsOneSearch(problem)) return searchAndRehearse(run, wider, flight);
        return planCoarseToFine(run, wider, flight,
                                [&](const Problem& cells) { return expectedMap(cells, run.shouldStop()); });
    }
}

}  // namespace radiowing
