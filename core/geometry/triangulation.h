#pragma once

#include <array>

#include "core/geometry/prism.h"

namespace radiowing {

/// Anticlockwise triangles that tile the footprint and leave its holes open.
std::vector<std::array<Vec2, 3>> triangulate(const Prism& prism);

/// Its walls, its roof and, if it is raised, its floor; anticlockwise from outside.
std::vector<std::array<Vec3, 3>> surfaceOf(const Prism& prism);

}  // namespace radiowing
