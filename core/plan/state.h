#pragma once

#include "core/goal/backlog.h"
#include "core/plan/plan.h"

namespace radiowing {

/// All that the rest of a flight needs to know of the slots before it. It holds as `slot` begins: the UAVs
/// have reached that slot's waypoints, and its links have not yet been made.
struct State {
    struct OfUav {
        /// Nothing if the plan may choose it.
        std::optional<Vec3> position{};
        /// On the leg that it has just flown.
        Vec3 velocity_mps{};
        /// Used since slot 0.
        double energy_wh = 0;
        /// Whom it served in the last slots, as far back as a handover reaches; the latest comes first.
        std::vector<int> recent_ugvs{};
        /// What its present battery has given beyond what its path so far accounts for. It may be negative.
        double extra_wh = 0;
        /// It has been taken out of service: it serves nobody, and only flies to its end.
        bool is_withdrawn = false;
    };
    struct OfUgv {
        /// The part of its mean rate, over all slots, that it has had so far.
        double rate_bps_hz = 0;
        int slots_since_link = 0;
        Backlog backlog{};
    };

    int slot = 0;
    std::vector<OfUav> uavs{};
    std::vector<OfUgv> ugvs{};
};

/// A flight that is under way, and is planned anew from a state.
struct Resumption {
    State state;
    /// The flight as it was until then, and as it would go on without a new plan.
    Plan carrying_on;
    /// [UAV, slot]: what its links have had, and have carried. Both are 0 from the state's slot on, and the
    /// second is empty if no UGV has data.
    Table<double> link_rate_bps_hz;
    Table<double> sent_mbit;
};

}  // namespace radiowing
