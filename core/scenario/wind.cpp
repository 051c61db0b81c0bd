#include "core/scenario/wind.h"

#include "core/base/units.h"

namespace radiowing {
namespace {

/// In the simulator, legs at the speed that this leaves kept 98% of their rate in a gusty wind of 5 m/s.
constexpr double kGustFactor = 1.1;
/// Even in still air, an aircraft needs some speed in hand to keep time.
constexpr double kAirspeedShare = 0.9;

}  // namespace

double Wind::topGroundSpeedMps(Vec2 course) const {
    // An aircraft that makes no headway at all would never end its flight.
    constexpr double kCreepingMps = 0.1;
    const double along_mps =
        std::sqrt(std::max(square(top_airspeed_mps) - square(cross(velocity_mps, course)), 0.0));
    return std::max(along_mps + dot(velocity_mps, course), kCreepingMps);
}

double topAirspeedMps(const Scenario& scenario, Autopilot autopilot) {
    // These are fitted to flights in wind. Both simulators have the same kind of airframe, but ArduCopter
    // tilts it by at most 30 degrees, and PX4 by 45.
    constexpr double kCopterAirspeedMps = 11.6;
    constexpr double kPx4AirspeedMps = 13.5;
    if (scenario.aircraft.max_airspeed_mps) return *scenario.aircraft.max_airspeed_mps;
    if (scenario.flight.wind_mps == 0) return kInfinity;
    return autopilot == Autopilot::Px4 ? kPx4AirspeedMps : kCopterAirspeedMps;
}

Vec2 windVelocityMps(const FlightSettings& flight, double from_deg) {
    return Vec2{std::sin(toRadians(from_deg)), std::cos(toRadians(from_deg))} * -flight.wind_mps;
}

Wind windFrom(const Scenario& scenario, Autopilot autopilot, double from_deg) {
    return {.velocity_mps = windVelocityMps(scenario.flight, from_deg),
            .top_airspeed_mps = topAirspeedMps(scenario, autopilot)};
}

std::optional<Wind> gustOf(const Scenario& scenario, Autopilot autopilot) {
    if (!scenario.flight.wind_from_deg) return std::nullopt;
    Wind gust = windFrom(scenario, autopilot, *scenario.flight.wind_from_deg);
    gust.velocity_mps = gust.velocity_mps * kGustFactor;
    return gust;
}

double topPlannedSpeedMps(const Scenario& scenario, Autopilot autopilot) {
    return scenario.flight.wind_from_deg ? kAirspeedShare * topAirspeedMps(scenario, autopilot)
                                         : sureSpeedMps(scenario, autopilot);
}

double sureSpeedMps(const Scenario& scenario, Autopilot autopilot) {
    const double airspeed_mps = topAirspeedMps(scenario, autopilot);
    return std::min(kAirspeedShare * airspeed_mps, airspeed_mps - kGustFactor * scenario.flight.wind_mps);
}

}  // namespace radiowing
