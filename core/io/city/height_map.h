#pragma once

#include <functional>

#include "core/geometry/terrain.h"
#include "core/io/city/mesh.h"

namespace radiowing::city {

/// Surfaces as seen from above, at the nodes of a square grid. A node that nothing covers is at -infinity.
class HeightMap {
public:
    /// With cells of `cell_m`, or of a whole multiple of it if that would take over `most_nodes`.
    HeightMap(const Box& box, double cell_m, double most_nodes);

    /// These keep the higher level at each node.
    void add(const Triangle& triangle);
    void add(const Prism& prism);

    double cellM() const { return cell_m_; }
    const Table<double>& levelsM() const { return level_m_; }
    /// At the nearest node.
    double levelNear(Vec2 point) const;
    /// Of the nodes of all cells that a box touches.
    double highestAround(const Box& box) const;
    /// Sets those nodes, unless they have a lower level already.
    void lowerAround(const Box& box, double level_m);

    /// With smooth ground across the gaps, to the centimetre. Some node must be covered.
    Terrain filled() const;

private:
    /// The first and last row or column.
    std::pair<int, int> nodesAround(const Box& box, int axis) const;
    void raiseWithin(const Prism& outline, const std::function<double(Vec2)>& level_at);

    double cell_m_;
    Vec3 corner_m_;
    Table<double> level_m_;
};

}  // namespace radiowing::city
