#pragma once

// The last step of the tracer, from the sum of the rays to a path loss. The geometric model uses the rays
// alone. The hybrid model adds two empirical terms:
//
//   loss = -10 log10(rays + scattered) + clutter_scale x clutter + offset_db.
//
// Scattering stands for all the paths into a shadow that are not traced. It is our own term, fitted to a
// drive test (see docs/radio-model.md). It starts from the power that diffraction removes from the direct
// path, and weakens that by shadow_db plus shadow_share times the diffraction loss.
//
// Clutter stands for trees, vehicles and uneven ground that are not in the scene. It is the loss beyond free
// space of the mildest obstructed link in 3GPP TR 36.777 (table B-2, RMa-AV), and falls as the higher antenna
// rises. The direct path's loss in mapped trees is subtracted from it, so that trees do not count twice.

#include <cstdint>
#include <vector>

#include "core/scenario/settings.h"

namespace radiowing {

/// The rays of a link bring at most this many times the power of one ray in free space, at the antennas' peak
/// gains. Sites of metal reach about 12, so the limit changes no map. It lets the upper bounds rely on a
/// least loss.
inline constexpr float kMostRays = 15;

/// The results of tracing, with an entry for each link. A spread is a power gain divided by (λ / 4π)², and so
/// 1 / d² in free space. The arrays are padded for vector instructions.
struct LossTerms {
    explicit LossTerms(int link_count = 0);

    /// Copies one link of `other` into place `at`.
    void assign(int at, const LossTerms& other, int link);

    int count;
    /// The sum over all traced paths.
    std::vector<float> ray_spread;
    /// The spread that diffraction removes from the direct path, times the antennas' gain for scattered
    /// power.
    std::vector<float> blocked_spread;
    std::vector<float> diffraction_db;
    /// The squared distance between the antennas, but at least 1.
    std::vector<float> squared_length_m2;
    /// The height of the higher antenna above the ground.
    std::vector<float> height_m;
    /// The direct path's loss in mapped trees. The spreads already include it.
    std::vector<float> trees_db;
    /// 1 where nothing stands between the antennas.
    std::vector<std::uint8_t> in_sight;
};

/// The scattered power of each link, as a spread. It is zero in the geometric model.
std::vector<float> scatteredSpread(const LossTerms& terms, const TracerSettings& settings);

/// The path loss of each link, by the formula above.
std::vector<float> lossDbOf(const LossTerms& terms, const TracerSettings& settings, double wavelength_m);

}  // namespace radiowing
