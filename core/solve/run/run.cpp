#include "core/solve/run/run.h"

#include <fmt/core.h>

#include <thread>
#include <utility>

#include "core/plan/evaluation.h"
#include "core/plan/gauge.h"
#include "core/plan/simulate.h"
#include "core/solve/schedule/link_budget.h"

namespace radiowing {
namespace {

constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

double spreadM(std::span<const Particle> particles) {
    if (particles.size() < 2) return kAbsent;
    Paths mean(particles.front().paths.rows(), particles.front().paths.columns());
    for (const Particle& particle : particles) {
        for (int i = 0; i < countOf(mean.flat()); ++i)
            mean.flat()[i] += particle.paths.flat()[i] * (1.0 / countOf(particles));
    }
    double sum_m2 = 0;
    for (const Particle& particle : particles) sum_m2 += square(distanceRmsM(particle.paths, mean));
    return std::sqrt(sum_m2 / countOf(particles));
}

/// A search may do as it likes with the links that are past, and they are put back here.
void restorePast(const Problem& problem, Plan& plan) {
    const Plan& past = problem.resumed->carrying_on;
    const int first = problem.firstSlot();
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (!problem.mayServe(m, first)) std::ranges::fill(plan.schedule.row(m), kIdle);
        std::ranges::copy(past.schedule.row(m).first(first), plan.schedule.row(m).begin());
    }
    for (int n = 0; n < problem.ugvCount(); ++n)
        std::ranges::copy(past.power_w.row(n).first(first), plan.power_w.row(n).begin());
}

}  // namespace

bool Run::stopped() const {
    if (options_.stop.stop_requested() || (options_.time_limit_s && seconds() >= *options_.time_limit_s))
        cut_short_ = true;
    return cut_short_;
}

void Run::asTracing(const std::function<void()>& work) {
    const Phase phase = phase_;
    enter(Phase::Tracing, round_);
    work();
    enter(phase, round_);
}

std::optional<RadioMap> Run::loadTiles(const RadioMap& map, const std::optional<TileNeeds>& needs) {
    if (map.holdsEverything()) return map;
    // The time limit has no stop token of its own.
    std::stop_source stop;
    const std::thread::id planning_thread = std::this_thread::get_id();
    const FetchOptions options{.stop = stop.get_token(), .on_progress = [&](int done, int total) {
                                   if (std::this_thread::get_id() == planning_thread)
                                       advance(1.0 * done / total);
                                   if (stopped()) stop.request_stop();
                               }};
    std::optional<RadioMap> held;
    if (!stopped())
        asTracing([&] { held = needs ? map.holding(*needs, options) : map.holdingEverything(options); });
    return held;
}

HeardLosses Run::lossesAlong(const Paths& paths, const Senders& senders) {
    std::optional<HeardLosses> heard;
    asTracing([&] { heard = HeardLosses::of(problem_, paths, senders); });
    return std::move(*heard);
}

bool Run::loadUgvLosses() {
    bool is_loaded = true;
    if (problem_.sharesAir())
        asTracing(
            [&] { is_loaded = problem_.map.ugv_losses->of(problem_.scenario, options_.stop) != nullptr; });
    return is_loaded;
}

Ledger Run::dropWeakLinks(Plan& plan) {
    if (problem_.resumed) restorePast(problem_, plan);
    const Senders senders = sendersAround(problem_, plan.schedule, 0);
    const HeardLosses heard = problem_.uses_exact_positions ? lossesAlong(plan.paths, senders)
                                                            : *HeardLosses::of(problem_, plan.paths, senders);
    LinkBudget(problem_, plan, heard).dropWeakLinks(plan.schedule);
    return ledgerOf(problem_, plan, heard.table(), Fades::WithinMargin);
}

bool Run::offer(Plan plan) {
    Ledger worth = dropWeakLinks(plan);
    if (best_ && !problem_.objective->prefers(worth, best_worth_)) return false;
    return keepIfFeasible(std::move(plan), std::move(worth));
}

bool Run::replaceBest(Plan plan) {
    Ledger worth = dropWeakLinks(plan);
    const auto unserved = [](const Ledger& of_plan) {
        return std::ranges::count(of_plan.ugv_rate_bps_hz, 0.0);
    };
    if (best_ && problem_.objective->needsEveryUgv() && unserved(worth) > unserved(best_worth_)) return false;
    return keepIfFeasible(std::move(plan), std::move(worth));
}

void Run::offerBound(double bps_hz, BoundKind kind) {
    bound_bps_hz_ = std::min(bound_bps_hz_.value_or(kInfinity), bps_hz);
    if (kind == BoundKind::Tight) bound_is_simple_ = false;
}

bool Run::isBoundMet() const {
    // A smaller share goes on searching for a gain that is too small to matter.
    constexpr double kCloseShare = 0.005;
    // A bound of 0 says that some UGV cannot be served; the others are still worth the work.
    return best_ && bound_bps_hz_ > 0 && best_worth_.minRateBpsHz() >= *bound_bps_hz_ * (1 - kCloseShare);
}

