#pragma once

// The last step from rays to a loss. In the hybrid model it is
//
//   loss = -10 log10(rays + scattered) + clutter_scale x clutter + offset_db.
//
// Scattering stands for all the ways into a shadow that are not traced. It takes the power that the roofs
// keep from the direct path, less shadow_db and a share of the direct path's diffraction loss.
// Clutter stands for trees, vehicles and uneven ground. It is the loss beyond free space of the mildest
// obstructed link in 3GPP TR 36.777 (table B-2, RMa-AV), which falls as the higher antenna rises. So that
// trees do not count twice, what mapped ones have taken from the direct path is deducted from it.

#include <cstdint>
#include <vector>

#include "core/scenario/settings.h"

namespace radiowing {

/// What the geometry says of some links, an entry for each. A spread is a power gain over (λ / 4π)², and so
/// 1 / d² in free space. The arrays are padded for vector instructions.
struct LossTerms {
    explicit LossTerms(int link_count = 0);

    /// Copies one link of `other` into place `at`.
    void assign(int at, const LossTerms& other, int link);

    int count;
    std::vector<float> ray_spread;
    /// What diffraction takes from the direct path, times the antennas' gain for scattered power.
    std::vector<float> blocked_spread;
    std::vector<float> diffraction_db;
    /// At least 1.
    std::vector<float> squared_length_m2;
    /// Of the higher antenna, above the ground.
    std::vector<float> height_m;
    /// What mapped trees take from the direct path. It is in the spreads already.
    std::vector<float> trees_db;
    /// 1 where nothing stands between the antennas.
    std::vector<std::uint8_t> in_sight;
};

/// Zero in the geometric model.
std::vector<float> scatteredSpread(const LossTerms& terms, const TracerSettings& settings);

std::vector<float> lossDbOf(const LossTerms& terms, const TracerSettings& settings, double wavelength_m);

}  // namespace radiowing
