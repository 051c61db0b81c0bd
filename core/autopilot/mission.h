#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// MAVLink's MAV_CMD numbers.
enum class MissionCommand { Waypoint = 16, Land = 21, TakeOff = 22, Delay = 93, ChangeSpeed = 178 };

/// The first parameter of a change of speed.
enum class SpeedKind { Air = 0, Ground = 1, Climb = 2, Descent = 3 };

/// In a parameter: leave this as it is, or do not wait for this.
inline constexpr double kUnset = -1;

struct MissionItem {
    MissionCommand command;
    /// Of a waypoint: its hold in seconds, and its acceptance radius. Of a change of speed: its kind, and the
    /// speed. Of a delay: its seconds, or kUnset and then the hour, minute and second in UTC.
    std::array<double, 4> parameters{};
    /// With its height above home; nothing for a delay or a change of speed.
    std::optional<Vec3> position{};
    /// Of a landing: where it meets the ground, above home. Autopilots find that out by touch, so no file has
    /// it.
    double ground_m = 0;

    static MissionItem waypoint(Vec3 position, double hold_s = 0) {
        return {MissionCommand::Waypoint, {hold_s}, position};
    }
    static MissionItem changeSpeed(double speed_mps, SpeedKind kind = SpeedKind::Ground) {
        return {MissionCommand::ChangeSpeed, {static_cast<double>(kind), speed_mps, kUnset}};
    }
    /// Until the clock next shows this.
    static MissionItem waitUntil(double second, double minute = kUnset, double hour = kUnset) {
        return {MissionCommand::Delay, {kUnset, hour, minute, second}};
    }
};

/// One UAV's flight, as its autopilot stores it.
using AutopilotMission = std::vector<MissionItem>;

}  // namespace radiowing
