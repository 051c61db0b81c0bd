#pragma once

#include <atomic>

#include "core/base/stopwatch.h"
#include "core/solve/planner.h"

namespace radiowing {

/// What every planner needs while it runs: the clock, Stop, progress, and the best feasible plan.
/// Only `stopped` may be called from several threads.
class Run {
public:
    Run(const Problem& problem, const PlanOptions& options) : problem_(problem), options_(options) {}

    const Problem& problem() const { return problem_; }
    const PlanOptions& options() const { return options_; }

    double seconds() const { return clock_.seconds(); }
    bool stopped() const;
    std::function<bool()> shouldStop() const {
        return [this] { return stopped(); };
    }

    /// Keeps the plan, less its links below the minimum rate, if it is feasible and the fairest so far.
    bool offer(Plan plan);

    /// The same, but also in place of a fairer plan: for a planner with an aim of its own.
    bool insist(Plan plan);
    /// Needs an earlier successful offer.
    const Plan& best() const { return *best_; }
    const std::vector<double>& bestRates() const { return best_rates_; }

    /// A proved bound on the min rate; the tightest is kept.
    void offerBound(double bps_hz) { bound_bps_hz_ = std::min(bound_bps_hz_.value_or(kInfinity), bps_hz); }

    void enter(Stage stage, int round);
    /// Completes the record with the stage, the time and the best plan, and passes it on.
    void report(Progress progress, std::optional<double> fitness = std::nullopt);

    PlanOutcome finish(const std::shared_ptr<const Problem>& problem, std::string_view algorithm) &&;

private:
    double minRate() const;
    bool keepIfFeasible(Plan plan);

    const Problem& problem_;
    const PlanOptions& options_;
    Stopwatch clock_;
    mutable std::atomic<bool> cut_short_ = false;
    Stage stage_ = Stage::FirstFlight;
    int round_ = 0;
    double stage_start_s_ = 0;
    std::array<double, kStageNames.size()> stage_seconds_{};
    std::shared_ptr<const Plan> best_;
    std::vector<double> best_rates_;
    std::optional<double> bound_bps_hz_;
    std::vector<HistoryPoint> history_;
};

}  // namespace radiowing
