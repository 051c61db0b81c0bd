#pragma once

#include <array>

#include "core/geometry/prism.h"

namespace radiowing {

/// Anticlockwise triangles that tile the footprint and leave its holes open.
std::vector<std::array<Vec2, 3>> triangulate(const Prism& prism);

}  // namespace radiowing
