#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "core/plan/problem.h"

namespace radiowing {

/// How one quantity varies over all flights.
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

/// How the data fares over all flights.
struct JobOutlook {
    struct Figures {
        double expected_share = 0;
        Spread delivered_share;
        Spread mean_wait_s;
    };

    Figures whole;
    std::vector<Figures> ugvs;
};

/// What to expect under one link policy.
struct PolicyOutlook {
    LinkPolicy policy = LinkPolicy::Timetable;
    double expected_min_rate_bps_hz = 0;
    double p5_min_rate_bps_hz = 0;
    /// Nothing if no UGV has data.
    std::optional<JobOutlook::Figures> job;
};

struct StressReport {
    /// Obstacles farther than this are reported at this distance.
    static constexpr double kFarM = 50;
    /// A summary warns if at least this share of the flights collide.
    static constexpr double kWorryingCollisionShare = 0.01;

    /// [UGV × UAVs + UAV, slot]: the loss between the vehicles' exact positions.
    Table<float> link_loss_db;
    /// The min rate with those losses in place of the cells' losses, and without errors.
    double exact_min_rate_bps_hz = 0;

    /// The scenario's, for which the figures below are.
    LinkPolicy policy = LinkPolicy::Timetable;
    int flights = 0;
    /// The mean of the flights' min rates.
    double expected_min_rate_bps_hz = 0;
    Spread min_rate_bps_hz;
    /// The share of all links' time, in all flights, in which the rate is below the minimum rate.
    double outage_share = 0;
    /// Closest approach in a flight; 0 where it enters the obstacle.
    Spread obstacle_distance_m;
    double collision_share = 0;
    /// Nothing unless two UAVs are in the air together.
    std::optional<Spread> uav_distance_m;
    std::vector<FragileSlot> fragile;
    /// Nothing if no UGV has data.
    std::optional<JobOutlook> job;
    /// In the order of LinkPolicy, under the same errors. Empty unless they were compared.
    std::vector<PolicyOutlook> policies;
};

enum class StressedPolicies { Chosen, Both };

/// What every summary of a result flies with, so that they all agree.
inline constexpr std::uint64_t kSummarySeed = 1;

/// Flies the plan errors.draws times, through whole slots. The answer depends on the seed, not on the
/// threads. Nothing if stopped.
std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan,
                                       std::uint64_t seed = kSummarySeed, const std::stop_token& stop = {},
                                       StressedPolicies policies = StressedPolicies::Chosen);

/// That figure of a summary's stress test alone, which needs no tracing.
double collisionShare(const Problem& problem, const Plan& plan);

}  // namespace radiowing
