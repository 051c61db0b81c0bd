#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// The problem with its clearance and separation widened for UAVs that each stray by `stray_m`, as far as the
/// fixed ends leave room.
Problem withMargins(const Problem& problem, double stray_m);

}  // namespace radiowing
