#pragma once

#include <array>
#include <vector>

#include "core/base/table.h"
#include "core/geometry/vector.h"

namespace radiowing::ui {

/// The pieces of the lines along which a field equals a multiple of `interval`, by marching triangles. The
/// values stand at evenly spaced nodes from `low` to `high`, in rows from the south. A piece has its level
/// for z. No line passes a node whose value is not finite.
std::vector<std::array<Vec3, 2>> contourLines(const Table<double>& values, Vec2 low, Vec2 high,
                                              double interval);

}  // namespace radiowing::ui
