#pragma once

#include <vector>

#include "core/geometry/wall_grid.h"
#include "core/geometry/world.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// The buildings as radio sees them, prepared once for all transmitters.
struct RadioScene {
    explicit RadioScene(const Scenario& scenario);

    World world;
    WallGrid walls;
    TracerSettings settings;
    double wavelength_m;
};

}  // namespace radiowing
