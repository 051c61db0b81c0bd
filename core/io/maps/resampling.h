#pragma once

#include "core/io/maps/map_set.h"

namespace radiowing::maps {

struct Resampled {
    /// Finite in every outdoor cell.
    std::vector<float> loss_db;
    /// Whether some cell lay between the lattice's nodes.
    bool interpolated = false;
    /// Outdoor cells that had to be filled: beyond the lattice, and in its gaps.
    int uncovered = 0;
    int missing = 0;
};

/// Interpolates in dB at the cells' centres. An outdoor cell without a value takes that of the nearest
/// cell with one, moved by the change in free-space loss. Throws InputError if no cell has a value.
Resampled resample(const LossLattice& lattice, const Grid& grid, const std::vector<bool>& outdoors,
                   Vec3 transmitter);

}  // namespace radiowing::maps
