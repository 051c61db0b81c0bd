#pragma once

// The parts of the picture that stand still.

#include "core/scenario/scenario.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The area, from its lowest ground up to the highest roof or the lowest altitude: what the camera should
/// take in.
Box siteBounds(const Scenario& scenario);

/// Points on the ground and on the tallest roofs, which mark the site out against the sky.
std::vector<Vec3> siteOutline(const Scenario& scenario);

/// The shape of the ground, without a picture on it.
Sheet bareGround(const Scenario& scenario);

/// Lines at round coordinates, which give the eye a scale; none if the ground has anything else to show.
std::vector<std::array<Vec2, 2>> gridLines(const Scenario& scenario);

/// How far above the ground a line must be, not to flicker in it.
double lineLiftM(const Scenario& scenario);
/// The roads, the ground's contours and the grid as thin lines, for when a heat map covers the ground.
/// Anything wider would look like a step in the map.
Mesh siteLineMesh(const Scenario& scenario);

Mesh buildingMesh(const Scenario& scenario, bool with_windows);
Mesh zoneMesh(const Scenario& scenario);

/// Of a building, a zone or trees, in plain z. A zone is often far taller than any flight, and is drawn up to
/// the ceiling.
Prism shapeAsDrawn(const Scenario& scenario, ObjectId object);

}  // namespace radiowing::ui
