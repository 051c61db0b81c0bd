#pragma once

#include <vector>

#include "core/plan/problem.h"

namespace radiowing {

/// Shannon's rate under the radio's cap.
inline double rateBpsHz(const Problem& problem, double signal_w, double interference_w) {
    return std::min(std::log2(1 + signal_w / (interference_w + problem.noise_w)), problem.rate_cap_bps_hz);
}

inline bool meetsMinRate(const Problem& problem, double rate_bps_hz) {
    return rate_bps_hz >= problem.scenario.radio.min_rate_bps_hz - kRuleTolerance;
}

/// The rate at `uav` when the UAVs serve served(0), served(1)... and it hears received_w(ugv).
/// On a shared channel, every other served UGV interferes.
template <class Served, class Received>
double linkRate(const Problem& problem, int uav, Served served, Received received_w) {
    const int own = served(uav);
    if (own == kIdle) return 0;
    double interference_w = 0;
    for (int m = 0; problem.linksInterfere() && m < problem.uavCount(); ++m) {
        const int other = served(m);
        if (other != kIdle && other != own) interference_w += received_w(other);
    }
    return rateBpsHz(problem, received_w(own), interference_w);
}

/// The rate at `uav` in `slot` if it were in the cell of `position`; 0 when it is idle.
double linkRateAt(const Problem& problem, const Plan& plan, int uav, int slot, Vec3 position);

/// [UAV, slot].
Table<double> linkRates(const Problem& problem, const Plan& plan);

/// Each UGV's rate, averaged over all slots.
std::vector<double> ugvRates(const Problem& problem, const Schedule& schedule,
                             const Table<double>& link_rates);

/// Whether `rates` serves the worst UGV better than `others`; on a tie the next worst, and so on.
/// This keeps the rest well served when one UGV cannot be reached at all.
bool isFairer(std::vector<double> rates, std::vector<double> others);

}  // namespace radiowing
