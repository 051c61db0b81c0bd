#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/notice.h"
#include "core/plan/phase.h"
#include "core/plan/problem.h"

namespace radiowing {

/// One point of a run's convergence; a quantity that does not exist yet is NaN.
struct HistoryPoint {
    double seconds = 0;
    /// The min rate of the best feasible plan so far.
    double min_rate_bps_hz = 0;
    /// The fitness of the swarm's best particle.
    double fitness = 0;
    double upper_bound_bps_hz = 0;
    /// For the objectives about data: Gauge::of() the best feasible plan so far.
    double job_figure = std::numeric_limits<double>::quiet_NaN();
    /// Nothing in a result that was saved without it.
    std::optional<Phase> phase{};
    int round = 0;
    /// The root mean square distance of the candidates' waypoints from their mean.
    double spread_m = std::numeric_limits<double>::quiet_NaN();
};

/// What a simple way to fly would deliver, at its best.
struct Alternative {
    /// AnotherChannel is the best of the three before it, with one channel more than the scenario has.
    /// CarryingOn is the old plan of a flight that was planned anew; see Resumption.
    enum class Kind { Mast, Parking, Following, Touring, AnotherChannel, CarryingOn };
    static constexpr std::array<std::string_view, 6> kNames{"mast",    "parking",         "following",
                                                            "touring", "another_channel", "carrying_on"};

    Kind kind;
    double min_rate_bps_hz;
    /// Nothing if no UGV has data.
    std::optional<JobFigures> job;

    std::string_view name() const { return kNames[static_cast<std::size_t>(kind)]; }
};

/// What files and summaries call Result::job_bound.
inline const char* jobBoundName(ObjectiveKind objective) {
    return objective == ObjectiveKind::Time ? "lower_bound_finish_s" : "upper_bound_share";
}

/// The search for the smallest fleet that does a job.
struct FleetSizing {
    /// The shares that one size of fleet delivers: as planned, on average in flight, and in the 5th
    /// percentile.
    struct Trial {
        int uav_count;
        double delivered_share;
        double expected_share;
        double p5_share;
    };

    /// What the expected share was to reach.
    double wanted_share = 0;
    /// The sizes for which a plan was found, the smallest first.
    std::vector<Trial> trials{};

    bool isReached() const { return !trials.empty() && trials.back().expected_share >= wanted_share; }
};

/// A plan with all that is needed to judge it: what a result file holds.
struct Result {
    std::shared_ptr<const Problem> problem;
    Plan plan;
    std::string algorithm;
    std::uint64_t seed = 0;
    /// Planning alone, without tracing or file access.
    double seconds = 0;
    /// As the planner or the file states it.
    double min_rate_bps_hz = 0;
    std::optional<double> upper_bound_bps_hz{};
    std::vector<HistoryPoint> history{};
    /// Whether the bound only counts links, and ignores interference and travel. It is proved all the same.
    bool bound_is_simple = false;
    /// For a plan of autopilot missions: the min rate of the dense plan that it was made from.
    std::optional<double> dense_min_rate_bps_hz{};
    /// The stages that made the plan; see describeRecipe(). Empty for a plan that was made elsewhere.
    std::string recipe{};
    /// Where the run had to make do with something weaker.
    Report notices{};
    /// About the scenario and its maps, as they were when the plan was made.
    Report input_notices{};
    /// Those that could be flown, and the masts.
    std::vector<Alternative> alternatives{};
    /// For `data` the share that no plan exceeds, and for `time` the finish that none beats.
    std::optional<double> job_bound{};
    /// If the plan came from that search.
    std::optional<FleetSizing> sizing{};

    /// The autopilot whose missions the plan holds; nothing for a dense plan.
    std::optional<Autopilot> missionAutopilot() const {
        if (plan.missions.empty()) return std::nullopt;
        return plannedAutopilot(problem->scenario.autopilot);
    }

    /// Whether the gap may be more the bound's fault than the plan's.
    bool hasDoubtfulGap() const {
        constexpr double kSmallGapPercent = 5;
        return bound_is_simple && gapPercent() > kSmallGapPercent;
    }

    /// Whether the plan is above the stated bound, which is then wrong. Only a stored file can say so.
    bool refutesBound() const { return min_rate_bps_hz > upper_bound_bps_hz.value_or(kInfinity); }

    /// How far below the bound the plan is, rounded up to a tenth: it is within this of the best possible.
    /// Nothing without a bound that holds.
    std::optional<double> gapPercent() const {
        if (!upper_bound_bps_hz || refutesBound()) return std::nullopt;
        return *upper_bound_bps_hz > min_rate_bps_hz
                   ? std::ceil(1000 * (1 - min_rate_bps_hz / *upper_bound_bps_hz)) / 10
                   : 0;
    }
};

}  // namespace radiowing
