#include "core/solve/robust/robust_search.h"

#include "core/plan/rules.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/joint/joint_search.h"
#include "core/solve/robust/expected_map.h"
#include "core/solve/robust/rehearsal.h"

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

/// The joint search on `stand_in`, shown and kept by `run` as if it were its own.
Plan searchInstead(Run& run, const Problem& stand_in, const Paths& first_flight) {
    PlanOptions options = run.options();
    if (options.time_limit_s) *options.time_limit_s -= run.seconds();
    options.on_progress = [&](const Progress& progress) {
        run.enter(progress.stage, 0);
        run.insist(*progress.best);
        run.report(progress);
    };
    Run inner(stand_in, options);
    joint::runJointSearch(inner, joint::Context(stand_in, inner.shouldStop()), first_flight);
    return inner.best();
}

}  // namespace

void runRobustSearch(Run& run, const Paths& first_flight) {
    const Problem& problem = run.problem();
    const RadioMap blurred = expectedMap(problem, run.shouldStop());
    for (const double sigmas : {2.0, 1.0, 0.0}) {
        const Problem stand_in(sigmas > 0 ? withMargins(problem, sigmas) : problem.scenario, blurred);
        const Paths flight = sigmas > 0 ? findFirstFlight(stand_in, run.shouldStop()) : first_flight;
        if (!isFlyable(stand_in, flight)) continue;
        run.insist(searchInstead(run, stand_in, flight));
        run.insist(rehearse(Problem(stand_in.scenario, problem.map), run.best(), run.options().seed,
                            run.shouldStop()));
        run.report({.leader = &run.best().paths, .recorded = true});
        return;
    }
}

}  // namespace radiowing
