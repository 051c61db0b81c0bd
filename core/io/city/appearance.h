#pragma once
// What is kept of a city model only to be drawn.

#include "core/io/city/solids.h"

namespace radiowing::city {

/// Whether any face slopes. Prisms are then a poor picture of the solid.
bool hasSlopedFaces(const Solid& solid);

/// The solid's faces, for these prisms. `datum_m` is the model's z that is the site's z = 0.
Shell shellOf(const Solid& solid, std::span<const Building> prisms, double datum_m);

/// The roads, the water and the plants among the faces of the ground, each united into outlines.
std::vector<GroundPatch> patchesOf(const Mesh& ground, const std::vector<Part>& parts, Report& report);

}  // namespace radiowing::city
