#pragma once
// Kinds of site that no planner was tuned on. randomTown() makes only grids of rectangular blocks.

#include "core/scenario/fleet.h"
#include "core/scenario/ground.h"
#include "tests/support/scenes.h"

namespace radiowing::test {

enum class TownKind { OldTown, Towers, Suburb, Hillside };
inline constexpr int kTownKinds = 4;

/// Irregular solids on a jittered grid, without streets. Each is a building or, with `tree_share`, a tree.
inline void scatterSolids(Scenario& scenario, Random& random, double apart_m, double radius_m, Vec2 heights_m,
                          double tree_share) {
    for (int row = 0; (row + 1) * apart_m <= scenario.area.y_max; ++row) {
        for (int column = 0; (column + 1) * apart_m <= scenario.area.x_max; ++column) {
            const Vec2 centre =
                Vec2{column + random.uniform(0.4, 0.6), row + random.uniform(0.4, 0.6)} * apart_m;
            Prism shape = randomPrism(random, centre, radius_m);
            shape.holes.clear();
            shape.min_height_m = 0;
            shape.height_m = random.uniform(heights_m.x, heights_m.y);
            if (random.chance(tree_share)) {
                scenario.vegetation.push_back({crownShape(centre, kCrownDiameterM, kTreeHeightM)});
            } else {
                scenario.buildings.push_back({shape});
            }
        }
    }
}

/// 320 m square, with 2 UAVs, 4 UGVs and 20 slots.
inline Scenario otherTown(TownKind kind, std::uint64_t seed) {
    constexpr double kSideM = 320;
    Random random(seed);
    Scenario scenario;
    scenario.area = {0, kSideM, 0, kSideM};
    switch (kind) {
        case TownKind::OldTown: scatterSolids(scenario, random, 45, 17, {12, 28}, 0); break;
        case TownKind::Towers: scatterSolids(scenario, random, 80, 20, {50, 120}, 0); break;
        case TownKind::Suburb: scatterSolids(scenario, random, 32, 8, {5, 9}, 0.3); break;
        case TownKind::Hillside:
            scatterSolids(scenario, random, 64, 16, {8, 20}, 0.2);
            moveOntoTerrain(scenario, rollingGround(seed));
    }
    placeFleet(scenario, 2, 4, seed);
    return scenario;
}

}  // namespace radiowing::test
