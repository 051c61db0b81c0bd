#pragma once

// Whether the terrain blocks a ray is asked for every path that bends or bounces, so it is answered from many
// samples of the ground at once, in single precision.

#include "core/geometry/terrain.h"

namespace radiowing {

/// Levels are given to the centimetre, so a smaller bump than this is rounding.
inline constexpr double kGroundNoiseM = 0.02;

/// A terrain, and its nodes as the kernel reads them.
struct SampledTerrain {
    explicit SampledTerrain(const Terrain& exact);

    Terrain terrain;
    std::vector<float> level_m;
};

/// A straight part of a path in plan view, and how far along the whole path it begins and ends.
struct PathLeg {
    Vec2 from;
    Vec2 direction;
    double from_m;
    double to_m;

    Vec2 pointAt(double along_m) const { return from + direction * (along_m - from_m); }
};

/// The least slope, from `slope` up, at which a ray that starts at the z of `start_m` clears the ground under
/// a leg. The ground is sampled twice in each cell, and at the leg's end.
double slopeOverLeg(const SampledTerrain& ground, const PathLeg& leg, double start_m, double slope);

}  // namespace radiowing
