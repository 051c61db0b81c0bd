#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// What the links of a flight do with the UGVs' data, from the state on. The problem must have data. Times
/// and energy are those of the planned paths, since a real UAV never stands quite still.
Delivery deliveryOf(const Problem& problem, const State& state, const Plan& plan,
                    const Table<double>& link_rate_bps_hz);

/// [UGV, slot]: each UGV's data at the end of each slot, in Mbit.
struct DataFlow {
    Table<double> waiting_mbit;
    /// These two are sums from slot 0 on.
    Table<double> delivered_mbit;
    Table<double> dropped_mbit;
    /// For each UGV: the longest that any of its delivered data waited.
    std::vector<double> longest_wait_s;
};

/// For a delivery from slot 0.
DataFlow dataFlowOf(const Problem& problem, const Schedule& schedule, const Delivery& delivery);

}  // namespace radiowing
