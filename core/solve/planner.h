#pragma once

#include <array>
#include <functional>
#include <stop_token>
#include <string_view>

#include "core/plan/result.h"
#include "core/solve/swarm/fitness.h"

namespace radiowing {

enum class Stage {
    FirstFlight,
    Scheduling,
    WarmStart,
    Swarm,
    Power,
    Search,
    Polish,
    Bound,
    Tracing,
    Refine,
    Calm,
    Mission
};
inline constexpr std::array<std::string_view, 12> kStageNames{
    "first flight", "scheduling", "warm start", "swarm",    "power control", "search",
    "polish",       "bound",      "tracing",    "refining", "calming",       "mission"};

/// One iteration of a run. The pointers and the span are valid only during the callback.
struct Progress {
    Stage stage = Stage::FirstFlight;
    int round = 0;
    int iteration = 0;
    /// The paths that the stage is working on: an SCA iterate, or the fittest particle.
    const Paths* leader = nullptr;
    const Paths* warm_start = nullptr;
    /// The links that stay as they are while a swarm searches.
    const Schedule* frozen_schedule = nullptr;
    std::span<const Particle> particles{};
    /// The best feasible plan so far, if there is one.
    std::shared_ptr<const Plan> best{};
    HistoryPoint point{};
    /// Whether `point` joins the result's history.
    bool recorded = false;
    /// Whether it only tells how far a long step has got, and is no iteration.
    bool is_tick = false;
    bool bound_is_simple = true;
    /// Of the whole run, roughly.
    double share_done = 0;

    /// At the pace so far; nothing until that means something.
    std::optional<double> secondsLeft() const {
        if (point.seconds < 1 || share_done < 0.03) return std::nullopt;
        return point.seconds * (1 - share_done) / share_done;
    }
};

struct PlanOptions {
    /// A name from algorithms(); empty takes the default.
    std::string algorithm{};
    std::uint64_t seed = 1;
    /// 0 uses every core. The plan does not depend on it.
    int threads = 0;
    std::optional<double> time_limit_s{};
    std::stop_token stop{};
    /// Called on the planning thread, one call at a time.
    std::function<void(const Progress&)> on_progress{};
    /// A plan from before an edit, for the joint planner to start from.
    std::shared_ptr<const Plan> previous{};
};

struct PlanOutcome {
    /// The best feasible plan, also when the run was cut short.
    std::optional<Result> result{};
    /// Without a result: the rules, vehicles and slots that fail.
    std::string failure{};
    /// By the stop token or the time limit.
    bool cut_short = false;
    std::array<double, kStageNames.size()> stage_seconds{};
};

struct AlgorithmInfo {
    std::string_view name;
    std::string_view summary;
};

/// The default comes first.
std::vector<AlgorithmInfo> algorithms();

/// Throws InputError, naming the nearest, unless `name` is an algorithm or empty.
void requireAlgorithm(std::string_view name);

/// Traces what the problem's map does not hold; the result's problem holds whole maps if it is judged by
/// them. Throws InputError if the algorithm is unknown or the scenario cannot work.
PlanOutcome planMission(const std::shared_ptr<const Problem>& given, const PlanOptions& options = {});

}  // namespace radiowing
