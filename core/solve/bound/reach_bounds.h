#pragma once

// Bounds for plans that are judged at exact positions, where no map lists the best cell.
//
// A UAV is in the airspace, and within its speed of its start and its end. That gives the least distance to a
// UGV in a slot. On open, level ground the loss is then at least that of free space, less 3 dB if the ground
// reflects, since that ray is the longer and the powers are added. Among buildings or hills up to
// kMostRays rays add up. A calibration's local correction has no useful limit, so with one the bounds rest on
// the radio's highest rate.

#include "core/plan/result.h"

namespace radiowing::bound {

/// [UGV, slot]: no link carries more, in bps/Hz, if every UAV is at its end by `home_slot`.
Table<double> highestRates(const Problem& problem, int home_slot);

/// For `data` the share that no plan exceeds, and for `time` the finish that none beats. Nothing for the
/// other objectives, or for `time` if not all data can arrive.
std::optional<double> jobBound(const Problem& problem);

}  // namespace radiowing::bound
