#pragma once

// Motion along a straight line under limits on acceleration and jerk: the speed changes in S-shaped curves.

#include <vector>

namespace radiowing {

struct CurveLimits {
    double accel_mps2;
    double jerk_mps3;
    /// Added to each rise and fall of the acceleration, since the jerk itself takes time to build up.
    double easing_s;
};

/// From one speed to another. The acceleration rises for `ramp_s`, stays, and falls for `ramp_s`.
struct SpeedChange {
    SpeedChange(double from_mps, double to_mps, const CurveLimits& limits);
    static SpeedChange cruise(double speed_mps, double length_m);

    /// As far towards `to_mps` as it gets within `room_m`.
    static SpeedChange within(double room_m, double from_mps, double to_mps, const CurveLimits& limits);

    double lengthM() const { return (from_mps + to_mps) / 2 * duration_s; }
    double coveredM(double time_s) const;

    double from_mps;
    double to_mps;
    double ramp_s = 0;
    double duration_s = 0;
};

/// Changes of speed, one after another.
struct SCurve {
    double durationS() const;
    double coveredM(double time_s) const;

    std::vector<SpeedChange> phases;
};

}  // namespace radiowing
