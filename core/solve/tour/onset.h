#pragma once

// A tour begins at rest. So a UAV that is under way first brakes, in a straight line. Where that would break
// a rule, as beside a wall or on the way up from its pad, it carries on a little before it brakes.

#include "core/plan/problem.h"

namespace radiowing::tour {

struct Onset {
    struct OfUav {
        int rest_slot;
        /// When its tour may go on from there. On its pad, that is when it has a fresh battery.
        double ready_s;
        /// What its path has cost, from slot 0 on, at the point where the battery that it goes on with would
        /// have been full.
        double spent_before_battery_wh;
    };

    /// The past, the braking, and then the place of rest.
    Paths paths;
    std::vector<OfUav> uavs;
};

/// The problem must be resumed. Nothing if some UAV cannot come to rest within the rules.
std::optional<Onset> findOnset(const Problem& problem);

}  // namespace radiowing::tour
