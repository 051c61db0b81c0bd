#include "core/briefing/guessed_heights.h"

#include "core/scenario/limits.h"

#include <utility>

namespace radiowing {

std::vector<OverflownGuess> overflownGuesses(const Scenario& scenario, const Paths& paths) {
    constexpr double kTouchingM = 0.01;
    const double clearance_m = scenario.flight.clearance_m;
    // A flight that only keeps its clearance from a wall does not pass over the building.
    const double reach_m = std::max(clearance_m - kTouchingM, kTouchingM);
    std::vector<OverflownGuess> guesses;
    for (int i = 0; i < countOf(scenario.buildings); ++i) {
        const Building& building = scenario.buildings[i];
        if (building.height_source == HeightSource::Stated) continue;
        Prism tower = solidOf(building);
        const double roof_z = std::exchange(tower.height_m, building.base_m + 2 * limits::kHeightM);
        const Box reach = boundsOf(tower).grown(reach_m);
        double lowest_z = kInfinity;
        for (int m = 0; m < paths.rows(); ++m) {
            for (int t = 1; t < paths.columns(); ++t) {
                const Box leg = Box::around(paths(m, t - 1), paths(m, t));
                if (leg.low.z < lowest_z && reach.overlaps(leg) &&
                    closestApproach(tower, paths(m, t - 1), paths(m, t), reach_m).distance_m < reach_m)
                    lowest_z = leg.low.z;
            }
        }
        if (std::isinf(lowest_z)) continue;
        // Beside a roof's edge a flight may be lower than the clearance above it.
        const double room_m = std::max(lowest_z - clearance_m - roof_z, 0.0);
        guesses.push_back(
            {.building = i, .safe_height_m = building.shape.height_m + room_m, .room_m = room_m});
    }
    std::ranges::stable_sort(guesses, {}, &OverflownGuess::room_m);
    return guesses;
}

}  // namespace radiowing
