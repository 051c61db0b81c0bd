#pragma once

// A member of a swarm, as a run reports it for the window to draw. swarm/fitness.h works out its fitness.

#include "core/plan/plan.h"

#include <array>
#include <string_view>

namespace radiowing {

/// The paper's F = alpha Ω - beta S - gamma A - kappa C, with its terms.
struct Fitness {
    /// Ω: the smallest rate, summed over slots, of the UGVs in the schedule.
    double rate_sum = 0;
    /// S: excess speed, climb and acceleration, each over its limit.
    double speed_excess = 0;
    /// A: excess turn over its limit.
    double turn_excess = 0;
    /// C: metres of lost clearance and separation; inside a building, the depth below its roof too.
    double collision_m = 0;
    double total = -kInfinity;

    bool flyable() const { return speed_excess + turn_excess + collision_m == 0; }
};

/// How a candidate of the joint planner came about.
enum class Origin {
    Swarm,
    FirstFlight,
    EarlierPlan,
    NewItinerary,
    VariedItinerary,
    Refined,
    Polished,
    Annealed,
    Copied
};
inline constexpr std::array<std::string_view, 9> kOriginNames{
    "swarm",   "first flight", "earlier plan", "new itinerary",   "varied itinerary",
    "refined", "polished",     "annealed",     "copy of the best"};

/// What an iteration did to a candidate.
struct Provenance {
    // In a swarm. The distances are root mean squares over the waypoints.
    /// The index of the other particle, or -1.
    int crossed_with = -1;
    bool is_mutated = false;
    /// How far it was moved to keep the rules.
    double repaired_m = 0;
    /// The three terms of its velocity, before that was limited.
    double inertia_m = 0;
    double own_pull_m = 0;
    double swarm_pull_m = 0;

    // In the joint planner.
    Origin origin = Origin::Swarm;
    /// Candidates are numbered from 1 through a search. A parent of 0 is none.
    int number = 0;
    int parent = 0;
    /// Whether it is among those that the next iteration goes on from.
    bool survives = false;
};

struct Particle {
    Paths paths;
    Fitness fitness{};
    Provenance provenance{};
};

/// The root mean square of the distances between their waypoints.
inline double distanceRmsM(const Paths& one, const Paths& other) {
    double sum_m2 = 0;
    for (int i = 0; i < countOf(one.flat()); ++i) sum_m2 += square(distance(one.flat()[i], other.flat()[i]));
    return std::sqrt(sum_m2 / countOf(one.flat()));
}

}  // namespace radiowing
