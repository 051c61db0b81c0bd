#include "core/plan/overflight.h"

namespace radiowing {

double clearingZ(const Problem& problem, Vec2 from, Vec2 to, double least_z, double clearance_m,
                 Zones zones) {
    // It keeps rounding from finding the same obstacle again, and lets a clearance of 0 find any.
    constexpr double kAboveM = 0.05;
    const double highest_ground_m =
        -problem.scenario.terrain.heightsAlong(atHeight(from, 0), atHeight(to, 0)).lowest_m;
    double z = std::max(least_z, highest_ground_m + clearance_m);
    // Over one obstacle, the leg may meet another that begins higher up.
    for (double tried_z = -kInfinity; z > tried_z;) {
        tried_z = z;
        for (const ObstacleApproach& near :
             problem.obstacles.allWithin(atHeight(from, z), atHeight(to, z), clearance_m + kAboveM / 2)) {
            if (zones == Zones::Count || !isZone(problem.scenario, near.obstacle))
                z = std::max(z, problem.obstacles.solids()[near.obstacle].height_m + clearance_m + kAboveM);
        }
    }
    return z;
}

}  // namespace radiowing
