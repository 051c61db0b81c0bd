#pragma once

// A planner sees one loss for a whole cell and a whole slot, and picks the cells that happen to look best.
// The UAV is at one point of the cell, and both vehicles move during the slot.

#include <array>
#include <optional>
#include <stop_token>

#include "core/plan/problem.h"

namespace radiowing {

/// The middles of a slot's thirds, in slots from its waypoint.
inline constexpr std::array kMoments{-1.0 / 3, 0.0, 1.0 / 3};
inline constexpr int kAtWaypoint = 1;

/// In slots; the mission begins and ends at a waypoint.
inline double timeOfMoment(const Problem& problem, int slot, int moment) {
    return std::clamp(slot + kMoments[moment], 0.0, problem.slotCount() - 1.0);
}

/// Interpolated between the maps of the slots on either side of `time`.
double mapLossAtTimeDb(const RadioMap& map, int ugv, double time, TileCell cell);

/// The losses between a plan's vehicles where they really are. Maps from another tool cannot be traced again,
/// so they give their cells' values.
class ExactLosses {
public:
    /// Nothing if stopped.
    static std::optional<ExactLosses> of(const Problem& problem, const Plan& plan,
                                         const std::stop_token& stop = {});

    /// Away from the waypoint, only for the UGVs that transmit in the slot and the UAVs that listen.
    float lossDb(int ugv, int uav, int slot, int moment = kAtWaypoint) const {
        return loss_db_[moment](ugv * uav_count_ + uav, slot);
    }
    /// [UGV × UAVs + UAV, slot].
    const Table<float>& atWaypoints() const { return loss_db_[kAtWaypoint]; }

private:
    int uav_count_ = 0;
    std::array<Table<float>, kMoments.size()> loss_db_;
};

}  // namespace radiowing
