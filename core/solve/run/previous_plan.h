#pragma once

// Starting from the plan from before an edit; see PlanOptions::previous.

#include "core/solve/run/run.h"

namespace radiowing {

/// Null unless there is one with the UAVs and the slots of the run's problem.
const Plan* previousPlanOf(const Run& run);

/// The plan with its paths mended to keep the rules of `problem`, and without links to UGVs that are gone.
/// Nothing if they cannot be mended. It has no missions.
std::optional<Plan> mended(const Problem& problem, const Plan& plan);

/// For a search that could not start from the previous plan. That only costs time, unless it was a branch's.
void notePreviousPlanUnfit(Run& run);

/// Whether the run's plan is worth nearly as much as the previous one was, so that a fresh search would gain
/// little.
bool hasRegainedPreviousValue(const Run& run);

}  // namespace radiowing
