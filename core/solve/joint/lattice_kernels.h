#pragma once

// The vector loops over a lattice, compiled for several instruction sets.

#include "core/solve/joint/lattice.h"
#include "core/solve/joint/slot_links.h"

namespace radiowing::joint {

/// into[i] = the largest of values[i - 1], values[i] and values[i + 1]. `count` is in whole chunks.
void widen(const float* values, float* into, int count);

/// One chunk: into[i] = the largest neighbours[k][index + i].
void bestOfNeighbours(std::span<const float* const> neighbours, int index, float* into);

/// The kernels take log2(1 + 2^y) as max(y, 0) + (1 - |y| / kBendReachBits)^8, without the second term beyond
/// that reach. This is never too high, and at most kRateShortfall too low.
inline constexpr float kBendReachBits = 15;
inline constexpr float kRateShortfall = 0.011F;
/// A bound that was summed in single precision is raised by this factor.
inline constexpr double kAboveSinglePrecision = 1 + 1e-4;
/// Stands for an infinite loss, whose differences would not be numbers.
inline constexpr float kLeastLog2Snr = -200;

/// A UGV that sends at max_power_w times 2^shift.
struct Sender {
    int ugv;
    float shift = 0;
};

/// The ways in which one UAV could use one slot.
struct Menu {
    /// Worth offset + weight * rate.
    struct Choice {
        Sender signal;
        /// Index into `interference`.
        int interference;
        float weight = 1;
        float offset = 0;
    };

    std::vector<std::vector<Sender>> interference;
    std::vector<Choice> choices;
    /// A choice whose rate is lower is not available.
    float min_rate = -1;
    /// The worth of serving nobody.
    float idle = kClosed;
};

struct SlotView {
    const Lattice& lattice;
    const FastRates& rates;
    int slot;
};

/// For each cell, the worth of its best choice.
void bestChoiceAtEachCell(const SlotView& view, const Menu& menu, Layer& into);

}  // namespace radiowing::joint
