#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "core/plan/problem.h"

namespace radiowing {

/// Of one quantity over all flights.
struct Spread {
    double least = 0;
    double p5 = 0;
    double median = 0;
    double p95 = 0;
};

/// A UAV's slot that often goes wrong.
struct FragileSlot {
    int uav;
    int slot;
    /// Shares of the flights: the link is below the minimum rate; the next leg hits an obstacle.
    double outage_share;
    double collision_share;
    /// The share of its planned rate that the link loses on average.
    double rate_loss_share;
};

struct StressReport {
    /// Obstacles farther than this are reported at this distance.
    static constexpr double kFarM = 50;

    int flights = 0;
    Spread min_rate_bps_hz;
    /// Of all links in all flights.
    double outage_share = 0;
    /// Closest approach in a flight; 0 where it enters the obstacle.
    Spread obstacle_distance_m;
    double collision_share = 0;
    /// Nothing for a single UAV.
    std::optional<Spread> uav_distance_m;
    std::vector<FragileSlot> fragile;
};

/// Flies the plan errors.draws times. The answer depends on the seed, not on the threads. Nothing if stopped.
std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan, std::uint64_t seed,
                                       const std::stop_token& stop = {});

}  // namespace radiowing
