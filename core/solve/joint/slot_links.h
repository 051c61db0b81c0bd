#pragma once

#include "core/plan/problem.h"

namespace radiowing::joint {

/// One UAV in one slot.
struct Link {
    int ugv = kIdle;
    /// Power over max_power_w.
    float level = 1;
    TileCell cell{};
    float rate = 0;
};

/// The evaluator's rate formula in single precision, for the inner loops of the search. What the
/// search finds is judged by the evaluator itself before it counts.
class FastRates {
public:
    explicit FastRates(const Problem& problem)
        : tiles_(problem.slotCount(), problem.ugvCount()),
          log2_snr_at_0_db_(
              static_cast<float>(std::log2(problem.scenario.radio.max_power_w / problem.noise_w))),
          // A little above the minimum, so that rounding cannot put a link below it.
          min_rate_(static_cast<float>(problem.scenario.radio.min_rate_bps_hz) * 1.0001F),
          cap_(static_cast<float>(problem.rate_cap_bps_hz)),
          interferes_(problem.linksInterfere()) {
        for (int t = 0; t < problem.slotCount(); ++t) {
            for (int n = 0; n < problem.ugvCount(); ++n) tiles_(t, n) = problem.map.fields(n, t)->data();
        }
    }

    static constexpr float kBitsPerDb = 0.33219281F;

    int ugvCount() const { return tiles_.columns(); }
    float log2SnrAt0Db() const { return log2_snr_at_0_db_; }
    float minRate() const { return min_rate_; }
    float cap() const { return cap_; }
    const float* tile(int ugv, int slot, int tile) const { return tiles_(slot, ugv)[tile].get(); }
    /// At full power.
    float snr(int ugv, int slot, TileCell cell) const {
        return std::exp2(log2_snr_at_0_db_ - tile(ugv, slot, cell.tile)[cell.offset] * kBitsPerDb);
    }

    /// Sets the rate of one link of a slot; false if it is below the minimum.
    bool update(std::span<Link> links, int uav, int slot) const {
        Link& own = links[uav];
        own.rate = 0;
        if (own.ugv == kIdle) return true;
        float floor = 1;
        for (const Link& other : links) {
            if (interferes_ && other.ugv != kIdle && other.ugv != own.ugv)
                floor += other.level * snr(other.ugv, slot, own.cell);
        }
        const float rate = std::log2(1 + own.level * snr(own.ugv, slot, own.cell) / floor);
        own.rate = std::min(rate, cap_);
        return rate >= min_rate_;
    }

    bool updateAll(std::span<Link> links, int slot) const {
        for (int m = 0; m < countOf(links); ++m) {
            if (!update(links, m, slot)) return false;
        }
        return true;
    }

private:
    Table<const Tile*> tiles_;
    float log2_snr_at_0_db_;
    float min_rate_;
    float cap_;
    bool interferes_;
};

/// A plan as the search holds it.
struct Draft {
    Paths paths;
    /// [slot, UAV].
    Table<Link> links;
    /// The soft minimum of the UGVs' summed rates when it was last annealed.
    double score = -kInfinity;
    /// How much each UGV's rate mattered then; they sum to 1.
    std::vector<double> weights{};
};

Draft draftOf(const Problem& problem, const Plan& plan);
Plan planOf(const Problem& problem, const Draft& draft);

/// Sets cells and rates after the paths or links were changed, dropping links that are too weak.
void refresh(const Problem& problem, const FastRates& rates, Draft& draft);

}  // namespace radiowing::joint
