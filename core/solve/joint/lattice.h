#pragma once

#include "core/plan/problem.h"

namespace radiowing::joint {

/// Values are handled in chunks of this many cells along x: one vector, or a few, and one row of a tile.
inline constexpr int kChunkCells = kTileCellsX;
/// Stands for minus infinity, and survives sums without making NaN.
inline constexpr float kClosed = -1e30F;

/// A value for each cell of a slot's chunks.
using Layer = std::vector<float>;

/// Where one UAV can be in each slot. Every waypoint of a feasible flight is in an open cell, even if the
/// flight uses up the rules' tolerance. Which cells can follow which is a guide for the search; the bound has
/// its own.
class Lattice {
public:
    struct Chunk {
        /// Of its first cell: in the radio map, and in the lattice's padded box.
        TileCell map_cell;
        int box_index;
    };

    /// `blocked` marks the map's cells that no UAV can be in.
    Lattice(const Problem& problem, int uav, const std::vector<bool>& blocked);

    std::span<const Chunk> chunks(int slot) const { return chunks_[slot]; }
    /// 0 where the UAV can be, kClosed elsewhere.
    const Layer& open(int slot) const { return open_[slot]; }
    /// The position of a cell in the slot's layers, or -1.
    int find(int slot, Cell cell) const;

    /// Working memory for `spread`; one for each thread.
    struct Scratch {
        const Lattice* owner = nullptr;
        /// Over the box: [w] holds the best value within w cells along x, so [0] the values themselves.
        std::vector<std::vector<float>> widened;
    };
    /// For each open cell of slot `to`, the best of `values` in slot `from` within one leg.
    void spread(const Layer& values, int from, int to, Layer& into, Scratch& scratch) const;

private:
    /// The neighbours in one row of cells: those within `half_width` of the cell `offset` away.
    struct Row {
        Cell offset;
        int half_width;
    };

    int boxOffset(Cell offset) const { return (offset.z * rows_ + offset.y) * pitch_ + offset.x; }
    int boxIndex(Cell cell) const { return margin_ + boxOffset(cell) - boxOffset(low_); }
    void addSlot(const Problem& problem, int uav, int slot, const std::vector<bool>& blocked);

    Cell low_;
    Cell high_;
    int pitch_ = 0;
    int rows_ = 0;
    int margin_ = 0;
    int box_size_ = 0;
    /// A long leg is taken as this many shorter ones, to keep the stencil small.
    int substeps_ = 1;
    int reach_cells_ = 0;
    std::vector<Row> stencil_;
    std::vector<std::vector<Chunk>> chunks_;
    std::vector<Layer> open_;
    /// [slot][box index / kChunkCells]: the chunk's number, or -1.
    std::vector<std::vector<int>> chunk_at_;
};

/// The limits of speed, climb and acceleration, each eased by more than the rules' tolerance.
FlightLimits easedLimits(const Problem& problem);

/// The cells that lie wholly inside an obstacle or its clearance, or outside the altitude band.
std::vector<bool> blockedCells(const Problem& problem);

/// Holds every place where the UAV can be in this slot, as far as its fixed ends and its speed tell.
Box reachableBox(const Problem& problem, int uav, int slot);

}  // namespace radiowing::joint
