#pragma once

// The planners by name, and the one call that runs any of them.

#include <string_view>

#include "core/solve/run/plan_options.h"

namespace radiowing {

struct AlgorithmInfo {
    std::string_view name;
    /// For people, in a few words.
    std::string_view title;
    std::string_view summary;
};

/// The default comes first.
std::vector<AlgorithmInfo> algorithms();

/// Returns `name`, or the default's if it is empty. Throws InputError, naming the nearest, if it is no
/// algorithm.
std::string_view requireAlgorithm(std::string_view name);

/// Throws InputError, naming the reason, unless that planner can hold a pinned waypoint in this problem.
void requirePinsSupported(std::string_view algorithm, const Problem& problem);

/// Traces what the problem's map does not hold; the result's problem holds whole maps if it is judged by
/// them. Throws InputError if the algorithm is unknown, the scenario cannot work, or the two do not go
/// together.
PlanOutcome runPlanner(const std::shared_ptr<const Problem>& given, const PlanOptions& options = {});

}  // namespace radiowing
