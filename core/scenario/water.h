#pragma once
// Still water is level. An elevation model does not know that: its pixels mix the shore into the water.

#include "core/scenario/scenario.h"

namespace radiowing {

/// A sea, a lake or a river, as the patches of `ground` that it was cut into.
struct WaterBody {
    std::vector<Ring> outlines;
    /// The z of its surface. Nothing for a river that runs downhill, or a pond of a few nodes.
    std::optional<double> level_m{};
};

std::vector<WaterBody> waterBodiesOf(const Scenario& scenario, const Terrain& terrain);

/// The terrain, whose levels are above the sea's, with still water at its level. `pixel_m` is that of the
/// elevation model. Ground that stands high in the water and farther from the shore than its pixels can
/// explain is an island, and is kept.
Terrain withLevelWater(const Scenario& scenario, const Terrain& terrain, double pixel_m, Report& report);

}  // namespace radiowing
