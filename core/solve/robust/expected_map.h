#pragma once

#include <functional>

#include "core/plan/problem.h"

namespace radiowing {

/// The loss in dB that a UAV aiming for each cell meets on average, given its position error and the
/// UGVs' timing. Well above the noise a rate is linear in such losses, so this map gives expected rates.
/// Fields not yet done when `should_stop` answers true stay as they are.
RadioMap expectedMap(const Problem& problem, const std::function<bool()>& should_stop);

}  // namespace radiowing
