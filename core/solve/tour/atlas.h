#pragma once

#include <cstdint>

#include "core/solve/run/run.h"

namespace radiowing::tour {

/// Each UGV's signal anywhere in the airspace, for a search that asks millions of times.
///
/// It holds the signal-to-noise ratio (SNR) at the nodes of a lattice, times the square of the distance. That
/// product is constant in free space, so the nearest node's value and the true distance give the SNR exactly
/// there, and closely elsewhere. A moving UGV is traced from one position for each piece of its route.
class Atlas {
public:
    /// Nothing if the run is stopped.
    static std::optional<Atlas> of(Run& run);

    int nodeAt(Vec3 position) const {
        const auto nearest = [](double steps, int count) {
            return std::clamp(static_cast<int>(std::max(steps, 0.0) + kHalfStep), 0, count - 1);
        };
        const Terrain& terrain = problem_->scenario.terrain;
        const double height_m = terrain.hasNodes() ? terrain.heightOf(position) : position.z;
        return (nearest((position.y - low_.y) * per_m_.y, ny_) * nx_ +
                nearest((position.x - low_.x) * per_m_.x, nx_)) *
                   nz_ +
               nearest((height_m - low_.z) * per_m_.z, nz_);
    }

    /// At the UGV's highest power. `node` must be that of `position`.
    float snr(int ugv, int slot, int node, Vec3 position) const {
        return strength_(node, source_of_(ugv, slot)) / squareRangeM2(ugv, slot, position);
    }
    float snr(int ugv, int slot, Vec3 position) const { return snr(ugv, slot, nodeAt(position), position); }

    /// The UGVs that need links, and move or have a deadline.
    std::span<const int> pressingUgvs() const { return pressing_; }
    /// The other UGVs that need links and may be in reach near a node, the strongest first.
    std::span<const std::uint8_t> ugvsNear(int node) const {
        return near_.row(node).first(near_counts_[node]);
    }

    /// Where a UAV can be, and hears this UGV best.
    Vec3 perch(int ugv, int slot) const { return perches_[source_of_(ugv, slot)]; }
    bool moves(int ugv) const { return source_of_.row(ugv).front() != source_of_.row(ugv).back(); }

    /// Corrects the nodes along the paths by the losses that were heard there.
    void learn(const Paths& paths, const HeardLosses& heard);

private:
    static constexpr double kHalfStep = 0.5;

    /// A UGV, in the slot that stands for a piece of its route.
    struct Source {
        int ugv;
        int slot;
    };

    explicit Atlas(const Problem& problem);
    bool needsLinks(int ugv) const;
    void layOut(double spacing_m);
    bool fill(Run& run);
    void findPerches();
    void listUgvs();
    float strengthOf(int ugv, int slot, Vec3 position, float loss_db) const;
    float squareRangeM2(int ugv, int slot, Vec3 position) const {
        const Vec3 offset = position - problem_->ugv_positions(ugv, slot);
        return static_cast<float>(std::max(dot(offset, offset), 1.0));
    }

    const Problem* problem_;
    /// The first node, with its height above the ground, and the nodes to a metre along each axis.
    Vec3 low_;
    Vec3 per_m_;
    int nx_ = 1;
    int ny_ = 1;
    int nz_ = 1;
    std::vector<Vec3> nodes_;
    std::vector<Source> sources_;
    /// [UGV, slot]: an index into `sources_`.
    Table<int> source_of_;
    /// [node, source]: SNR × m².
    Table<float> strength_;
    std::vector<Vec3> perches_;
    std::vector<int> pressing_;
    Table<std::uint8_t> near_;
    std::vector<int> near_counts_;
};

}  // namespace radiowing::tour