void Run::notice(Message warning) {
    if (outer_ != nullptr) return outer_->notice(std::move(warning));
    noteWarning(notices_, std::move(warning));
    report({.is_tick = true});
}

void Run::takeOverFrom(const Run& inner) {
    if (inner.refused_ && inner.problem_.slotCount() == problem_.slotCount()) refused_ = inner.refused_;
    // Asking also records that the run was cut short, if the inner one was.
    stopped();
}

void Run::workUntil(double share_done) {
    step_from_ = step_until_;
    step_until_ = share_done;
    // A step may take the place of a longer one that was begun, such as the whole run.
    if (step_from_ > share_done) step_from_ = share_done_;
    share_done_ = step_from_;
}

bool Run::advance(double step_done) {
    // Shorter moves a progress bar more smoothly, and calls the listener more often.
    constexpr double kTickS = 0.25;
    share_done_ = std::lerp(step_from_, step_until_, step_done);
    if (seconds() - reported_s_ >= kTickS) report({.is_tick = true});
    return stopped();
}

bool Run::keepIfFeasible(Plan plan, Ledger worth) {
    for (int n = 0; n < problem_.ugvCount(); ++n) {
        for (int t = 0; t < problem_.slotCount(); ++t) {
            if (uavServing(plan.schedule, n, t) == kIdle) plan.power_w(n, t) = 0;
        }
    }
    Evaluation evaluation = evaluate(problem_, plan);
    if (!evaluation.feasible()) {
        refused_ = std::move(plan);
        return false;
    }
    best_ = std::make_shared<const Plan>(std::move(plan));
    best_ledger_ = std::move(evaluation);
    best_worth_ = std::move(worth);
    return true;
}

double Run::minRate() const {
    return best_ ? best_ledger_.minRateBpsHz() : kAbsent;
}

void Run::enter(Phase phase, int round) {
    const double now_s = seconds();
    phase_seconds_[static_cast<std::size_t>(phase_)] += now_s - phase_start_s_;
    phase_start_s_ = now_s;
    phase_ = phase;
    round_ = round;
    if (outer_ != nullptr) outer_->enter(phase, round);
}

void Run::report(Progress progress, std::optional<double> fitness) {
    progress.phase = phase_;
    progress.round = round_;
    progress.best = best_;
    progress.best_value = best_ ? problem_.objective->value(best_ledger_) : kAbsent;
    progress.bound_is_simple = bound_is_simple_;
    progress.recipe = recipe_;
    progress.notices = notices_;
    progress.share_done = share_done_;
    reported_s_ = seconds();
    progress.point = {.seconds = seconds(),
                      .min_rate_bps_hz = minRate(),
                      .fitness = fitness.value_or(kAbsent),
                      .upper_bound_bps_hz = bound_bps_hz_.value_or(kAbsent),
                      .phase = phase_,
                      .round = round_,
                      .spread_m = spreadM(progress.particles)};
    if (best_ && problem_.scenario.objective != ObjectiveKind::MinRate)
        progress.point.job_figure = Gauge(problem_.scenario).of(best_ledger_);
    progress.alternatives = alternatives_;
    progress.job_bound = job_bound_;
    if (progress.recorded) history_.push_back(progress.point);
    if (!options_.on_progress) return;
    const Stopwatch held;
    options_.on_progress(progress);
    held_s_ = held_s_ + held.seconds();
}

PlanOutcome Run::finish(const std::shared_ptr<const Problem>& problem, std::string_view algorithm) && {
    enter(phase_, round_);
    if (best_ && minRate() > bound_bps_hz_.value_or(kInfinity)) {
        // The evaluator has judged the plan, so it is kept, and the bound is what must be wrong.
        noteWarning(
            notices_,
            fmt::format(
                "internal error: the plan's {:.6f} bps/Hz is above its upper bound of {:.6f}, so no bound is "
                "given; please report this, with the scenario",
                minRate(), *bound_bps_hz_));
        bound_bps_hz_.reset();
        for (HistoryPoint& point : history_) point.upper_bound_bps_hz = kAbsent;
    }
    PlanOutcome outcome;
    outcome.cut_short = cut_short_;
    outcome.phase_seconds = phase_seconds_;
    if (best_) {
        outcome.result =
            Result{.problem = problem,
                   .plan = *best_,
                   .algorithm = std::string(algorithm),
                   .seed = options_.seed,
                   .seconds = seconds() - phase_seconds_[static_cast<std::size_t>(Phase::Tracing)] -
                              phase_seconds_[static_cast<std::size_t>(Phase::Compare)],
                   .min_rate_bps_hz = minRate(),
                   .upper_bound_bps_hz = bound_bps_hz_,
                   .history = std::move(history_),
                   .bound_is_simple = bound_is_simple_,
                   .dense_min_rate_bps_hz = dense_rate_bps_hz_,
                   .recipe = std::move(recipe_),
                   .notices = std::move(notices_),
                   .alternatives = std::move(alternatives_),
                   .job_bound = job_bound_};
    }
    return outcome;
}

}  // namespace radiowing
