#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>

#include "core/solve/run/progress.h"

namespace radiowing {

struct Breakpoints {
    /// At the first iteration of each phase, and of each round.
    bool on_new_stage = false;
    bool on_better_plan = false;
    /// After this many iterations without a better plan.
    std::optional<int> stall_iterations{};
};

/// Holds a planner between two of its iterations, as a debugger holds a program. The planner only waits, so
/// it finds the plan that it would have found anyway.
///
/// Threads: the planner's thread calls pass(), and any other thread the rest.
class RunGate {
public:
    enum class Step { Iteration, Stage };
    enum class Reason { Asked, NewStage, BetterPlan, Stall };

    /// For PlanOptions::on_progress. If there is a reason to hold, it calls `on_held`, and waits until the
    /// run is let go or stopped.
    void pass(const Progress& progress, const std::stop_token& stop, const std::function<void()>& on_held);

    /// The run is held at its next report. That may be within a long iteration.
    void pause();
    void resume();
    /// Lets the run go as far as its next iteration, or the first of its next stage.
    void step(Step step);
    void setBreakpoints(const Breakpoints& breakpoints);

    /// Nothing unless the planner is waiting here.
    std::optional<Reason> heldFor() const;

private:
    enum class Order { Run, Pause, StepIteration, StepStage };

    void letGo(Order order);
    std::optional<Reason> reasonToHold(const Progress& progress);

    mutable std::mutex mutex_;
    std::condition_variable_any released_;
    Order order_ = Order::Run;
    Breakpoints breakpoints_;
    std::optional<Reason> held_for_;

    /// Of the last iteration.
    std::optional<std::pair<Phase, int>> stage_;
    double best_value_ = -kInfinity;
    int iterations_without_gain_ = 0;
};

}  // namespace radiowing
