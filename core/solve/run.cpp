#include "core/solve/run.h"

#include <utility>

#include "core/plan/evaluation.h"
#include "core/solve/schedule/link_budget.h"

namespace radiowing {
namespace {
constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();
}

bool Run::stopped() const {
    if (options_.stop.stop_requested() ||
        (options_.time_limit_s && clock_.seconds() >= *options_.time_limit_s))
        cut_short_ = true;
    return cut_short_;
}

bool Run::offer(Plan plan) {
    const LinkBudget budget(problem_, plan, sendersAround(problem_, plan.schedule, 0));
    budget.dropWeakLinks(plan.schedule);
    return (!best_ || isFairer(budget.ugvRates(plan.schedule), best_rates_)) &&
           keepIfFeasible(std::move(plan));
}

bool Run::insist(Plan plan) {
    LinkBudget(problem_, plan, sendersAround(problem_, plan.schedule, 0)).dropWeakLinks(plan.schedule);
    return keepIfFeasible(std::move(plan));
}

bool Run::keepIfFeasible(Plan plan) {
    for (int n = 0; n < problem_.ugvCount(); ++n) {
        for (int t = 0; t < problem_.slotCount(); ++t) {
            if (uavServing(plan.schedule, n, t) == kIdle) plan.power_w(n, t) = 0;
        }
    }
    Evaluation evaluation = evaluate(problem_, plan);
    if (!evaluation.feasible()) return false;
    best_ = std::make_shared<const Plan>(std::move(plan));
    best_rates_ = std::move(evaluation.ugv_rate_bps_hz);
    return true;
}

double Run::minRate() const {
    return best_ ? std::ranges::min(best_rates_) : kAbsent;
}

void Run::enter(Stage stage, int round) {
    const double now_s = clock_.seconds();
    stage_seconds_[static_cast<std::size_t>(stage_)] += now_s - std::exchange(stage_start_s_, now_s);
    stage_ = stage;
    round_ = round;
}

void Run::report(Progress progress, std::optional<double> fitness) {
    progress.stage = stage_;
    progress.round = round_;
    progress.best = best_;
    progress.point = {clock_.seconds(), minRate(), fitness.value_or(kAbsent),
                      bound_bps_hz_.value_or(kAbsent)};
    if (progress.recorded) history_.push_back(progress.point);
    if (options_.on_progress) options_.on_progress(progress);
}

PlanOutcome Run::finish(const std::shared_ptr<const Problem>& problem, std::string_view algorithm) && {
    enter(stage_, round_);
    PlanOutcome outcome;
    outcome.cut_short = cut_short_;
    outcome.stage_seconds = stage_seconds_;
    if (best_) {
        outcome.result = Result{problem,          *best_,    std::string(algorithm), options_.seed,
                                clock_.seconds(), minRate(), bound_bps_hz_,          std::move(history_)};
    }
    return outcome;
}

}  // namespace radiowing
