#pragma once

#include "core/solve/joint/modes.h"

namespace radiowing::joint {

/// Bounds the weighted rate of one UAV or two, as if there were no others. Each finds its best path
/// through its lattice alone. Two are made to agree on each slot's mode by prices, which one pays and
/// the other receives: whatever the prices, the sum of the two best paths is a bound.
class TeamBound {
public:
    TeamBound(const Context& context, int first_uav, int size);

    struct Pass {
        bool forwards;

        /// Modes within this many bits of the best count towards `ugv_bits`.
        double softness_bits;
    };

    /// The most weighted rate, summed over slots, that the team can collect; nothing if stopped.
    /// Adds to `ugv_bits` roughly what each UGV gets of it.
    std::optional<double> sweep(const std::vector<double>& weights, const Pass& pass,
                                std::vector<double>& ugv_bits);

private:
    /// One UAV in one slot.
    struct Stage {
        /// The best total over the slots that the latest sweep visited before this one.
        Layer message;

        /// At the latest prices; for unpromising cells, an upper estimate.
        Layer worth{};
        std::vector<float> offsets{};
    };

    struct Member {
        const Lattice* lattice;

        std::vector<Stage> stages{};
        // For the slot in hand.
        Layer collected{};
        /// The best total over all other slots.
        Layer both_ways{};
        std::vector<BestCell> best_cells{};
        float best_total = 0;
        Lattice::Scratch scratch{};
    };

    float margin() const;
    void arrive(int side, int from, int slot);
    void setPrices(int slot, double softness, std::vector<double>& ugv_bits);
    void collect(int side, int slot);

    const Context& context_;
    Modes modes_;
    std::vector<Member> members_;
};

}  // namespace radiowing::joint
