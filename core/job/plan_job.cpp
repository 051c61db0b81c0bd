#include "core/job/plan_job.h"

#include "core/base/parallel.h"
#include "core/job/stress_job.h"
#include "core/scenario/validation.h"
#include "core/solve/planner.h"

namespace radiowing {
namespace {

constexpr const char* kStoppedEarly = "the run was stopped while its maps were traced";

/// A result that has only its problem and the notices about that. Nothing if stopped.
std::optional<Result> prepare(const Scenario& scenario, const MapSupplier& maps) {
    requireWellFormed(scenario);
    const Report warnings = requirePlannable(scenario);
    const std::optional<MappedScenario> mapped = maps(scenario);
    if (!mapped) return std::nullopt;
    Result prepared;
    prepared.problem = mapped->problem;
    prepared.input_notices = mapped->notices();
    noteAll(prepared.input_notices, warnings);
    return prepared;
}

PlanJobOutcome completed(PlanOutcome planned, const Result& prepared) {
    PlanJobOutcome outcome{std::move(planned)};
    if (!outcome.result) return outcome;
    outcome.result->input_notices = prepared.input_notices;
    outcome.evaluation = evaluate(*outcome.result->problem, outcome.result->plan);
    return outcome;
}

PlanJobOutcome planAndStress(Result prepared, const PlanJob& job) {
    PlanOptions options = job.options;
    if (job.interim != nullptr) {
        prepared.algorithm = requireAlgorithm(options.algorithm);
        prepared.seed = options.seed;
        job.interim->begin(prepared);
        options.on_progress = [&job](const Progress& progress) {
            job.interim->follow(progress);
            if (job.options.on_progress) job.options.on_progress(progress);
        };
    }
    PlanJobOutcome outcome = completed(runPlanner(prepared.problem, options), prepared);
    if (!outcome.result) return outcome;
    if (job.on_planned) job.on_planned(outcome);
    if (!job.with_stress) return outcome;
    if (auto stressed = runStressJob(*outcome.result, {.threads = options.threads, .stop = job.stress_stop}))
        outcome.stress = std::move(stressed->report);
    return outcome;
}

}  // namespace

PlanJobOutcome runPlanJob(const PlanJob& job) {
    requireAlgorithm(job.options.algorithm);
    std::optional<Result> prepared = prepare(job.scenario, job.maps);
    if (!prepared) return {{.failure = kStoppedEarly, .cut_short = true}};
    return planAndStress(std::move(*prepared), job);
}

PlanJobOutcome runReplanJob(const Result& flown, const Situation& situation, const PlanJob& job) {
    Result prepared;
    withThreads(job.options.threads,
                [&] { prepared.problem = resumedProblem(flown, situation, prepared.input_notices); });
    return planAndStress(std::move(prepared), job);
}

void startFrom(const Result& previous, const Ledger& of_previous, const Scenario& edited,
               PlanOptions& options) {
    options.previous = std::make_shared<const Plan>(previous.plan);
    // Under another objective its worth says nothing, and a fresh search always follows.
    const Problem& problem = *previous.problem;
    options.previous_value =
        problem.scenario.objective == edited.objective ? problem.objective->value(of_previous) : kInfinity;
}

PlanJobOutcome runJudgeJob(const Scenario& scenario, const MapSupplier& maps, Plan plan,
                           const JudgeOptions& options) {
    const std::optional<Result> prepared = prepare(scenario, maps);
    if (!prepared) return {{.failure = kStoppedEarly, .cut_short = true}};
    return completed(judgePlan(prepared->problem, std::move(plan), options), *prepared);
}

}  // namespace radiowing
