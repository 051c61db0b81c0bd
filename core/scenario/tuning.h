#pragma once

#include "core/scenario/settings.h"

namespace radiowing {

/// An autopilot with its limits. docs/autopilots.md names the autopilot's own parameter for each.
struct Tuning {
    Autopilot autopilot;
    /// Until a mission sets another speed.
    double cruise_mps;
    /// A mission cannot set more.
    double max_speed_mps;
    double accel_mps2;
    double jerk_mps3;
    double climb_mps;
    double descent_mps;
    double climb_accel_mps2;
    double descent_accel_mps2;
    /// Within this of a waypoint, it counts as reached.
    double radius_m;
};

/// As options, presets and files spell it.
std::string_view nameOf(Autopilot autopilot);
/// As people write it, for messages.
std::string_view titleOf(Autopilot autopilot);

/// Nothing if plans are to have a waypoint in every slot.
std::optional<Autopilot> plannedAutopilot(const AutopilotSettings& settings);

/// The factory's limits, and over them those of `settings`, unless these belong to the other autopilot.
Tuning tuningOf(Autopilot autopilot, const AutopilotSettings& settings = {});

}  // namespace radiowing
