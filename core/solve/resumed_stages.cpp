#include "core/solve/resumed_stages.h"

#include <fmt/core.h>

#include "core/plan/alternatives.h"
#include "core/plan/evaluation.h"
#include "core/plan/flight_review.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/flight/margins.h"
#include "core/solve/robust/expected_map.h"
#include "core/solve/run/previous_plan.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/stops/stop_planner.h"
#include "core/solve/tour/tour_search.h"

namespace radiowing::stages {
namespace {

std::vector<Demand> everyDemand() {
    return {Demand::OtherObjective, Demand::WaitLimit, Demand::Battery, Demand::Robustness,
            Demand::Calm,           Demand::RealRadio, Demand::Pads};
}

bool hasWithdrawnUav(const Problem& problem) {
    return std::ranges::any_of(problem.resumed->state.uavs, &State::OfUav::is_withdrawn);
}

/// The flight that carries on, with the links that it would have.
std::pair<Plan, Ledger> carriedOn(const Problem& problem) {
    Plan plan = problem.resumed->carrying_on;
    Ledger ledger = ledgerAsFlown(problem, plan, plan.paths);
    if (ledger.chosen_links) {
        plan.schedule = *ledger.chosen_links;
        plan.power_w = problem.powersAt(1);
    }
    return {std::move(plan), std::move(ledger)};
}

/// Empty if there is none. The way back to the path of a UAV that is off it is only a guess, so the limits on
/// its motion do not count.
Message breachOfCarryingOn(const Problem& problem) {
    for (const Margin& margin : evaluate(problem, problem.resumed->carrying_on).violations) {
        if (margin.rule == Rule::Clearance || margin.rule == Rule::Separation ||
            margin.rule == Rule::Battery || margin.rule == Rule::Endpoints)
            return "carrying on breaks a rule: " + describeViolation(problem.scenario, margin).marked();
    }
    return {};
}

/// Whether a plan is in the form that the scenario asks for.
bool isInOwnForm(const Problem& problem, const Plan& plan) {
    return plan.missions.empty() != plannedAutopilot(problem.scenario.autopilot).has_value();
}

/// Offers the flight that carries on, or a mended one if it breaks a rule.
void offerOldPaths(Run& run, const Plan& carried_on) {
    const Problem& problem = run.problem();
    if (isInOwnForm(problem, carried_on) && run.offer(carried_on)) return;
    if (plannedAutopilot(problem.scenario.autopilot) || hasPads(problem.scenario)) return;
    if (std::optional<Plan> repaired = mended(problem, carried_on)) run.offer(std::move(*repaired));
}

/// The problem with a margin, which yields where the UAVs come to rest within it, and at their ends.
Problem withMarginsFromOnset(const Problem& problem, double margin_m, const tour::Onset& onset) {
    // The time that a UAV gets to leave such a place, or to come to its end.
    constexpr double kLeavingS = 15;
    Problem rules = withMargins(problem, margin_m);
    std::vector<Concession> concessions = concessionsAlong(rules, onset.paths);
    for (Concession& given : concessions)
        given.until_s = std::min(given.until_s, onset.uavs[given.uav].ready_s + kLeavingS);
    for (int m = 0; m < problem.uavCount(); ++m)
        std::ranges::copy(concessionsAtEnds(rules, m, kLeavingS), std::back_inserter(concessions));
    std::erase_if(concessions, [&](const Concession& given) {
        return given.until_s <= problem.firstSlot() * problem.scenario.slot_s;
    });
    std::ranges::copy(concessions, std::back_inserter(rules.limits.concessions));
    return rules;
}

double robustMarginM(const Scenario& scenario) {
    return scenario.joint.robust ? 2 * scenario.errors.position_m : 0;
}

/// Tries ever narrower margins, and for an autopilot ever less slack between the UAVs. Returns whether any
/// tours keep them.
bool searchWithWidestMargins(Run& run, const tour::Onset& onset, const tour::Atlas& atlas) {
    const Problem& problem = run.problem();
    const Scenario& scenario = problem.scenario;
    const Plan& flight = problem.resumed->carrying_on;
    const bool has_autopilot = plannedAutopilot(scenario.autopilot).has_value();
    std::vector<double> margins_m{robustMarginM(scenario)};
    if (margins_m.front() > 0) margins_m.push_back(0);
    if (has_autopilot)
        margins_m = stops::missionMarginsM(problem, stops::LegModel(scenario), scenario.joint.robust);
    const std::vector<stops::Traffic::Spacing> spacings =
        has_autopilot ? stops::spacingsFor(scenario) : std::vector<stops::Traffic::Spacing>(1);
    for (const double margin_m : margins_m) {
        Problem rules = withMarginsFromOnset(problem, margin_m, onset);
        // The autopilot keeps the limit on acceleration by itself.
        if (has_autopilot) rules.limits.leg_change_m = kInfinity;
        for (const stops::Traffic::Spacing& spacing : spacings) {
            std::optional<stops::Traffic> traffic;
            if (has_autopilot) traffic.emplace(rules, flight.paths, spacing);
            if (run.stopped()) return false;
            if (!tour::searchResumedTours(run,
                                          {.rules = rules,
                                           .direct = flight,
                                           .traffic = traffic ? &*traffic : nullptr,
                                           .onset = &onset},
                                          atlas))
                continue;
            if (margin_m < margins_m.front())
                run.notice(
                    fmt::format("there was room for a margin of only {:.1f} m for errors of position, and "
                                "not of {:.1f} m",
                                margin_m, margins_m.front()));
            if (has_autopilot && problem.uavCount() > 1 && !spacing.has_territories && spacing.pause_s == 0)
                run.notice(
                    "the UAVs have little room to pass each other, so they keep their separation only if "
                    "none is halted or late");
            return true;
        }
    }
    return false;
}

void searchFromRest(Workbench& bench) {
    Run& run = bench.run;
    run.enter(Phase::Search, 0);
    run.workUntil(0.2);
    const std::optional<tour::Onset> onset = tour::findOnset(run.problem());
    const std::optional<tour::Atlas> atlas = onset ? tour::Atlas::of(run) : std::nullopt;
    run.workUntil(0.8);
    if ((atlas && searchWithWidestMargins(run, *onset, *atlas)) || run.stopped()) return;
    const std::string cause = onset ? "no tours from there were found that keep the rules and end in time"
                                    : "a UAV cannot come to rest from there within the rules";
    if (hasWithdrawnUav(run.problem())) offerOldPaths(run, carriedOn(run.problem()).first);
    if (run.hasPlan()) return run.notice(cause + ", so the UAVs keep to their old paths");
    const Message breach = breachOfCarryingOn(run.problem());
    bench.failure =
        "no feasible plan was found: " + cause + (breach.empty() ? "" : "; and " + breach.marked());
}

}  // namespace

Stage carryingOn() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        const Problem& problem = run.problem();
        const auto [plan, ledger] = carriedOn(problem);
        run.noteAlternative(alternativeOf(Alternative::Kind::CarryingOn, ledger));
        if (Message breach = breachOfCarryingOn(problem); !breach.empty()) run.notice(std::move(breach));
        // A UAV that is withdrawn is to go home, and not to fly on.
        if (!hasWithdrawnUav(problem)) offerOldPaths(run, plan);
    };
    return {.name = "carrying-on", .supports = everyDemand(), .perform = perform};
}

