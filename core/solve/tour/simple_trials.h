#pragma once

// The simple alternatives to a plan, each tuned within its own form.

#include "core/solve/tour/tour_trials.h"

namespace radiowing::tour {

struct SimpleOutcome {
    /// Tours to start a search from, the best first. There is at least one.
    std::vector<FleetTours> starts;
    /// The best of those that fly.
    std::optional<Judged> best{};
};

/// Tells the run what each delivers. `direct` is a flight that keeps the rules. Nothing if no tour takes each
/// UAV to its end in time; only the masts are then tried.
std::optional<SimpleOutcome> tryAlternatives(TourTrials& trials, const Plan& direct);

}  // namespace radiowing::tour
