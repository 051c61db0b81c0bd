#pragma once

// Plans a job; tour.h has the idea and the words.
//
// 1. The simple alternatives are each tuned within their own form, and offered to the run.
// 2. Chains of annealing start from them, with every freedom.
// 3. The best tours are traced exactly. Where the atlas was wrong it is corrected, and they are tuned again.

#include "core/solve/tour/tour_trials.h"

namespace radiowing::tour {

void searchTours(Run& run, const TourGround& ground);

/// For a problem that is resumed: searches from tours along the flight that carries on. Returns false if no
/// tours keep the rules of this ground.
bool searchResumedTours(Run& run, const TourGround& ground, const Atlas& atlas);

/// What becomes of the alternatives to a plan for the min rate.
enum class AlternativesUse { Shown, Searched };

/// Sets the alternatives beside the run's plan for the min rate. If they are searched, one that beats the
/// plan takes its place, and the other two steps follow.
void compareWithTours(Run& run, const TourGround& ground, AlternativesUse use);

}  // namespace radiowing::tour
