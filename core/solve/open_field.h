#pragma once

// Where nothing casts a shadow, the loss is smooth, and convex steps find the last few percent that annealing
// on cells leaves. They follow Wu, Zeng and Zhang ("Joint Trajectory and Communication Design for Multi-UAV
// Enabled Wireless Networks", 2018): a UAV may share a slot among the UGVs, and the shares are rounded at the
// end.
//
// Their method moves the paths and the shares in turn, which stalls once the UGVs' rates are equal. Here each
// step moves both, on a model that is linear in the shares.

#include "core/solve/run/run.h"

namespace radiowing {

/// Whether the ascent suits the problem, and is quick on it.
bool isOpenField(const Problem& problem);

/// Starts from the run's best plan, and offers the run what it finds.
void ascendInOpenField(Run& run);

}  // namespace radiowing
