#pragma once

// Direct and scattered power reach every receiver, and are known before any other path is searched for. A
// path far weaker than the two together changes nothing. The searches estimate a path's strength from plan
// view alone, and drop whole beams, blocks and columns before they look for what is in the way.

#include <complex>
#include <vector>

#include "core/radio/receivers.h"

namespace radiowing {

/// The spread below which a path is not worth tracing; zero where every path is.
struct Pruning {
    /// A column, a block and the whole take the least of their receivers.
    Pruning(const Receivers& receivers, std::vector<float> at_receivers);

    std::vector<float> receiver;
    std::vector<float> column;
    std::vector<float> block;
    float anywhere;
};

/// The share of the power that a wall reflects, for the polarisation that it reflects best.
inline double wallReflectance(std::complex<float> permittivity, double cos_incidence) {
    // Fresnel's coefficient across the plane of incidence, with the permittivity's size in its place.
    const double root = std::sqrt(permittivity.real() - permittivity.imag() - 1 + square(cos_incidence));
    return square((root - cos_incidence) / (root + cos_incidence));
}

/// About the slope at which a level surface reflects least of a vertical field.
inline double brewsterSlope(std::complex<float> permittivity) {
    return 1 / std::sqrt(permittivity.real() - permittivity.imag());
}

/// The share of a vertical field's power that a level surface reflects. Walls may have turned some of the
/// field, so it is never taken for nothing.
inline double verticalReflectance(double brewster_slope, double slope) {
    constexpr double kTurnedShare = 0.05;
    // Beyond a slope of 1 the true figure hardly grows.
    slope = std::min(slope, 1.0);
    return std::max(square((slope - brewster_slope) / (slope + brewster_slope)), kTurnedShare);
}

}  // namespace radiowing
