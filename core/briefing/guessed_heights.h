#pragma once

#include "core/plan/plan.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// A building whose height is not stated, and which a flight passes over.
struct OverflownGuess {
    int building;
    /// The most that it may measure, from its base, for every flight to keep its clearance.
    double safe_height_m;
    /// How far that is above the height that was assumed.
    double room_m;
};

/// Those with the least room come first. A height from a count of levels is a guess too.
std::vector<OverflownGuess> overflownGuesses(const Scenario& scenario, const Paths& paths);

}  // namespace radiowing
