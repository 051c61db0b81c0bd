#pragma once

#include "core/base/random.h"
#include "core/solve/joint/context.h"

namespace radiowing::joint {

struct Cooling {
    double moves_per_waypoint;
    /// Temperatures, as the loss of rate in one slot that is often accepted, over Context::link_bits.
    double first_heat;
    double last_heat;
    /// The soft minimum counts UGVs whose summed rates are within this many links of the lowest.
    double first_softness;
    double last_softness;
    bool moves_paths = true;

    Cooling scaled(double effort) const {
        Cooling longer = *this;
        longer.moves_per_waypoint *= effort;
        return longer;
    }
};

/// Simulated annealing of waypoints, links and powers together. Every state it visits is feasible.
Draft anneal(const Context& context, Draft draft, const Cooling& cooling, Random random,
             const std::function<bool()>& should_stop);

}  // namespace radiowing::joint
