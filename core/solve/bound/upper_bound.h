#pragma once

#include "core/solve/joint/context.h"

namespace radiowing::bound {

inline constexpr std::string_view kTooLargeNotice =
    "the mission is too large for the tight upper bound, so only the simple one is given";

struct BoundProgress {
    /// Set if this step has proved a bound: the lowest so far.
    std::optional<double> bps_hz{};
    double share_done = 0;
};
/// Returns whether to go on.
using BoundListener = std::function<bool(const BoundProgress&)>;

/// Proves ever lower rates that no feasible plan's min rate can exceed, with the work that joint.bound_effort
/// allows. docs/bound.md has the proofs. `reached_bps_hz` is the min rate of a known plan. It only steers the
/// work: no bound rests on it. Returns what had to be left out for the mission's size, or nothing.
std::string tighten(const joint::Context& context, double reached_bps_hz, const BoundListener& listener);

}  // namespace radiowing::bound
