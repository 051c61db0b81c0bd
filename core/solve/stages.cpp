#include "core/solve/stages.h"

#include <fmt/core.h>

#include "core/scenario/route.h"
#include "core/solve/bound/reach_bounds.h"
#include "core/solve/bound/simple_bounds.h"
#include "core/solve/bound_stage.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/flight/margins.h"
#include "core/solve/joint/joint_search.h"
#include "core/solve/open_field.h"
#include "core/solve/robust/sample_tuning.h"
#include "core/solve/run/stand_in.h"
#include "core/solve/safety_net.h"
#include "core/solve/sca/max_min.h"
#include "core/solve/sca/power_control.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/stops/late_links.h"
#include "core/solve/tour/job_links.h"

namespace radiowing::stages {
namespace {

std::vector<Demand> withMinRate() {
    return {Demand::WaitLimit, Demand::Battery, Demand::Robustness, Demand::Calm, Demand::RealRadio};
}

std::vector<Demand> andPads(std::vector<Demand> demands) {
    demands.push_back(Demand::Pads);
    return demands;
}

std::vector<Demand> withAnyObjective() {
    std::vector<Demand> demands = withMinRate();
    demands.push_back(Demand::OtherObjective);
    return demands;
}

/// For searchStandIn() and its like.
std::function<void(Run&)> carryingOut(const Recipe& recipe, const Paths& first_flight) {
    return [&](Run& run) {
        Workbench bench(run, first_flight);
        carryOut(recipe, bench);
    };
}

void widenMargins(Workbench& bench) {
    // A UAV strays by less than this many standard deviations towards a wall for 98% of the time.
    constexpr double kSigmas = 2;
    const Problem& problem = bench.run.problem();
    const double stray_m = kSigmas * problem.scenario.errors.position_m;
    FlightWithMargins wider =
        findFlightWithMargins(problem, stray_m, bench.first_flight, bench.run.shouldStop());
    bench.with_margins = std::move(wider.rules);
    bench.first_flight = std::move(wider.paths);
}

void searchOnCells(Workbench& bench, const Recipe& inner, Adoption adoption) {
    Run& run = bench.run;
    const Problem& problem = run.problem();
    run.offer(takingTurns(problem, bench.first_flight));
    run.report({.leader = &bench.first_flight, .recorded = true});
    constexpr double kTracedShare = 0.3;
    constexpr double kSearchedShare = 0.9;
    run.workUntil(kTracedShare);
    // The paper's planners have no coarse level. In a large problem they trace the rest as they come to it.
    const Grid& grid = problem.map.grid;
    std::optional<RadioMap> map = run.loadTiles(
        problem.map, fitsOneSearch(problem)
                         ? search::reachableTiles(problem)
                         : corridorAround(grid, bench.first_flight, everySender(problem), grid.cell_m));
    if (!map) return;

    run.workUntil(kSearchedShare);
    ExponentialBackOff offers;
    bench.plan = searchStandIn(run, problem.onCells(std::move(*map)), carryingOut(inner, bench.first_flight),
                               [&](const Progress& progress) {
                                   if (progress.best && offers.isDue()) run.offer(*progress.best);
                                   run.report(progress, progress.point.fitness);
                               });
    if (!bench.plan) return;
    run.adopt(*bench.plan, adoption);
    run.report({.leader = &bench.plan->paths, .recorded = true});
}

std::vector<Demand> withData() {
    return {Demand::OtherObjective, Demand::Battery,   Demand::Robustness,
            Demand::Calm,           Demand::RealRadio, Demand::Pads};
}

/// Returns false if an autopilot has no mission even along the first flight. With `announces`, the run gets a
/// notice wherever a mission has no room for its margins.
bool onTourGround(Workbench& bench, bool announces,
                  const std::function<void(const tour::TourGround&)>& search) {
    const Problem& problem = bench.run.problem();
    const Plan direct = problem.idlePlan(bench.first_flight, 0);
    if (!plannedAutopilot(problem.scenario.autopilot)) {
        search({.rules = bench.rules(), .direct = direct, .traffic = nullptr});
        return true;
    }
    const stops::LegModel legs(problem.scenario);
    const std::optional<stops::Fitted> fitted =
        stops::fitMission(problem, legs, direct, problem.scenario.joint.robust);
    if (!fitted) return false;
    if (announces) stops::noteNarrowMargins(bench.run, *fitted);
    search({.rules = fitted->rules,
            .direct = stops::flown(problem, legs, fitted->plan),
            .traffic = &fitted->traffic});
    return true;
}

/// Why no UAV can leave its pad; empty if one can, or has none.
Message explainGrounding(const Problem& rules) {
    const Scenario& scenario = rules.scenario;
    const tour::Legs legs(rules);
    double least_s = kInfinity;
    for (int m = 0; m < rules.uavCount(); ++m) {
        const std::optional<Vec3> pad = padOf(scenario, m);
        if (!pad) return {};
        least_s = std::min(least_s, legs.travelS(*pad, legs.gate(m)).value_or(0) +
                                        legs.travelS(legs.gate(m), *pad).value_or(0) +
                                        2 * std::max(scenario.slot_s, 1.0));
    }
    if (least_s <= legs.latestArrivalS()) return {};
    return fmt::format(
        "a take-off and a landing alone need {:.0f} s, and the mission lasts {:g} s; give it more ⟦slots⟧",
        std::ceil(least_s + planDurationS(scenario) - legs.latestArrivalS()), planDurationS(scenario));
}

void searchJob(Workbench& bench) {
    Run& run = bench.run;
    const Scenario& scenario = run.problem().scenario;
    if (hasPads(scenario)) bench.failure = explainGrounding(run.problem());
    if (!bench.failure.empty()) return;
    if (scenario.joint.robust && scenario.radio.rate_table.empty())
        run.notice(
            "without a table of rates, ⟦joint.robust⟧ gives a job's links no fade margin, and only widens "
            "the clearance and the separation");
    if (scenario.joint.calm_percent > 0)
        run.notice(
            "⟦joint.calm_percent⟧ has no effect on a job or a plan from pads, whose flights are a few "
            "straight legs");
    const bool has_ground = onTourGround(
        bench, /*announces=*/true, [&](const tour::TourGround& ground) { tour::searchTours(run, ground); });
    if (!has_ground) bench.failure = stops::explainNoMission(scenario, stops::LegModel(scenario));
}

}  // namespace

Stage paperAlgorithm(PaperVariant variant) {
    return {.name = "paper-algorithm", .supports = {}, .perform = [variant](Workbench& bench, const Recipe&) {
                runPaperAlgorithm(bench.run, bench.first_flight, variant);
            }};
}

Stage jointSearch() {
    return {.name = "joint-search",
            .supports = withAnyObjective(),
            .perform = [](Workbench& bench, const Recipe&) {
                runJointSearch(bench.run, bench.context(), bench.first_flight);
            }};
}

Stage coarseToFine(Adoption adoption, MapView view) {
    const auto perform = [=](Workbench& bench, const Recipe&) {
        bench.plan = planCoarseToFine(bench.run, bench.rules(), bench.first_flight,
                                      filterFor(view, bench.run.shouldStop()));
        if (!bench.plan) return;
        bench.run.adopt(*bench.plan, adoption);
        bench.run.report({.leader = &bench.plan->paths, .recorded = true});
    };
    return {.name = "coarse-to-fine", .supports = withAnyObjective(), .perform = perform};
}

Stage tourSearch() {
    return {.name = "tour-search",
            .supports = andPads(withAnyObjective()),
            .perform = [](Workbench& bench, const Recipe&) { searchJob(bench); }};
}

Stage alternatives(tour::AlternativesUse use) {
    const auto perform = [use](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!run.hasPlan() || run.stopped()) return;
        run.enter(use == tour::AlternativesUse::Shown ? Phase::Compare : Phase::Tours, 0);
        onTourGround(bench, /*announces=*/false,
                     [&](const tour::TourGround& ground) { tour::compareWithTours(run, ground, use); });
    };
    return {.name = "alternatives", .supports = withMinRate(), .perform = perform};
}

