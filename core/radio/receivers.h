#pragma once

#include <span>
#include <vector>

#include "core/geometry/airspace.h"
#include "core/geometry/grid.h"
#include "core/geometry/world.h"

namespace radiowing {

/// Receivers above one ground point. They share all their paths in plan view.
struct Column {
    Vec2 position;
    /// The range of receivers, lowest first.
    int first;
    int end;
};

/// Neighbouring columns, so that a beam can pass over them all with one test.
struct ColumnBlock {
    Vec2 centre;
    double radius_m;
    int first;
    int end;
};

/// The points at which a field is traced.
struct Receivers {
    std::vector<ColumnBlock> blocks;
    std::vector<Column> columns;
    std::vector<double> height_m;
    /// The cell that each receiver stands for, as its offset in its tile. A cell takes the mean loss of its
    /// receivers.
    std::vector<int> cell;
    double highest_m = -kInfinity;

    void append(const Receivers& more);
};

/// For each cell of a tile that reaches both open air and the airspace: its centre, or else the middle of its
/// outdoor part.
Receivers receiversInTile(const Grid& grid, int tile, const World& world, const Airspace& airspace);

/// For each cell of the grid, whether it has a receiver.
std::vector<bool> outdoorCells(const Grid& grid, const World& world, const Airspace& airspace);

/// One for each point that is not inside a building or under the terrain; its `cell` is the index of the
/// point.
Receivers receiversAt(std::span<const Vec3> points, const World& world);

}  // namespace radiowing
