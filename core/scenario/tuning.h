#pragma once

#include "core/scenario/settings.h"

namespace radiowing {

/// Where the ground under an end of a mission is not open, a level transit leg at this speed joins that end
/// to the nearest ground that is. A higher speed shortens the transit, but needs more room to brake.
inline constexpr double kTransitMps = 3;
/// A longer transit finds ground on more crowded sites, and makes a failing search slower.
inline constexpr int kFarthestOpenGroundM = 150;

/// ArduCopter lands at LAND_SPEED below the height LAND_ALT_LOW.
inline constexpr double kCopterLandingMps = 0.5;
inline constexpr double kCopterSlowBelowM = 10;
/// MPC_TKO_SPEED and MPC_LAND_SPEED.
inline constexpr double kPx4TakeOffMps = 1.5;
inline constexpr double kPx4LandingMps = 0.7;

/// An autopilot with its limits. docs/autopilots.md names the autopilot's own parameter for each.
struct Tuning {
    Autopilot autopilot;
    /// The speed that it flies until a mission sets another.
    double cruise_mps;
    /// The highest speed that a mission can set.
    double max_speed_mps;
    double accel_mps2;
    double jerk_mps3;
    double climb_mps;
    double descent_mps;
    double climb_accel_mps2;
    double descent_accel_mps2;
    /// A waypoint counts as reached within this distance.
    double radius_m;
};

/// As options, presets and files spell it.
std::string_view nameOf(Autopilot autopilot);
/// As people write it, for messages.
std::string_view titleOf(Autopilot autopilot);

/// Nothing if plans are to have a waypoint in every slot.
std::optional<Autopilot> plannedAutopilot(const AutopilotSettings& settings);

/// The autopilot's factory limits, overridden by any that `settings` gives. Settings that are meant for the
/// other autopilot are ignored.
Tuning tuningOf(Autopilot autopilot, const AutopilotSettings& settings = {});

}  // namespace radiowing