Stage jobLinks() {
    return {.name = "job-links", .supports = withData(), .perform = [](Workbench& bench, const Recipe&) {
                tour::settleJobLinks(bench.run);
            }};
}

Stage powerControl() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!run.hasPlan() || run.stopped()) return;
        sca::ascend(sca::PowerControl(run.problem()), run.best(), run.problem().scenario.sca,
                    run.shouldStop(), [&](int, const Plan& plan) { run.offer(plan); });
        run.report({.leader = &run.best().paths, .recorded = true});
    };
    std::vector<Demand> supports = withMinRate();
    std::erase(supports, Demand::RealRadio);
    return {.name = "power-control", .supports = supports, .perform = perform, .is_optional = true};
}

Stage calming() {
    return {.name = "calming",
            .supports = withAnyObjective(),
            .perform = [](Workbench& bench, const Recipe&) { calmBestPlan(bench.run, bench.context()); }};
}

Stage exactLinks() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        if (!bench.plan || bench.run.stopped()) return;
        search::settleOnExactLinks(bench.run, *bench.plan);
        bench.run.report({.leader = &bench.plan->paths, .recorded = true});
    };
    return {.name = "exact-links", .supports = withAnyObjective(), .perform = perform};
}

Stage openField() {
    return {.name = "open-field", .supports = withMinRate(), .perform = [](Workbench& bench, const Recipe&) {
                ascendInOpenField(bench.run);
            }};
}

Stage cautiousLinks() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!bench.plan || run.stopped()) return;
        std::optional<Plan> cautious =
            search::withCautiousLinks(run, *bench.plan, filterFor(MapView::Expected, run.shouldStop()));
        if (!cautious || !run.replaceBest(*cautious)) return;
        bench.plan = std::move(cautious);
        run.report({.leader = &bench.plan->paths, .recorded = true});
    };
    return {.name = "cautious-links", .supports = withAnyObjective(), .perform = perform};
}

