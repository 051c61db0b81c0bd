#pragma once

#include "core/scenario/scenario.h"

namespace radiowing {

/// A steady wind, as one aircraft meets it. Each `course` is a unit vector over the ground.
struct Wind {
    /// The way that the air moves.
    Vec2 velocity_mps{};
    double top_airspeed_mps = kInfinity;

    /// The highest speed over the ground, from the wind triangle.
    double topGroundSpeedMps(Vec2 course) const;
    /// The part of the wind that is against the aircraft, as a share of its top airspeed. It is 0 with the
    /// wind behind.
    double headwindShare(Vec2 course) const {
        return std::max(-dot(velocity_mps, course), 0.0) / top_airspeed_mps;
    }
};

/// aircraft.max_airspeed_mps. Without it there is no limit in still air, and in wind the limit is that of the
/// aircraft in the autopilot's simulator.
double topAirspeedMps(const Scenario& scenario, Autopilot autopilot);

/// The velocity of the air in a wind of flight.wind_mps from this side.
Vec2 windVelocityMps(const FlightSettings& flight, double from_deg);
Wind windFrom(const Scenario& scenario, Autopilot autopilot, double from_deg);

// A mission is planned for a little more than the steady wind, because of gusts.

/// That wind, if the scenario gives its direction.
std::optional<Wind> gustOf(const Scenario& scenario, Autopilot autopilot);
/// The highest ground speed that the aircraft is sure to reach. If the wind has a direction, gustOf() limits
/// each leg further.
double topPlannedSpeedMps(const Scenario& scenario, Autopilot autopilot);
/// The same on the worst course.
double sureSpeedMps(const Scenario& scenario, Autopilot autopilot);

}  // namespace radiowing
