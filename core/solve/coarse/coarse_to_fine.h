#pragma once

// The joint planner for missions that are too long or too wide for one search: a multiresolution method.
// The joint search chooses who serves whom, and roughly where, in long slots on coarse maps. Annealing then
// refines that plan on the mission's own cells. Only a corridor of those cells around the paths is traced.

#include "core/solve/search/corridor.h"

namespace radiowing {

/// Whether the mission is small enough for the joint search, without a coarse level.
bool fitsOneSearch(const Problem& problem);

/// `problem` is the run's own problem, or a copy with wider margins. `first_flight` must be flyable in it.
/// The run is offered the plans on the way, and the last one is returned. Nothing if the run is stopped
/// before that. A plan from before an edit is refined first, and may make the coarse search needless.
std::optional<Plan> planCoarseToFine(Run& run, const Problem& problem, const Paths& first_flight,
                                     const MapFilter& filter);

/// The fine level alone, from a plan that is flyable in `problem`.
std::optional<Plan> refineInCorridors(Run& run, const Problem& problem, Plan plan, const MapFilter& filter);

}  // namespace radiowing
