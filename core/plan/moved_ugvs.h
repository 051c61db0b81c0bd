#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// The maps for `moved`, which is the problem's scenario but for where its UGVs are. planned_slot(ugv, slot)
/// is the slot in which that UGV was to be where it now is. Whole maps are those slots' own, so nothing is
/// traced, and maps from another tool serve too. Other maps are traced when they are needed.
RadioMap mapsOfMovedUgvs(const Problem& problem, const Scenario& moved, const Table<int>& planned_slot);

}  // namespace radiowing
