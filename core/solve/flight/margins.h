#pragma once

// Margins widen the clearance and the separation for UAVs that stray from their plan. Where there is no room
// for a margin, it yields by a Concession: for that UAV alone, and only for as long as it must.

#include <functional>

#include "core/base/notice.h"
#include "core/plan/problem.h"

namespace radiowing {

/// The problem with its clearance and separation widened, everywhere, for UAVs that each stray by `stray_m`.
/// It has only the concessions that pads need.
Problem withMargins(const Problem& problem, double stray_m);

/// What one UAV needs at its fixed start and end, if they lie within a margin of `wider`. Each concession
/// lasts until the UAV could have got clear, and `extra_s` longer.
std::vector<Concession> concessionsAtEnds(const Problem& wider, int uav, double extra_s);

/// What these paths need to keep the rules of `wider`, if it had no concessions: one for each stretch of
/// legs.
std::vector<Concession> concessionsAlong(const Problem& wider, const Paths& paths);

struct FlightWithMargins {
    Problem rules;
    /// Flyable under `rules`.
    Paths paths;
};

/// withMargins(), with the concessions that a first flight needs. `first_flight` must be flyable in
/// `problem`.
FlightWithMargins findFlightWithMargins(const Problem& problem, double stray_m, const Paths& first_flight,
                                        const std::function<bool()>& should_stop);

/// A warning for each UAV that `wider` lets pass nearer to an obstacle than its margin, and for each such
/// pair.
Report describeConcessions(const Problem& wider);

}  // namespace radiowing
