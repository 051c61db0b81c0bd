#include "core/solve/tour/workshop.h"

#include "core/plan/robot_delays.h"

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

std::vector<Table<int>> lateDrivesFor(const Problem& problem) {
    const Scenario& scenario = problem.scenario;
    const RobotDelays robots(scenario, problem.firstSlot());
    if (!scenario.joint.robust || scenario.objective == ObjectiveKind::MinRate ||
        robots.usualMostS() <= scenario.slot_s)
        return {};
    // In standard deviations from the mean. With the drive on time, these three are weighed alike.
    constexpr std::array kLateness{0.0, 1.3};
    std::vector drives(kLateness.size(), Table<int>(problem.ugvCount(), problem.slotCount()));
    for (int k = 0; k < countOf(drives); ++k) {
        for (int n = 0; n < problem.ugvCount(); ++n) {
            for (int t = 0; t < problem.slotCount(); ++t) {
                const double late_s =
                    robots.meanS(n, t) + kLateness[(k + n) % kLateness.size()] * robots.deviationS(n, t);
                drives[k](n, t) = static_cast<int>(std::max<double>(t - std::round(late_s / scenario.slot_s),
                                                                    std::min(t, problem.firstSlot())));
            }
        }
    }
    return drives;
}

}  // namespace radiowing::tour
