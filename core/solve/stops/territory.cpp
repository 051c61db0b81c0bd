#include "core/solve/stops/territory.h"

namespace radiowing::stops {

void bendIntoTerritory(const Problem& problem, const Traffic& traffic, int uav, int stride_s,
                       std::span<Vec3> guide) {
    // The guide may move by this many separations, in steps that a gentle climb makes in one stride.
    constexpr double kMostSeparations = 2.5;
    constexpr int kMostSteps = 20;
    constexpr double kGentleClimbMps = 0.8;
    constexpr double kCostOfBlockedLeg = 1000;
    const double reach_m = kMostSeparations * problem.limits.separation_m;
    const double step_m = std::max(kGentleClimbMps * stride_s, reach_m / kMostSteps);
    const int most = static_cast<int>(std::ceil(reach_m / step_m));
    const int last_s = countOf(guide) - 1;
    const int count = (last_s + stride_s - 1) / stride_s + 1;
    const auto secondOf = [&](int i) { return std::min(i * stride_s, last_s); };
    const auto pointOf = [&](int i, int level) {
        return problem.limits.volume.clamp(guide[secondOf(i)] + Vec3{0, 0, (level - most) * step_m});
    };
    const auto costOfLeg = [&](Vec3 from, Vec3 to) {
        const bool is_free =
            traffic.allowsLeg(uav, from, to) &&
            problem.obstacles.isClear(from, to, problem.limits.leastClearanceM() - kRuleTolerance);
        return is_free ? 0 : kCostOfBlockedLeg;
    };

    Table<double> costs(count, 2 * most + 1, kInfinity);
    Table<int> parents(count, 2 * most + 1, most);
    for (int i = 0; i < count; ++i) {
        const bool is_fixed = (i == 0 && problem.isFixed(uav, 0)) ||
                              (i + 1 == count && problem.isFixed(uav, problem.slotCount() - 1));
        for (int level = is_fixed ? most : 0; level <= (is_fixed ? most : 2 * most); ++level) {
            if (i == 0) costs(i, level) = 0;
            for (int before = std::max(level - 1, 0); i > 0 && before <= std::min(level + 1, 2 * most);
                 ++before) {
                if (costs(i - 1, before) >= costs(i, level)) continue;
                const double cost =
                    costs(i - 1, before) + costOfLeg(pointOf(i - 1, before), pointOf(i, level));
                if (cost >= costs(i, level)) continue;
                costs(i, level) = cost;
                parents(i, level) = before;
            }
            costs(i, level) += std::abs(level - most);
        }
    }

    std::vector<double> rises_m(count);
    int level =
        static_cast<int>(std::ranges::min_element(costs.row(count - 1)) - costs.row(count - 1).begin());
    for (int i = count - 1; i >= 0; --i) {
        rises_m[i] = (level - most) * step_m;
        level = parents(i, level);
    }
    for (int second = 0; second <= last_s && count > 1; ++second) {
        const int i = std::min(second / stride_s, count - 2);
        const double rise_m =
            mix(rises_m[i], rises_m[i + 1], 1.0 * (second - secondOf(i)) / (secondOf(i + 1) - secondOf(i)));
        if (rise_m != 0) guide[second] = problem.limits.volume.clamp(guide[second] + Vec3{0, 0, rise_m});
    }
}

}  // namespace radiowing::stops
