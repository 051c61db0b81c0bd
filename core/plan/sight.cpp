#include "core/plan/sight.h"

#include "core/plan/overflight.h"

namespace radiowing {

double sightMarginM(const Problem& problem, Vec2 pad, Vec3 position) {
    constexpr double kEyeHeightM = 1.6;
    // A line that only touches a solid is blocked too.
    constexpr double kTouchingM = 0.01;
    if (distance(pad, position.xy()) <= kOverPadM) return kOpenSightM;
    const Terrain& terrain = problem.scenario.terrain;
    const Vec3 eye = terrain.above(pad, kEyeHeightM);
    double margin_m = terrain.hasNodes() ? std::min(terrain.lowestPass(eye, position).distance_m, kOpenSightM)
                                         : kOpenSightM;
    for (const ObstacleApproach& near : problem.obstacles.allWithin(eye, position, kOpenSightM)) {
        if (!isZone(problem.scenario, near.obstacle))
            margin_m = std::min(margin_m, near.distance_m - kTouchingM);
    }
    return margin_m;
}

std::vector<double> sightMarginsM(const Problem& problem, Vec2 pad, std::span<const Vec3> path) {
    std::vector<double> margins_m(path.size());
    for (int t = 0; t < countOf(path); ++t)
        margins_m[t] =
            t > 0 && path[t] == path[t - 1] ? margins_m[t - 1] : sightMarginM(problem, pad, path[t]);
    return margins_m;
}

}  // namespace radiowing
