#pragma once

#include <functional>

#include "core/plan/problem.h"

namespace radiowing {

/// Paths that meet every flight rule, without regard to radio: the straight line where that works.
/// If none are found, the most direct attempt is returned, so that its faults can be reported.
Paths findFirstFlight(const Problem& problem, const std::function<bool()>& should_stop);

}  // namespace radiowing
