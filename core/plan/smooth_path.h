#pragma once

// The curve for a controller that follows position, velocity and acceleration: a quadratic B-spline with a
// path's waypoints as its control points. Its velocity and acceleration are the plan's own, where a curve
// through the waypoints would need several times the acceleration. It passes each waypoint by an eighth of
// the change of leg there, and leaves rest half a slot before the first.

#include "core/plan/rules.h"

namespace radiowing {

struct Motion {
    Vec3 position;
    Vec3 velocity_mps;
    Vec3 acceleration_mps2;

    Motion after(double elapsed_s) const {
        return {position + velocity_mps * elapsed_s + acceleration_mps2 * (square(elapsed_s) / 2),
                velocity_mps + acceleration_mps2 * elapsed_s, acceleration_mps2};
    }
};

class SmoothPath {
public:
    SmoothPath(std::span<const Vec3> waypoints, double slot_s) : waypoints_(waypoints), slot_s_(slot_s) {}

    /// Of the plan's first slot, in the curve's own time.
    double leadS() const { return slot_s_ / 2; }
    double durationS() const { return countOf(waypoints_) * slot_s_; }

    /// The curve has one parabola for each slot. This is where that begins.
    Motion piece(int slot) const {
        const Vec3 before = legFrom(waypoints_, slot - 1);
        return {waypoints_[slot] - before * 0.5, before * (1 / slot_s_),
                (legFrom(waypoints_, slot) - before) * (1 / square(slot_s_))};
    }

    /// From 0 on. After the end it stays at rest.
    Motion at(double time_s) const {
        // A time that is a whole number of slots begins a piece, whatever its rounding.
        const auto slot = static_cast<int>(time_s / slot_s_ + 1e-9);
        if (slot >= countOf(waypoints_)) return {waypoints_.back(), {}, {}};
        return piece(slot).after(time_s - slot * slot_s_);
    }

private:
    std::span<const Vec3> waypoints_;
    double slot_s_;
};

}  // namespace radiowing
