#pragma once

// From a scenario to a rated plan: validate, get the maps, plan or judge, and stress. The window, the command
// line, the library and studies all come here.

#include "core/job/interim_result.h"
#include "core/job/mapped_scenario.h"
#include "core/plan/evaluation.h"
#include "core/plan/situation.h"
#include "core/plan/stress.h"
#include "core/solve/judge.h"

namespace radiowing {

/// Gives a valid scenario its maps, by mapScenario() or from those that the front end has kept. Nothing if
/// stopped.
using MapSupplier = std::function<std::optional<MappedScenario>(const Scenario&)>;

struct PlanJob {
    const Scenario& scenario;
    MapSupplier maps;
    PlanOptions options{};
    /// Kept up to date, unless it is null.
    InterimResult* interim = nullptr;
    /// Is called when the plan is there, before the stress test.
    std::function<void(const PlanOutcome&)> on_planned{};
    /// Whether the plan is also stressed. A front end that shows the plan first runs a StressJob later.
    bool with_stress = false;
    /// Stops the stress test alone, which options.stop does not. The plan is kept.
    std::stop_token stress_stop{};
};

struct PlanJobOutcome : PlanOutcome {
    /// Of the result, if there is one.
    Evaluation evaluation{};
    /// With kSummarySeed. Nothing if it was not asked for, or was stopped.
    std::optional<StressReport> stress{};
};

/// Throws InputError for a scenario, maps or options that cannot work.
PlanJobOutcome runPlanJob(const PlanJob& job);

/// Plans the rest of a flight, starting from its plan. The new plan has all slots, and its problem is
/// resumed. The job's scenario and maps are not read.
PlanJobOutcome runReplanJob(const Result& flown, const Situation& situation, const PlanJob& job);

/// Has a run start from this plan, which is of the scenario before an edit.
void startFrom(const Result& previous, const Ledger& of_previous, const Scenario& edited,
               PlanOptions& options);

/// As runPlanJob(), for a plan that was made elsewhere; see judgePlan(). It is not stressed.
PlanJobOutcome runJudgeJob(const Scenario& scenario, const MapSupplier& maps, Plan plan,
                           const JudgeOptions& options);

}  // namespace radiowing
