#include "core/solve/run/run_gate.h"

#include <utility>

namespace radiowing {

void RunGate::pass(const Progress& progress, const std::stop_token& stop,
                   const std::function<void()>& on_held) {
    std::unique_lock lock(mutex_);
    held_for_ = reasonToHold(progress);
    if (!held_for_) return;
    lock.unlock();
    on_held();
    lock.lock();
    released_.wait(lock, stop, [this] { return !held_for_; });
    held_for_.reset();
}

std::optional<RunGate::Reason> RunGate::reasonToHold(const Progress& progress) {
    if (progress.is_tick) {
        // The tracer reports under its locks, which the window's heat map needs too.
        const bool may_hold = stage_ && progress.phase != Phase::Tracing;
        return order_ == Order::Pause && may_hold ? std::optional(Reason::Asked) : std::nullopt;
    }
    const std::pair stage(progress.phase, progress.round);
    const bool is_new_stage = std::exchange(stage_, stage) != stage;
    const bool is_better = progress.best && progress.best_value > best_value_;
    if (progress.best) best_value_ = progress.best_value;
    // The work on the bound is not meant to find plans.
    if (progress.phase != Phase::Bound)
        iterations_without_gain_ = is_better ? 0 : iterations_without_gain_ + 1;

    if (is_new_stage && (breakpoints_.on_new_stage || order_ == Order::StepStage)) return Reason::NewStage;
    if (is_better && breakpoints_.on_better_plan) return Reason::BetterPlan;
    if (progress.phase != Phase::Bound && iterations_without_gain_ == breakpoints_.stall_iterations)
        return Reason::Stall;
    if (order_ == Order::Pause || order_ == Order::StepIteration) return Reason::Asked;
    return std::nullopt;
}

void RunGate::pause() {
    const std::scoped_lock lock(mutex_);
    order_ = Order::Pause;
}

void RunGate::resume() {
    letGo(Order::Run);
}

void RunGate::step(Step step) {
    letGo(step == Step::Iteration ? Order::StepIteration : Order::StepStage);
}

void RunGate::letGo(Order order) {
    const std::scoped_lock lock(mutex_);
    order_ = order;
    held_for_.reset();
    released_.notify_all();
}

void RunGate::setBreakpoints(const Breakpoints& breakpoints) {
    const std::scoped_lock lock(mutex_);
    breakpoints_ = breakpoints;
}

std::optional<RunGate::Reason> RunGate::heldFor() const {
    const std::scoped_lock lock(mutex_);
    return held_for_;
}

}  // namespace radiowing
