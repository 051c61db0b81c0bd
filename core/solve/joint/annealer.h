#pragma once

#include "core/solve/joint/draft_editor.h"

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

    /// When this share of the moves is done.
    DraftEditor::Aim aimAt(double done, double calm_price) const;
};

/// Told what share of the work is done; returns whether to stop.
using StepWatcher = std::function<bool(double done)>;

/// Simulated annealing of waypoints, links and powers together, by DraftEditor's score.
Draft anneal(const Context& context, Draft draft, const Cooling& cooling, Random random,
             const StepWatcher& watch);

struct Calming {
    double moves_per_waypoint;
    /// Of the lowest rate at the start: what may be given up.
    double share;
};

/// Lowers a draft's unrest as far as the rate that may be given up allows. It is annealing with a floor under
/// every UGV's rate. The price of unrest is a Lagrange multiplier, steered so that the rate comes down to
/// that floor slowly, and so buys the cheapest calm first.
Draft calmDown(const Context& context, Draft draft, const Calming& calming, Random random,
               const StepWatcher& watch);

}  // namespace radiowing::joint
