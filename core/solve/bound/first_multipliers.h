#pragma once

#include "core/solve/bound/path_relaxation.h"
#include "core/solve/bound/slot_bound.h"

namespace radiowing::bound {

/// Where the path bound starts: near the slot bound's solution, or without one, at weights that make all
/// UGVs' best links worth the same. A paired model needs the slot bound of that pair.
Multipliers firstMultipliers(const PathModel& model, const SlotBound* slot_bound);

}  // namespace radiowing::bound
