#pragma once

// The electromagnetics of a path, for a batch of paths at a time. Each kernel is compiled for several
// instruction sets, and the best that the processor has is chosen when the program runs.

#include <array>

#include "core/scenario/settings.h"

namespace radiowing {

/// A multiple of every vector width, and small enough for a batch to stay in the first-level cache.
inline constexpr int kBatchSize = 256;
using BatchValues = std::array<float, kBatchSize>;

/// Kernels set `spread` to the power gain over (λ / 4π)²: 1 / d² for free space.
struct PathBatch {
    int size = 0;
    /// Which of its sums the caller will add the path to.
    std::array<int, kBatchSize> sum{};
    /// The unfolded path's length in plan view, and its rise.
    BatchValues range_m{};
    BatchValues rise_m{};
    /// What the caller will multiply the spread by.
    BatchValues weight{};
    BatchValues spread{};
};

/// Direct paths, past or over roofs.
struct DirectBatch : PathBatch {
    BatchValues nu{};
    BatchValues single_nu{};
    /// Set by the kernel.
    BatchValues diffraction_db{};
};

struct ReflectedBatch : PathBatch {
    /// A surface's normal in the unfolded frame: along the path in plan view, to its left, and up.
    struct Bounce {
        BatchValues along{};
        BatchValues aside{};
        BatchValues up{};
        BatchValues permittivity_real{};
        BatchValues permittivity_imag{};
    };
    std::array<Bounce, kMostReflections> bounces{};
};

struct CornerBatch : PathBatch {
    /// From the antenna to the edge, in plan view.
    BatchValues approach_m{};
    /// From the wedge's first face to the antenna and to the receiver.
    BatchValues source_angle_rad{};
    BatchValues receiver_angle_rad{};
    BatchValues wedge{};
    BatchValues permittivity_real{};
    BatchValues permittivity_imag{};
};

/// ITU-R P.526: a knife edge, plus Bullington's correction as far as several edges take part.
void spreadOfDirect(DirectBatch& batch);
/// Fresnel reflection at each of `bounces` half spaces, following the polarisation through them.
void spreadOfReflected(ReflectedBatch& batch, int bounces, Polarisation polarisation);
/// The uniform theory of diffraction (Kouyoumjian and Pathak 1974) with Luebbers' (1984) lossy faces.
void spreadOfCorner(CornerBatch& batch, float wavelength_m, Polarisation polarisation);

/// J(nu) of ITU-R P.526.
double knifeEdgeLossDb(double nu);

}  // namespace radiowing
