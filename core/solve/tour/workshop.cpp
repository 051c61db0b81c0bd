#include "core/solve/tour/workshop.h"

namespace radiowing::tour {

std::vector<DataSource> sourcesFor(const Workshop& workshop) {
    const Problem& rules = workshop.rules;
    if (!workshop.isForRate()) return rules.data_sources;
    std::vector<double> best_mbps(rules.ugvCount());
    double s_per_mbit = 0;
    double most_mbps = kInfinity;
    for (int n = 0; n < rules.ugvCount(); ++n) {
        for (int t = 0; t < rules.slotCount(); ++t)
            best_mbps[n] = std::max(best_mbps[n], workshop.perchMbps(n, t));
        if (best_mbps[n] == 0) continue;
        s_per_mbit += 1 / best_mbps[n];
        most_mbps = std::min(most_mbps, best_mbps[n]);
    }
    std::vector<DataSource> sources;
    sources.reserve(best_mbps.size());
    for (const double mbps : best_mbps) {
        Ugv holder;
        if (mbps > 0)
            holder.stored_mbit = workshop.missionS() * std::min(rules.uavCount() / s_per_mbit, most_mbps);
        sources.emplace_back(rules.scenario, holder);
    }
    return sources;
}

}  // namespace radiowing::tour
