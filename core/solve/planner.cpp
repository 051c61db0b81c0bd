// The planners, and the recipe that each follows for a problem.

#include "core/solve/planner.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/plan/rules.h"
#include "core/scenario/energy.h"
#include "core/scenario/validation.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/failure.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/open_field.h"
#include "core/solve/resumed_stages.h"
#include "core/solve/robust/sample_tuning.h"
#include "core/solve/run/branch.h"
#include "core/solve/run/previous_plan.h"
#include "core/solve/search/exact_links.h"
#include "core/solve/stages.h"

namespace radiowing {
namespace {

struct Algorithm {
    AlgorithmInfo info;
    /// Nothing for the joint planner.
    std::optional<PaperVariant> paper;
};

using Search = PaperVariant::Search;

constexpr const char* kStoppedWhileTracing = "the run was stopped while its maps were traced";

constexpr std::array<Algorithm, 7> kAlgorithms{{
    {{"joint", "Best planner", "Paths, schedule and power together: the best plans, soonest"}, std::nullopt},
    {{"ws-pso-cm", "Paper's swarm", "The paper's Algorithm 1: a warm-started swarm with cross and mutation"},
     PaperVariant{}},
    {{"pso-cm", "Swarm, cold start", "Baseline: no warm start"}, PaperVariant{.warm_start = false}},
    {{"pso", "Plain swarm", "Baseline: no warm start, cross or mutation"},
     PaperVariant{.search = Search::PlainSwarm, .warm_start = false}},
    {{"ga", "Genetic search", "Baseline: a genetic algorithm searches the paths"},
     PaperVariant{.search = Search::Genetic, .warm_start = false}},
    {{"round-robin", "Swarm, taking turns", "Baseline: the UGVs take turns"},
     PaperVariant{.round_robin = true}},
    {{"fixed-power", "Swarm, fixed power", "Baseline: every UGV sends at half the maximum power"},
     PaperVariant{.fixed_power = true}},
}};

const Algorithm& findAlgorithm(std::string_view name) {
    if (name.empty()) return kAlgorithms.front();
    std::array<std::string_view, kAlgorithms.size()> names;
    std::ranges::transform(kAlgorithms, names.begin(),
                           [](const Algorithm& algorithm) { return algorithm.info.name; });
    return kAlgorithms[indexOfWord("algorithm", name, names)];
}

Recipe inTurn(std::initializer_list<Recipe> parts) {
    Recipe whole;
    for (const Recipe& part : parts) whole.insert(whole.end(), part.begin(), part.end());
    return whole;
}

/// The joint planner's search.
Recipe jointRecipe(const Problem& problem) {
    using namespace stages;
    const bool is_robust = problem.scenario.joint.robust;
    // Cautious links and sample tuning work on the timetable, which links by need do not follow.
    const bool keeps_timetable = problem.scenario.radio.link_policy == LinkPolicy::Timetable;
    // An autopilot's stops get margins of their own later, and those are the ones that are flown.
    const Stage widening = margins(/*announces=*/!plannedAutopilot(problem.scenario.autopilot));
    if (fitsOneSearch(problem)) {
        Recipe whole_search{jointSearch()};
        // Annealing chooses powers too. The convex step only polishes them, and rests on Shannon's formula.
        if (problem.hasPapersLinks() && problem.scenario.radio.power_control)
            whole_search.push_back(powerControl());
        whole_search.push_back(calming());
        if (!is_robust) return whole_search;
        Recipe recipe{widening, onExpectedMaps(whole_search)};
        if (keeps_timetable) recipe.push_back(sampleTuning());
        return recipe;
    }
    if (is_robust) {
        Recipe recipe{widening, coarseToFine(Adoption::Always, MapView::Expected)};
        if (keeps_timetable && search::hasFewLinksEach(problem)) recipe.push_back(cautiousLinks());
        if (keeps_timetable && isWorthTuning(problem)) recipe.push_back(sampleTuning());
        return recipe;
    }
    if (!problem.uses_exact_positions) return {coarseToFine(Adoption::Always, MapView::Plain)};
    return {coarseToFine(Adoption::IfBetter, MapView::Plain), exactLinks()};
}

/// For a plan with a waypoint in every slot.
Recipe denseRecipe(const Algorithm& algorithm, const Problem& problem) {
    using namespace stages;
    Recipe searching = algorithm.paper ? Recipe{paperAlgorithm(*algorithm.paper)} : jointRecipe(problem);
    if (!problem.uses_exact_positions) {
        // The rest of the run is for the bound.
        constexpr double kSearchedShare = 0.55;
        searching.front().done_share = kSearchedShare;
        return inTurn({{cellBound()}, searching, {tightBound()}});
    }
    // What is found on cells is judged at exact positions. A bound for cells proves nothing there, and only
    // tells the joint search when to end.
    if (algorithm.paper) return {linkBound(), onCells(searching, Adoption::IfBetter)};
    if (!fitsOneSearch(problem)) return inTurn({{linkBound()}, searching});
    searching.insert(searching.begin(), cellBound());
    if (problem.scenario.joint.robust) return {linkBound(), onCells(searching, Adoption::Always)};
    return {linkBound(), onCells(searching, Adoption::IfBetter), exactLinks()};
}

/// For the objectives about data, and for UAVs with pads.
Recipe tourRecipe(const Scenario& scenario) {
    using namespace stages;
    Recipe recipe = scenario.objective == ObjectiveKind::MinRate
                        ? Recipe{linkBound(), tourSearch()}
                        : Recipe{jobBound(), tourSearch(), jobLinks()};
    if (scenario.joint.robust && !plannedAutopilot(scenario.autopilot))
        recipe.insert(recipe.begin(), margins(/*announces=*/true));
    return recipe;
}

/// The main search for the min rate, and its bounds.
Recipe rateRecipe(const Algorithm& algorithm, const Problem& problem) {
    using namespace stages;
    Recipe dense = denseRecipe(algorithm, problem);
    const bool flies_stops = plannedAutopilot(problem.scenario.autopilot).has_value();
    // The paper's planners get no help that the paper does not give them.
    if (!algorithm.paper) {
        const auto before_bound = std::ranges::find(dense, tightBound().name, &Stage::name);
        dense.insert(before_bound, safetyNet(/*announces=*/!flies_stops));
    }
    if (!flies_stops) return dense;
    // The dense plan has wider margins than the real problem, for which its bound would not hold.
    std::erase_if(dense, [](const Stage& stage) { return stage.name == tightBound().name; });
    if (algorithm.paper) return {linkBound(), autopilotStops(dense, {})};
    const bool is_robust = problem.scenario.joint.robust;
    Recipe recipe{linkBound(), autopilotStops(dense, {.anneals = true, .is_robust = is_robust})};
    if (!is_robust) recipe.push_back(exactLinks());
    if (is_robust && search::hasFewLinksEach(problem)) recipe.push_back(cautiousLinks());
    recipe.push_back(safetyNet(/*announces=*/true));
    return recipe;
}

Recipe searchRecipe(const Algorithm& algorithm, const Problem& problem) {
    if (!algorithm.paper &&
        (problem.scenario.objective != ObjectiveKind::MinRate || hasPads(problem.scenario)))
        return tourRecipe(problem.scenario);
    Recipe recipe = rateRecipe(algorithm, problem);
    if (problem.objective != minRateObjective()) return recipe;
    // A robust plan gives up rate on purpose, so one that only has more of it must not take its place.
    const bool only_shows = algorithm.paper || problem.scenario.joint.robust;
    recipe.insert(
        std::ranges::find(recipe, stages::tightBound().name, &Stage::name),
        stages::alternatives(only_shows ? tour::AlternativesUse::Shown : tour::AlternativesUse::Searched));
    if (!only_shows && isOpenField(problem)) recipe.push_back(stages::openField());
    return recipe;
}

/// For a flight that is under way. It has no bound, since the past need not have kept the rules.
Recipe resumedRecipe(const Problem& problem) {
    using namespace stages;
    const Scenario& scenario = problem.scenario;
    const bool is_job = scenario.objective != ObjectiveKind::MinRate;
    const bool flies_tours = is_job || hasPads(scenario) || plannedAutopilot(scenario.autopilot);
    Recipe recipe{carryingOn(), resumedTours(/*is_needed=*/flies_tours)};
    if (is_job) recipe.push_back(jobLinks());
    if (!flies_tours) recipe.push_back(resumedRefining());
    if (!is_job && (flies_tours || problem.uses_exact_positions)) recipe.push_back(balancedLinks());
    recipe.push_back(neverWorse());
    return recipe;
}

Recipe recipeFor(const Algorithm& algorithm, const Problem& problem) {
    if (problem.resumed) return resumedRecipe(problem);
    Recipe recipe = searchRecipe(algorithm, problem);
    // Hedging costs rate in still air, so it is for those who have said that they expect trouble.
    const Scenario& scenario = problem.scenario;
    if (!algorithm.paper && plannedAutopilot(scenario.autopilot) && problem.objective == minRateObjective() &&
        scenario.flight.wind_mps > 0)
        recipe.push_back(stages::lateLinks());
    return recipe;
}

/// Null if stopped.
std::shared_ptr<const Problem> withWholeMaps(const std::shared_ptr<const Problem>& problem,
                                             const PlanOptions& options) {
    if (problem->map.holdsEverything()) return problem;
    // The time limit is for planning alone.
    PlanOptions unlimited = options;
    unlimited.time_limit_s.reset();
    Run tracing(*problem, unlimited);
    std::optional<RadioMap> map;
    withThreads(options.threads, [&] { map = tracing.loadTiles(problem->map, std::nullopt); });
    if (!map) return nullptr;
    const auto whole = std::make_shared<Problem>(*problem);
    whole->map = std::move(*map);
    return whole;
}

/// Whether flight.battery_rule leaves it to the planner, some flights would need too much, and others may
/// not.
bool canKeepWithinBattery(const Scenario& scenario) {
    const double usable_wh = usableBatteryWh(scenario.flight);
    if (scenario.flight.battery_rule != BatteryRule::Auto || mostBatteryUseWh(scenario) <= usable_wh)
        return false;
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (leastBatteryUseWh(scenario, m) > usable_wh) return false;
    }
    return true;
}

std::shared_ptr<const Problem> underBatteryRule(Problem problem, BatteryRule rule) {
    problem.scenario.flight.battery_rule = rule;
    return std::make_shared<const Problem>(std::move(problem));
}

Paths firstFlightOf(const Run& run) {
    const Problem& problem = run.problem();
    if (problem.resumed) return problem.resumed->carrying_on.paths;
    if (problem.pins.empty()) return findFirstFlight(problem, run.shouldStop());
    Problem unpinned = problem;
    unpinned.pins.clear();
    std::vector<Paths> starts{findFirstFlight(unpinned, run.shouldStop())};
    if (const Plan* previous = previousPlanOf(run)) starts.insert(starts.begin(), previous->paths);
    if (run.options().branch) starts.insert(starts.begin(), run.options().branch->leader);
    for (const Paths& start : starts) {
        if (const std::optional<Paths> flight = throughPins(problem, start)) return *flight;
    }
    throw InputError(
        "no flight was found that passes through the pins and keeps the flight rules; move a pin nearer to "
        "the flight, or away from obstacles");
}

PlanOutcome planBy(const Algorithm& algorithm, const std::shared_ptr<const Problem>& given,
                   const PlanOptions& options, Report notices) {
    const Recipe recipe = fittedToDemands(recipeFor(algorithm, *given), *given, algorithm.info.name, notices);
    const std::shared_ptr<const Problem> problem =
        given->uses_exact_positions ? given : withWholeMaps(given, options);
    if (!problem) return {.failure = kStoppedWhileTracing, .cut_short = true};

    Run run(*problem, options);
    run.noteRecipe(describeRecipe(recipe));
    if (algorithm.paper && algorithm.paper->fixed_power && !problem->scenario.radio.power_control)
        noteWarning(notices,
                    "without ⟦radio.power_control⟧ the UGVs send at their highest power, and not at half");
    if (options.previous && (algorithm.paper || previousPlanOf(run) == nullptr))
        noteWarning(notices, algorithm.paper
                                 ? "only the joint planner starts from an earlier plan"
                                 : "the earlier plan has other UAVs or slots, so this one was made afresh");
    run.noteFacts(branchNotices(*problem, options));
    for (const Notice& notice : notices) run.notice(notice.message);
    Message failure;
    withThreads(options.threads, [&] {
        if (!run.loadUgvLosses()) {
            run.stopped();
            failure = kStoppedWhileTracing;
            return;
        }
        Workbench bench(run, firstFlightOf(run));
        if (problem->resumed || isFlyable(*problem, bench.first_flight)) carryOut(recipe, bench);
        if (bench.plan) noteEarlierPlan(run, *bench.plan);
        if (!run.hasPlan())
            failure = bench.failure.empty() ? explainFailure(run, bench.first_flight) : bench.failure;
    });
    PlanOutcome outcome = std::move(run).finish(problem, algorithm.info.name);
    outcome.failure = std::move(failure);
    return outcome;
}

/// Where the battery is left to the planner, it first tries to keep within it.
PlanOutcome planWithinBattery(const Algorithm& algorithm, const std::shared_ptr<const Problem>& given,
                              const PlanOptions& options) {
    if (algorithm.paper || !canKeepWithinBattery(given->scenario))
        return planBy(algorithm, given, options, {});

    const Stopwatch clock;
    PlanOutcome outcome = planBy(algorithm, underBatteryRule(*given, BatteryRule::Enforce), options, {});
    if (outcome.result)
        outcome.result->problem = underBatteryRule(*outcome.result->problem, BatteryRule::Auto);
    if (outcome.result || outcome.cut_short) return outcome;
    PlanOptions rest = options;
    if (rest.time_limit_s) *rest.time_limit_s -= clock.seconds();
    return planBy(
        algorithm, given, rest,
        {{NoticeKind::Warning,
          "no plan was found that keeps within the battery, so this one was made without that limit"}});
}

std::shared_ptr<const Problem> withPins(Problem problem, std::vector<Pin> pins) {
    problem.pins = std::move(pins);
    return std::make_shared<const Problem>(std::move(problem));
}

}  // namespace

