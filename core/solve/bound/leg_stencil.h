#pragma once

#include <vector>

#include "core/geometry/grid.h"
#include "core/scenario/flight_limits.h"

namespace radiowing::bound {

/// Which subcells one leg can join: a stack of discs, each given by its rows. Points of two subcells that are
/// d apart along an axis are at least d - 1 subcells apart along it. It errs only on the side of allowing
/// more.
class LegStencil {
public:
    /// A map cell is cut into `division` by `division` subcells of its whole height. No offset is needed
    /// beyond `extent`, which counts subcells.
    LegStencil(const FlightLimits& limits, double cell_m, int division, Cell extent);

    /// For each offset along y from 0 up, the largest offset along x.
    using Disc = std::vector<int>;
    const std::vector<Disc>& discs() const { return discs_; }
    /// For each offset along z from 0 up, the number of its disc.
    const std::vector<int>& discOfLayer() const { return disc_of_layer_; }
    /// Every half width of a row, ascending from 0, with more between so that none is over 3 w + 1 after w.
    const std::vector<int>& halfWidths() const { return half_widths_; }

    /// The largest offset along each axis.
    Cell reach() const;
    /// The largest offset along x at this offset along y and z; negative if there is none.
    int halfWidthAt(int dy, int dz) const;
    /// How many values are read for each subcell in one step of dynamic programming.
    int readsPerSubcell() const;

private:
    std::vector<Disc> discs_;
    std::vector<int> disc_of_layer_;
    std::vector<int> half_widths_;
};

}  // namespace radiowing::bound
