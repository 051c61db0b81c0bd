#pragma once

#include "core/io/city/height_map.h"

namespace radiowing::city {

/// Marks as ground the triangles that are so by their shape, although their names do not say it.
void findGround(Mesh& mesh);

/// The ground's triangles, on a grid over the whole mesh that is fine enough for a terrain.
HeightMap groundMapOf(const Mesh& mesh);

/// Whether a triangle rises nowhere above the ground beside it, like a kerb or a quay.
bool isSunk(const Triangle& triangle, const HeightMap& ground);

}  // namespace radiowing::city
