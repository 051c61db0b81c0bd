#pragma once

#include "core/scenario/scenario.h"

namespace radiowing {

/// The power that the scenario's aircraft draws, in the scenario's wind.
///
/// Level flight follows Zeng, Xu and Zhang, "Energy Minimization for Wireless Communication with Rotary-Wing
/// UAV" (2019). We add weight times climb rate, and a descent recovers nothing. Without an aircraft of the
/// user's, it is their ideal machine of 20 N. With one, their rotor's power is scaled to its hover, drag and
/// climbing have motor losses, and no flight needs less than a hover.
class Propulsion {
public:
    explicit Propulsion(const Scenario& scenario);

    /// For a velocity over the ground. The wind may drop or, if it has no direction, turn. So this is the
    /// most that the aircraft may need, and never less than in still air.
    double powerW(Vec3 velocity_mps) const;
    double energyWh(Vec3 velocity_mps, double time_s) const {
        return powerW(velocity_mps) * time_s / kSecondsPerHour;
    }
    double hoverWh(double time_s) const { return energyWh({}, time_s); }

    /// No level flight up to this speed needs less.
    double leastPowerW(double top_speed_mps) const;

private:
    static constexpr double kSecondsPerHour = 3600;

    double levelPowerW(double airspeed_mps) const;

    double rotor_scale_ = 1;
    double drag_w_per_mps3_;
    double climb_w_per_mps_;
    double floor_w_ = 0;
    double wind_mps_;
    /// Nothing if the wind may come from any side.
    std::optional<Vec2> air_velocity_mps_;
};

}  // namespace radiowing
