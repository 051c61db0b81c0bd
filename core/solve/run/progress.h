#pragma once

// What a run tells its caller while it works.

#include <array>
#include <span>
#include <string_view>

#include "core/plan/result.h"
#include "core/solve/run/particle.h"

namespace radiowing {

/// One iteration of a run. The pointers and the views are valid only during the callback.
struct Progress {
    Phase phase = Phase::FirstFlight;
    int round = 0;
    int iteration = 0;
    /// The paths that the phase is working on: an SCA iterate, or the fittest particle.
    const Paths* leader = nullptr;
    const Paths* warm_start = nullptr;
    /// The links that stay as they are while a swarm searches.
    const Schedule* frozen_schedule = nullptr;
    std::span<const Particle> particles{};
    /// In a particle swarm, one of each for each particle.
    std::span<const Paths> velocities{};
    std::span<const Particle> own_bests{};
    /// While links are scheduled by SCA: see sca::Shares.
    const Table<double>* shares = nullptr;
    /// The best feasible plan so far, if there is one.
    std::shared_ptr<const Plan> best{};
    /// That plan's value by the problem's objective.
    double best_value = 0;
    HistoryPoint point{};
    /// Whether `point` joins the result's history.
    bool recorded = false;
    /// Whether it only tells how far a long step has got, and is no iteration.
    bool is_tick = false;
    bool bound_is_simple = true;
    /// Roughly how much of the whole run is done, from 0 to 1.
    double share_done = 0;
    /// As the result will have them, so far.
    std::string_view recipe{};
    std::span<const Notice> notices{};
    std::span<const Alternative> alternatives{};
    std::optional<double> job_bound{};

    /// At the pace so far; nothing until that means something.
    std::optional<double> secondsLeft() const {
        // An earlier estimate would come sooner, and jump about more.
        constexpr double kLeastElapsedS = 1;
        constexpr double kLeastShareDone = 0.03;
        if (point.seconds < kLeastElapsedS || share_done < kLeastShareDone) return std::nullopt;
        return point.seconds * (1 - share_done) / share_done;
    }
};

}  // namespace radiowing