Stage resumedTours(bool is_needed) {
    const auto perform = [is_needed](Workbench& bench, const Recipe&) {
        if (is_needed || !bench.run.hasPlan()) searchFromRest(bench);
    };
    return {.name = "resumed-tours", .supports = everyDemand(), .perform = perform};
}

Stage resumedRefining() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!run.hasPlan() || run.stopped()) return;
        const Scenario& scenario = run.problem().scenario;
        Problem rules = withMargins(run.problem(), robustMarginM(scenario));
        rules.limits.concessions = concessionsAlong(rules, run.best().paths);
        bench.plan = refineInCorridors(
            run, rules, run.best(),
            filterFor(scenario.joint.robust ? MapView::Expected : MapView::Plain, run.shouldStop()));
        if (bench.plan) run.replaceBest(*bench.plan);
    };
    return {.name = "resumed-refining", .supports = everyDemand(), .perform = perform};
}

Stage balancedLinks() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        if (bench.run.hasPlan() && !bench.run.stopped())
            search::settleOnExactLinks(bench.run, Plan(bench.run.best()));
    };
    return {.name = "balanced-links", .supports = everyDemand(), .perform = perform};
}

Stage neverWorse() {
    const auto perform = [](Workbench& bench, const Recipe&) {
        Run& run = bench.run;
        if (!run.hasPlan()) return;
        const Problem& problem = run.problem();
        auto [plan, ledger] = carriedOn(problem);
        if (!problem.objective->prefers(ledger, run.bestLedger())) return;
        // The withdrawn UAVs still go home, unless they would be in the others' way.
        Plan homeward = plan;
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (problem.mayServe(m, problem.firstSlot())) continue;
            std::ranges::copy(run.best().paths.row(m), homeward.paths.row(m).begin());
            if (!plan.missions.empty() && !run.best().missions.empty())
                homeward.missions[m] = run.best().missions[m];
        }
        if (isInOwnForm(problem, plan) && (run.replaceBest(std::move(homeward)) ||
                                           (hasWithdrawnUav(problem) && run.replaceBest(std::move(plan)))))
            return run.report({.leader = &run.best().paths, .recorded = true});
        if (breachOfCarryingOn(problem).empty())
            run.notice(
                "no plan from this state was found that does as well as carrying on, so it is better to "
                "leave the UAVs to their old plan");
    };
    return {.name = "never-worse", .supports = everyDemand(), .perform = perform};
}

}  // namespace radiowing::stages
