#pragma once

// The parts of the picture that stand still.

#include "core/scenario/scenario.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The area up to the highest roof or the lowest altitude: what the camera should take in.
Box siteBounds(const Scenario& scenario);

/// Ground cover, roads and the buildings' shadows.
Sheet groundSheet(const Scenario& scenario);
Mesh buildingMesh(const Scenario& scenario);
Mesh zoneMesh(const Scenario& scenario);

}  // namespace radiowing::ui
