#include "core/scenario/propulsion.h"

#include "core/base/units.h"
#include "core/scenario/wind.h"

namespace radiowing {
namespace {

// The ideal machine. The first two are its blade profile power and its induced power, both in hover.
constexpr double kHoverProfileW = 79.86;
constexpr double kHoverInducedW = 88.63;
constexpr double kRotorTipSpeedMps = 120;
/// The mean speed of the air that the rotor induces in hover.
constexpr double kInducedSpeedMps = 4.03;
constexpr double kIdealWeightN = 20;
constexpr double kFuselageDragRatio = 0.6;
constexpr double kAirDensityKgPerM3 = 1.225;
constexpr double kRotorSolidity = 0.05;
constexpr double kRotorDiscM2 = 0.503;
constexpr double kIdealDragKgPerM =
    kFuselageDragRatio * kAirDensityKgPerM3 * kRotorSolidity * kRotorDiscM2 / 2;

constexpr double kGravityMps2 = 9.81;
/// The airframes of the presets hover on 118 and 123 W for each kilogram.
constexpr double kUsualHoverWPerKg = 120;
/// The share of the battery's power that motors and propellers turn into work against drag and gravity.
constexpr double kDriveEfficiency = 0.7;

std::optional<double> ownHoverPowerW(const Scenario& scenario) {
    const AircraftSettings& aircraft = scenario.aircraft;
    if (aircraft.hover_time_s) return scenario.flight.battery_wh * 3600 / *aircraft.hover_time_s;
    if (aircraft.hover_power_w || !aircraft.mass_kg) return aircraft.hover_power_w;
    return kUsualHoverWPerKg * *aircraft.mass_kg;
}

}  // namespace

Propulsion::Propulsion(const Scenario& scenario)
    : drag_w_per_mps3_(kIdealDragKgPerM),
      climb_w_per_mps_(kIdealWeightN),
      wind_mps_(scenario.flight.wind_mps) {
    if (const std::optional<double> from_deg = scenario.flight.wind_from_deg)
        air_velocity_mps_ = windVelocityMps(scenario.flight, *from_deg);
    const std::optional<double> hover_w = ownHoverPowerW(scenario);
    if (!hover_w) return;
    const double weight_n = kGravityMps2 * scenario.aircraft.mass_kg.value_or(*hover_w / kUsualHoverWPerKg);
    floor_w_ = *hover_w;
    rotor_scale_ = *hover_w / (kHoverProfileW + kHoverInducedW);
    climb_w_per_mps_ = weight_n / kDriveEfficiency;
    // At its top airspeed the aircraft is tilted as far as it may be, and drag is weight × tan(tilt). Without
    // that speed, the drag is that of the quadcopter in ArduCopter's simulator: 15 m/s at 45 degrees.
    constexpr double kSimulatedMpsAt45Degrees = 15;
    const double tilt_rad = toRadians(scenario.autopilot.kind == AutopilotKind::Px4 ? 45 : 30);
    const std::optional<double> top_mps = scenario.aircraft.max_airspeed_mps;
    drag_w_per_mps3_ = climb_w_per_mps_ * (top_mps ? std::tan(tilt_rad) / square(*top_mps)
                                                   : 1 / square(kSimulatedMpsAt45Degrees));
}

double Propulsion::levelPowerW(double airspeed_mps) const {
    const double half_ratio = square(airspeed_mps / kInducedSpeedMps) / 2;
    const double profile_w = kHoverProfileW * (1 + 3 * square(airspeed_mps / kRotorTipSpeedMps));
    const double induced_w = kHoverInducedW * std::sqrt(std::hypot(1, half_ratio) - half_ratio);
    return std::max(rotor_scale_ * (profile_w + induced_w) + drag_w_per_mps3_ * std::pow(airspeed_mps, 3),
                    floor_w_);
}

double Propulsion::powerW(Vec3 velocity_mps) const {
    const double speed_mps = norm(velocity_mps.xy());
    double level_w = levelPowerW(speed_mps);
    if (wind_mps_ > 0 && air_velocity_mps_) {
        level_w = std::max(level_w, levelPowerW(distance(velocity_mps.xy(), *air_velocity_mps_)));
    } else if (wind_mps_ > 0) {
        // The power has one minimum, so its most lies at an end of the range of airspeeds.
        level_w = std::max(
            {level_w, levelPowerW(speed_mps + wind_mps_), levelPowerW(std::abs(speed_mps - wind_mps_))});
    }
    return level_w + climb_w_per_mps_ * std::max(velocity_mps.z, 0.0);
}

double Propulsion::leastPowerW(double top_speed_mps) const {
    // The ideal machine needs least at this speed.
    constexpr double kBestEnduranceMps = 10.2;
    return floor_w_ > 0 ? floor_w_ : levelPowerW(std::min(top_speed_mps, kBestEnduranceMps));
}

}  // namespace radiowing
