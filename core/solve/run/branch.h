#pragma once
// Going on from a moment of an earlier run, and holding waypoints in place.

#include "core/solve/run/plan_options.h"
#include "core/solve/run/recording.h"

namespace radiowing {

/// The branch's leader with its frame's links, at full power. Throws InputError if the problem has other UAVs
/// or slots.
Plan planOf(const Problem& problem, const Branch& branch);

/// Throws InputError for a pin that names no waypoint, or lies where no waypoint may.
void requireValidPins(const Problem& problem, std::span<const Pin> pins);

/// These paths, bent until they pass through the problem's pins. Nothing if they then cannot be made to keep
/// the flight rules.
std::optional<Paths> throughPins(const Problem& problem, Paths paths);

/// What a result says of its branch and its pins, since its seed alone does not give it again.
Report branchNotices(const Problem& problem, const PlanOptions& options);

}  // namespace radiowing
