#pragma once

#include <stop_token>

#include "core/plan/problem.h"

namespace radiowing {

/// [UGV, slot]: whether the loss from that UGV matters then. A char, since a Table cannot hold bool.
using Senders = Table<char>;

Senders everySender(const Problem& problem);
/// The UGVs that are served within this many slots.
Senders sendersAround(const Problem& problem, const Schedule& schedule, int within_slots);

/// The losses that a plan is judged by: at the UAVs' cells, or at their exact positions.
class HeardLosses {
public:
    /// Nothing if stopped.
    static std::optional<HeardLosses> of(const Problem& problem, const Paths& paths, const Senders& senders,
                                         const std::stop_token& stop = {});

    /// NaN for a UGV that is not among the senders.
    float lossDb(int ugv, int uav, int slot) const { return loss_db_(ugv * uav_count_ + uav, slot); }
    /// [UGV × UAVs + UAV, slot], as a result file has them.
    const Table<float>& table() const { return loss_db_; }

private:
    int uav_count_ = 0;
    Table<float> loss_db_;
};

/// Makes a table like HeardLosses::table() the truth for these paths, in a problem that hears exactly.
void adoptHeardLosses(const Problem& problem, const Paths& paths, const Table<float>& loss_db);

/// The tiles within `radius_m` of where a UAV is, or is within `within_slots`, from each of the senders.
TileNeeds corridorAround(const Grid& grid, const Paths& paths, const Senders& senders, double radius_m,
                         int within_slots = 0);

}  // namespace radiowing
