#pragma once

#include <cstdint>
#include <functional>

#include "core/plan/problem.h"

namespace radiowing {

/// Tunes the waypoints and powers of a feasible plan on simulated flights, for the rate that the
/// worst-served UGV gets in a bad one. Its draws are never those of a stress test.
Plan rehearse(const Problem& problem, Plan plan, std::uint64_t seed,
              const std::function<bool()>& should_stop);

}  // namespace radiowing
