#pragma once

#include <atomic>

#include "core/base/notice.h"
#include "core/base/stopwatch.h"
#include "core/plan/heard_losses.h"
#include "core/solve/run/plan_options.h"

namespace radiowing {

/// How a stage hands its plan to the run: by Run::offer(), or by Run::replaceBest().
enum class Adoption { IfBetter, Always };

/// What every planner needs while it runs: the clock, Stop, progress, and the best feasible plan.
/// Only `stopped` may be called from several threads.
class Run {
public:
    Run(const Problem& problem, const PlanOptions& options) : problem_(problem), options_(options) {}

    /// A run on a stand-in problem (see stand_in.h), whose phases and notices are also those of `outer`.
    Run(const Problem& problem, const PlanOptions& options, Run& outer)
        : problem_(problem), options_(options), outer_(&outer), phase_(outer.phase_) {}

    const Problem& problem() const { return problem_; }
    const PlanOptions& options() const { return options_; }

    /// Without the time in which the caller has held the run.
    double seconds() const { return clock_.seconds() - (heldS() - held_before_s_); }
    bool stopped() const;
    std::function<bool()> shouldStop() const {
        return [this] { return stopped(); };
    }

    /// Drops the plan's links that are below the minimum rate. Then keeps it if it is feasible, and the
    /// objective prefers it to the best so far. Returns whether it was kept.
    bool offer(Plan plan);

    /// As offer(), but the plan also replaces a better one, unless that serves more of the UGVs that the
    /// objective needs. This is for a stage that gives up some of the objective for something else, such as
    /// calm or safety.
    bool replaceBest(Plan plan);
    bool adopt(Plan plan, Adoption adoption) {
        return adoption == Adoption::Always ? replaceBest(std::move(plan)) : offer(std::move(plan));
    }
    bool hasPlan() const { return best_ != nullptr; }
    /// Needs an earlier successful offer.
    const Plan& best() const { return *best_; }
    const Ledger& bestLedger() const { return best_ledger_; }
    /// What the best plan delivers with the fade margin. Plans are compared by that, so that one whose links
    /// sit on the edges of steps does not win.
    const Ledger& bestWorth() const { return best_worth_; }
    /// Whether the objective is held at 0 because the best plan does not serve this UGV.
    bool isHeldBackBy(int ugv) const {
        return problem_.objective->needsEveryUgv() && best_ledger_.ugv_rate_bps_hz[ugv] <= 0;
    }

    /// The last plan that was refused for breaking a rule.
    const std::optional<Plan>& refused() const { return refused_; }
    void noteRefused(Plan plan) { refused_ = std::move(plan); }

    enum class BoundKind { Simple, Tight };
    /// A proved bound on the min rate; the lowest is kept.
    void offerBound(double bps_hz, BoundKind kind);
    /// Whether the best plan is so close to the bound that more work is not worth its time.
    bool isBoundMet() const;

    /// `map` with these tiles, or with all; nothing if the run was stopped. The time counts as tracing.
    std::optional<RadioMap> loadTiles(const RadioMap& map, const std::optional<TileNeeds>& needs);
    /// The losses by which the run's problem rates these paths. The time counts as tracing.
    HeardLosses lossesAlong(const Paths& paths, const Senders& senders);

    /// Counts the time of this work as tracing.
    void asTracing(const std::function<void()>& work);

    /// Traces the losses between the UGVs, if the problem needs them. Returns false if the run was stopped.
    bool loadUgvLosses();

    /// Says where the run makes do with something weaker. A listener hears of it at once.
    void notice(Message warning);
    /// Says what the user asked for, where the result would not otherwise tell.
    void noteFacts(const Report& facts) { noteAll(notices_, facts); }
    /// See Result::recipe.
    void noteRecipe(std::string recipe) { recipe_ = std::move(recipe); }

    /// See Result::dense_min_rate_bps_hz.
    void noteDenseRate(double bps_hz) { dense_rate_bps_hz_ = bps_hz; }

    /// See Result::job_bound.
    void noteJobBound(std::optional<double> bound) { job_bound_ = bound; }
    void noteAlternative(const Alternative& alternative) { alternatives_.push_back(alternative); }

    /// Keeps the plan that a run on a stand-in last refused, when that run has ended.
    void takeOverFrom(const Run& inner);

    /// Begins a step, at whose end this share of the whole run will be done.
    void workUntil(double share_done);
    /// This share of the step is done. A long step is reported a few times a second. Returns stopped().
    bool advance(double step_done);

    void enter(Phase phase, int round);
    /// Completes the record with the phase, the time and the best plan, and passes it on.
    void report(Progress progress, std::optional<double> fitness = std::nullopt);

    PlanOutcome finish(const std::shared_ptr<const Problem>& problem, std::string_view algorithm) &&;

private:
    double minRate() const;
    double heldS() const { return outer_ != nullptr ? outer_->heldS() : held_s_.load(); }
    /// Returns what the plan delivers after that, with the fade margin.
    Ledger dropWeakLinks(Plan& plan);
    bool keepIfFeasible(Plan plan, Ledger worth);

    const Problem& problem_;
    const PlanOptions& options_;
    Run* outer_ = nullptr;
    Stopwatch clock_;
    /// Only the outermost run counts it.
    std::atomic<double> held_s_ = 0;
    double held_before_s_ = heldS();
    mutable std::atomic<bool> cut_short_ = false;
    Phase phase_ = Phase::FirstFlight;
    int round_ = 0;
    double phase_start_s_ = 0;
    std::array<double, kPhaseNames.size()> phase_seconds_{};
    std::shared_ptr<const Plan> best_;
    Ledger best_ledger_;
    Ledger best_worth_;
    std::optional<double> bound_bps_hz_;
    bool bound_is_simple_ = true;
    std::optional<double> dense_rate_bps_hz_;
    std::optional<Plan> refused_;
    std::vector<HistoryPoint> history_;
    Report notices_;
    std::vector<Alternative> alternatives_;
    std::optional<double> job_bound_;
    std::string recipe_;
    double step_from_ = 0;
    double step_until_ = 1;
    double share_done_ = 0;
    double reported_s_ = 0;
};

}  // namespace radiowing
