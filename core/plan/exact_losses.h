#pragma once

// A planner sees one loss for a whole cell and a whole slot, and picks the cells that happen to look best.
// In a real flight the UAV is at one point of the cell, and both vehicles move during the slot. This file
// gives the losses at those true positions.

#include <array>
#include <optional>
#include <stop_token>

#include "core/plan/problem.h"

namespace radiowing {

/// A slot is sampled at the middle of each of its thirds (the midpoint rule). These moments are counted in
/// slots from the time of the slot's waypoint.
inline constexpr std::array kMoments{-1.0 / 3, 0.0, 1.0 / 3};
/// The index in kMoments of the waypoint itself.
inline constexpr int kAtWaypoint = 1;

/// The time of a moment, in slots. It is clamped to the times of the first and the last waypoint.
inline double timeOfMoment(const Problem& problem, int slot, int moment) {
    return std::clamp(slot + kMoments[moment], 0.0, problem.slotCount() - 1.0);
}

/// The loss in a cell, interpolated between the maps of the slots on either side of `time`.
double mapLossAtTimeDb(const RadioMap& map, int ugv, double time, TileCell cell);

/// The losses between a plan's vehicles where they really are. Maps from another tool cannot be traced again,
/// so they give their cells' values.
class ExactLosses {
public:
    /// Nothing if stopped.
    static std::optional<ExactLosses> of(const Problem& problem, const Plan& plan,
                                         const std::stop_token& stop = {});

    /// At the waypoint, every pair has a loss. At the other moments, the loss is traced only if the UGV
    /// transmits in the slot and the UAV is not idle, and is otherwise that at the waypoint.
    float lossDb(int ugv, int uav, int slot, int moment = kAtWaypoint) const {
        const float loss_db = loss_db_[moment](ugv * uav_count_ + uav, slot);
        return std::isnan(loss_db) ? atWaypoints()(ugv * uav_count_ + uav, slot) : loss_db;
    }
    /// [UGV × UAVs + UAV, slot].
    const Table<float>& atWaypoints() const { return loss_db_[kAtWaypoint]; }

private:
    int uav_count_ = 0;
    std::array<Table<float>, kMoments.size()> loss_db_;
};

}  // namespace radiowing
