#pragma once

// In a long mission a UGV is heard mostly from afar, where a step of its own changes the loss little. Slots
// in which it is close together therefore share one transmitter for their far tiles. docs/benchmarks.md has
// the error that this makes.

#include "core/scenario/scenario.h"

namespace radiowing {

/// Missions of more slots are planned from coarse to fine, and share transmitters.
inline constexpr int kMostShortSlots = 120;

/// A tile is far from this many sharing lengths on.
inline constexpr double kFarSharingLengths = 4;

/// The length of route that shares one transmitter; 0 for none. It is two cells, unless the tiles around
/// the UAVs' paths would then pass their memory budget.
double sharingLengthM(const Scenario& scenario);

/// [UGV, slot]: the slot whose transmitter stands for it.
Table<int> sharedSlots(const Scenario& scenario, double length_m);

}  // namespace radiowing
