#pragma once
// A shell names its prisms by their shapes and not by their indices. So no edit needs to know of shells: one
// whose prism has been moved, reshaped or deleted is no longer drawn.

#include "core/scenario/scenario.h"

namespace radiowing {

/// The mean of the prism's corners, and its height, rounded to the millimetre.
Vec3 markOf(const Prism& shape);

struct StandingShell {
    const Shell* shell;
    /// Indices into Scenario::buildings.
    std::vector<int> buildings;
    /// New terrain may have lifted it.
    double rise_m;
};

/// The shells that still have all their prisms.
std::vector<StandingShell> standingShells(const Scenario& scenario);

void dropFallenShells(Scenario& scenario);

}  // namespace radiowing
