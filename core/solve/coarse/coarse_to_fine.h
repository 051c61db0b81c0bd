#pragma once

// The joint planner for missions that are too long or too wide for one search: a multiresolution method.
// The usual search chooses who serves whom, and roughly where, in long steps on coarse maps. Annealing then
// refines that on the mission's own cells, of which only a corridor around the paths is ever traced.

#include "core/solve/corridor.h"

namespace radiowing {

/// Whether the joint search takes this mission as it is.
bool fitsOneSearch(const Problem& problem);

/// `problem` is the run's own, or the same with wider margins; `first_flight` is flyable in it.
void planCoarseToFine(Run& run, const Problem& problem, const Paths& first_flight,
                      const MapFilter& filter = {});

}  // namespace radiowing
