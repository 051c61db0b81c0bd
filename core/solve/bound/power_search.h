#pragma once

#include "core/solve/bound/cell_front.h"

namespace radiowing::bound {

/// The rates when every UGV of the set sends at full power, and each UAV is in its best cell.
LinkValues ratesAtFullPower(const Problem& problem, int team_size, const SetFronts& fronts);

struct PowerGoal {
    /// One for each UGV of the scenario.
    std::span<const double> weights;
    /// Weighted bits that are known to be reached, by this set or another.
    double known_bits;
    /// Powers that can beat the best known by no more than this share are not looked at further.
    double tolerance;
    int most_boxes;
    /// Whether to stop as soon as the set is found to beat what is known.
    bool is_screening = false;
};

struct PowerOutcome {
    /// No powers give the set more weighted bits, among those at which every link has the least counted rate.
    double upper_bits = 0;
    /// The best that was found, and its weighted bits, which are 0 if nothing was.
    LinkValues rates{};
    double found_bits = 0;
};

/// Maximises the weighted sum of the set's rates over its powers, its UAVs and their cells.
PowerOutcome searchPowers(const Problem& problem, int team_size, const SetFronts& fronts,
                          const PowerGoal& goal);

}  // namespace radiowing::bound
