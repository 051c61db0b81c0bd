#pragma once

// Fits stops with the widest margins, in space and in time, for which there is room.

#include "core/solve/stops/traffic.h"

namespace radiowing::stops {

/// Stops that were fitted to a plan, which is called their guide.
struct Fitted {
    /// The problem with the margins that the stops keep.
    Problem rules;
    Traffic traffic;
    /// Its paths are sketches, and its links are the guide's.
    Plan plan;
    /// Whether the UAVs keep their separation under the full timing errors. See Traffic.
    bool has_full_slack;
    /// The guide's schedule.
    Schedule guide_links;
};

/// The ways to keep the UAVs apart that are tried, the safest first.
std::vector<Traffic::Spacing> spacingsFor(const Scenario& scenario);

/// `margins_m` are those to try, the widest first. A narrower one applies only to a UAV that finds no stops
/// without it, and only where its stops then need it. Nothing if no stops are found.
std::optional<Fitted> fitWithMargins(const Problem& problem, const LegModel& legs, const Plan& guide,
                                     std::span<const double> margins_m);

}  // namespace radiowing::stops
