#pragma once

#include "core/geometry/terrain.h"
#include "core/scenario/calibration.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// A diamond at the end that moved of each surveyed link, coloured by its held-out error, and a mast at the
/// other.
Mesh surveyMesh(const Calibration& calibration, const Terrain& terrain, double size_m);

/// Explains those colours.
QString surveyNote();

}  // namespace radiowing::ui
