#pragma once

#include "core/solve/joint/context.h"
#include "core/solve/joint/lattice_kernels.h"

namespace radiowing::joint {

/// Power ratios are tried this many bits apart.
inline constexpr float kRatioStepBits = 2;
/// With this share of its bend, log2(1 + 2^y) has all its chords over one step below the true curve.
inline constexpr float kFloorBend = 0.8F;

/// A finite list of ways for one UAV or two to use a slot, such that whatever links and powers they
/// really use, some mode is worth at least as much. Choice k of both menus is mode k.
struct Modes {
    Modes(const Context& context, int uav_count);

    int count() const { return countOf(menus[0].choices); }

    std::array<Menu, 2> menus;
};

/// How many modes two UAVs have.
double pairModeCount(int ugv_count);

/// A much shorter menu that is nowhere worth less than this one of a pair's, at its present weights and
/// offsets.
Menu envelopeOf(const Menu& menu);

}  // namespace radiowing::joint
