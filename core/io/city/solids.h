#pragma once

#include "core/io/city/mesh.h"

namespace radiowing::city {

/// Triangles that make one obstacle.
struct Solid {
    Mesh mesh;
    Box bounds;
    /// The part with the most wall, which gives it its name, kind and material.
    int part = 0;
};

/// Triangles of one object that hang together, with the loose pieces in and on them. Walls and a roof that
/// are objects of their own come together too.
std::vector<Solid> solidsOf(const Mesh& mesh, const std::vector<Part>& parts);

/// Whether it has no open edge, and so an underside.
bool isClosed(const Solid& solid);

}  // namespace radiowing::city