std::vector<AlgorithmInfo> algorithms() {
    std::vector<AlgorithmInfo> infos(kAlgorithms.size());
    std::ranges::transform(kAlgorithms, infos.begin(), &Algorithm::info);
    return infos;
}

std::string_view requireAlgorithm(std::string_view name) {
    return findAlgorithm(name).info.name;
}

// Only the searches that choose every waypoint at once can hold one.
void requirePinsSupported(std::string_view algorithm, const Problem& problem) {
    const Scenario& scenario = problem.scenario;
    const auto refuse = [](std::string_view what) {
        throw InputError(fmt::format("a waypoint cannot be pinned in {}", what));
    };
    if (hasPads(scenario)) refuse("a plan from pads");
    if (plannedAutopilot(scenario.autopilot)) refuse("a mission for an autopilot");
    if (scenario.objective != ObjectiveKind::MinRate) refuse("a job; pins are for the min rate");
    if (problem.resumed) refuse("the rest of a flight");
    if (scenario.joint.robust) refuse("a robust plan");
    if (!findAlgorithm(algorithm).paper && !fitsOneSearch(problem))
        refuse("a plan that is so long or wide that it is searched coarsely first");
}

PlanOutcome runPlanner(const std::shared_ptr<const Problem>& given, const PlanOptions& options) {
    const Algorithm& algorithm = findAlgorithm(options.algorithm);
    requireWellFormed(given->scenario);
    if (given->resumed && algorithm.paper)
        throw InputError(
            fmt::format("{} cannot plan the rest of a flight; use the joint planner", algorithm.info.name));
    // A flight that is under way has left its start, whatever has become of that.
    if (!given->resumed) requirePlannable(given->scenario);

    PlanOptions started = options;
    if (options.branch) {
        const Plan start = planOf(*given, *options.branch);
        started.previous = algorithm.paper ? nullptr : std::make_shared<const Plan>(start);
        started.previous_value = 0;
    }
    if (options.pins.empty()) return planWithinBattery(algorithm, given, started);

    requirePinsSupported(algorithm.info.name, *given);
    requireValidPins(*given, options.pins);
    PlanOutcome outcome = planWithinBattery(algorithm, withPins(*given, options.pins), started);
    if (outcome.result) outcome.result->problem = withPins(*outcome.result->problem, {});
    return outcome;
}

}  // namespace radiowing
