#pragma once

#include "core/plan/heard_losses.h"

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
    /// On the tiles that the problem's map holds. A link that needs another is not allowed.
    explicit FastRates(const Problem& problem);
    /// On the losses along fixed paths. Each UAV then counts as one cell, wherever it is.
    FastRates(const Problem& problem, const HeardLosses& heard);

    static constexpr float kBitsPerDb = 0.33219281F;

    int ugvCount() const { return tiles_.columns(); }
    TileCell cellOf(int uav, Vec3 position) const {
        return grid_ ? tileCellAt(*grid_, position) : TileCell{.offset = uav};
    }
    float log2SnrAt0Db() const { return log2_snr_at_0_db_; }
    float minRate() const { return min_rate_; }
    /// For a search that starts from a plan whose weakest links are closer to the minimum than it would go.
    void allowRatesFrom(float bps_hz) { min_rate_ = bps_hz; }
    float cap() const { return cap_; }
    /// Null if it is not held.
    const float* tile(int ugv, int slot, int tile) const {
        const Tile* tiles = tiles_(slot, ugv);
        return tiles != nullptr ? tiles[tile].get() : nullptr;
    }
    /// Over all that is held.
    float leastLossDb(int ugv, int slot) const;
    /// At full power; NaN where the loss is not known.
    float snr(int ugv, int slot, TileCell cell) const {
        const float* losses_db = tile(ugv, slot, cell.tile);
        if (losses_db == nullptr) return std::numeric_limits<float>::quiet_NaN();
        return std::exp2(log2_snr_at_0_db_ - losses_db[cell.offset] * kBitsPerDb);
    }

    /// Sets the rate of one link of a slot; false if it is below the minimum, or not known.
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
    void hold(Table<LossField> fields);

    /// Nothing along fixed paths.
    std::optional<Grid> grid_;
    int cells_in_tile_;
    /// [UGV, slot], and for speed their tiles as [slot, UGV].
    Table<LossField> fields_;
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