Stage lateLinks() {
    return {.name = "late-links",
            .supports = andPads(withMinRate()),
            .perform = [](Workbench& bench, const Recipe&) { stops::hedgeLinksAgainstPause(bench.run); }};
}

Stage sampleTuning() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!bench.plan || !run.hasPlan() || run.best().paths != bench.plan->paths) return;
        // A UGV that runs late is where it was to be in another slot. Beyond this, its map is traced when
        // needed.
        constexpr int kLateSlots = 5;
        const Senders senders = sendersAround(run.problem(), run.best().schedule, kLateSlots);
        const std::optional<Problem> cells =
            run.problem().uses_exact_positions
                ? corridorProblem(run, bench.rules(), run.best().paths, senders, {})
                : bench.rules();
        if (!cells) return;
        bench.plan = tuneOnSampledFlights(*cells, run.best(), run.options().seed, run.shouldStop());
        run.replaceBest(*bench.plan);
        run.report({.leader = &run.best().paths, .recorded = true});
    };
    return {.name = "sample-tuning", .supports = withMinRate(), .perform = perform, .is_optional = true};
}

Stage safetyNet(bool announces) {
    const auto perform = [announces](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        const bool needs_mission = plannedAutopilot(run.problem().scenario.autopilot).has_value();
        if (run.stopped() || (needs_mission && !bench.direct_mission)) return;
        // A robust search may have had its margins on another bench.
        if (run.problem().scenario.joint.robust && !needs_mission && !bench.with_margins) widenMargins(bench);
        const Plan direct = bench.direct_mission.value_or(run.problem().idlePlan(bench.first_flight, 0));
        Message news = offerSimplePlans(run, direct, bench.plan);
        if (news.empty()) return;
        if (announces) run.notice(std::move(news));
        run.report({.leader = &run.best().paths, .recorded = true});
    };
    return {.name = "safety-net", .supports = withAnyObjective(), .perform = perform};
}

Stage margins(bool announces) {
    const auto perform = [announces](Workbench& bench, const Recipe&) {
        widenMargins(bench);
        if (!announces) return;
        for (const Notice& concession : describeConcessions(bench.rules()))
            bench.run.notice(concession.message);
    };
    return {.name = "margins", .supports = andPads(withAnyObjective()), .perform = perform};
}

Stage onCells(Recipe inner, Adoption adoption) {
    return {.name = "on-cells",
            .supports = withAnyObjective(),
            .perform = [adoption](Workbench& bench,
                                  const Recipe& stages) { searchOnCells(bench, stages, adoption); },
            .inner = std::move(inner)};
}

Stage onExpectedMaps(Recipe inner) {
    const auto perform = [](Workbench& bench, const Recipe& stages) {
        Run& run = bench.run;
        const Problem blurred = bench.rules().onCells(expectedMap(bench.rules(), run.shouldStop()));
        bench.plan = searchStandIn(run, blurred, carryingOut(stages, bench.first_flight),
                                   [&](const Progress& progress) {
                                       if (progress.best) run.replaceBest(*progress.best);
                                       run.report(progress);
                                   });
        if (bench.plan) run.replaceBest(*bench.plan);
    };
    return {.name = "on-expected-maps",
            .supports = withAnyObjective(),
            .perform = perform,
            .inner = std::move(inner)};
}

Stage autopilotStops(Recipe inner, stops::StopOptions options) {
    const auto perform = [options](Workbench& bench, const Recipe& stages) {
        const auto planDensely = [&](Run& dense, const Paths& flight) { carryingOut(stages, flight)(dense); };
        stops::StopOutcome outcome =
            stops::planForAutopilot(bench.run, bench.first_flight, planDensely, options);
        bench.plan = std::move(outcome.plan);
        bench.direct_mission = std::move(outcome.direct);
        bench.failure = std::move(outcome.failure);
    };
    return {.name = options.anneals ? "annealed-stops" : "fitted-stops",
            .supports = withAnyObjective(),
            .perform = perform,
            .inner = std::move(inner)};
}

Stage jobBound() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        bench.run.noteJobBound(bound::jobBound(bench.run.problem()));
    };
    return {.name = "job-bound", .supports = withData(), .perform = perform};
}

Stage linkBound() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        bench.run.offerBound(bound::linkCountBoundBpsHz(bench.run.problem()), Run::BoundKind::Simple);
    };
    return {
        .name = "link-bound", .supports = andPads(withMinRate()), .perform = perform, .is_optional = true};
}

Stage cellBound() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        bench.run.offerBound(bound::bestCellBoundBpsHz(bench.context()), Run::BoundKind::Simple);
    };
    return {.name = "cell-bound", .supports = withMinRate(), .perform = perform, .is_optional = true};
}

Stage tightBound() {
    return {.name = "tight-bound",
            .supports = withMinRate(),
            .perform = [](Workbench& bench, const Recipe&) { runBoundStage(bench.run, bench.context()); },
            .is_optional = true};
}

}  // namespace radiowing::stages
