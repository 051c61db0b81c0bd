#pragma once

// The parts of the picture that stand still.

#include "core/scenario/scenario.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The area, from its lowest ground up to the highest roof or the lowest altitude: what the camera should
/// take in.
Box siteBounds(const Scenario& scenario);

Mesh buildingMesh(const Scenario& scenario, bool with_windows);
Mesh zoneMesh(const Scenario& scenario);

/// Of a building, a zone or trees, in plain z. A zone is often far taller than any flight, and is drawn up to
/// the ceiling.
Prism shapeAsDrawn(const Scenario& scenario, ObjectId object);

}  // namespace radiowing::ui
