#include "core/solve/planner.h"

#include <fmt/core.h>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/plan/evaluation.h"
#include "core/scenario/validation.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/joint/joint_search.h"
#include "core/solve/joint/upper_bound.h"
#include "core/solve/paper_algorithm.h"
#include "core/solve/robust/robust_search.h"

namespace radiowing {
namespace {

struct Algorithm {
    AlgorithmInfo info;
    void (*improve)(Run& run, const joint::Context& context, const Paths& first_flight);
};

template <PaperVariant Variant>
void paper(Run& run, const joint::Context&, const Paths& first_flight) {
    runPaperAlgorithm(run, first_flight, Variant);
}

void jointSearch(Run& run, const joint::Context& context, const Paths& first_flight) {
    if (run.problem().scenario.joint.robust) return runRobustSearch(run, first_flight);
    joint::runJointSearch(run, context, first_flight);
}

using Search = PaperVariant::Search;

constexpr std::array<Algorithm, 7> kAlgorithms{{
    {{"joint", "Paths, schedule and power together: the best plans, soonest"}, jointSearch},
    {{"ws-pso-cm", "The paper's Algorithm 1: a warm-started swarm with cross and mutation"},
     paper<PaperVariant{}>},
    {{"pso-cm", "Baseline: no warm start"}, paper<PaperVariant{.warm_start = false}>},
    {{"pso", "Baseline: no warm start, cross or mutation"},
     paper<PaperVariant{.search = Search::PlainSwarm, .warm_start = false}>},
    {{"ga", "Baseline: a genetic algorithm searches the paths"},
     paper<PaperVariant{.search = Search::Genetic, .warm_start = false}>},
    {{"round-robin", "Baseline: the UGVs take turns"}, paper<PaperVariant{.round_robin = true}>},
    {{"fixed-power", "Baseline: every UGV sends at half the maximum power"},
     paper<PaperVariant{.fixed_power = true}>},
}};

const Algorithm& findAlgorithm(std::string_view name) {
    if (name.empty()) return kAlgorithms.front();
    std::array<std::string_view, kAlgorithms.size()> names;
    std::ranges::transform(kAlgorithms, names.begin(),
                           [](const Algorithm& algorithm) { return algorithm.info.name; });
    return kAlgorithms[indexOfWord("algorithm", name, names)];
}

void tighten(Run& run, joint::UpperBound& bound) {
    run.enter(Stage::Bound, 0);
    for (int sweep = 0; bound.canImprove() && !run.stopped(); ++sweep) {
        bound.sweep();
        run.offerBound(bound.bpsHz());
        run.report({.iteration = sweep, .leader = &run.best().paths, .recorded = true});
    }
}

std::string explainFailure(const Problem& problem, const Paths& attempt, bool cut_short) {
    constexpr int kShown = 5;
    const std::vector<Margin> violations = evaluate(problem, problem.idlePlan(attempt, 0)).violations;
    std::string text = fmt::format("no feasible plan was found{}. The most direct flight breaks these rules:",
                                   cut_short ? " before the run was stopped" : "");
    for (int i = 0; i < std::min(countOf(violations), kShown); ++i)
        text += "\n  " + describeViolation(problem.scenario, violations[i]);
    if (countOf(violations) > kShown) text += fmt::format("\n  and {} more", countOf(violations) - kShown);
    return text;
}

}  // namespace

std::vector<AlgorithmInfo> algorithms() {
    std::vector<AlgorithmInfo> infos(kAlgorithms.size());
    std::ranges::transform(kAlgorithms, infos.begin(), &Algorithm::info);
    return infos;
}

void requireAlgorithm(std::string_view name) {
    findAlgorithm(name);
}

PlanOutcome planMission(const std::shared_ptr<const Problem>& problem, const PlanOptions& options) {
    const Algorithm& algorithm = findAlgorithm(options.algorithm);
    requireWellFormed(problem->scenario);
    requirePlannable(problem->scenario);

    Run run(*problem, options);
    Paths first_flight;
    withThreads(options.threads, [&] {
        first_flight = findFirstFlight(*problem, run.shouldStop());
        if (!isFlyable(*problem, first_flight)) return;
        const joint::Context context(*problem, run.shouldStop());
        joint::UpperBound bound(context);
        run.offerBound(bound.bpsHz());
        algorithm.improve(run, context, first_flight);
        tighten(run, bound);
    });
    PlanOutcome outcome = std::move(run).finish(problem, algorithm.info.name);
    if (!outcome.result) outcome.failure = explainFailure(*problem, first_flight, outcome.cut_short);
    return outcome;
}

}  // namespace radiowing
