#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// MAVLink's MAV_CMD numbers.
enum class MissionCommand { Waypoint = 16, Land = 21, TakeOff = 22, Delay = 93, ChangeSpeed = 178 };

/// The first parameter of a change of speed.
enum class SpeedKind { Air = 0, Ground = 1, Climb = 2, Descent = 3 };

/// As a parameter, this means "no change" or "do not wait for this".
inline constexpr double kUnset = -1;

struct MissionItem {
    MissionCommand command;
    /// MAVLink's first four parameters. Their meaning depends on the command:
    /// - Waypoint: the hold in seconds, and the acceptance radius.
    /// - ChangeSpeed: the SpeedKind, and the speed.
    /// - Delay: the duration in seconds; or kUnset, followed by the hour, minute and second in UTC.
    std::array<double, 4> parameters{};
    /// Its z is the height above home. A delay or a change of speed has no position.
    std::optional<Vec3> position{};
    /// For a landing, the height of the ground above home. Mission files do not store it, because an
    /// autopilot detects the ground on touching it.
    double ground_m = 0;

    static MissionItem waypoint(Vec3 position, double hold_s = 0) {
        return {.command = MissionCommand::Waypoint, .parameters = {hold_s}, .position = position};
    }
    static MissionItem takeOff(Vec3 position) {
        return {.command = MissionCommand::TakeOff, .position = position};
    }
    static MissionItem land(Vec3 position) { return {.command = MissionCommand::Land, .position = position}; }
    static MissionItem changeSpeed(double speed_mps, SpeedKind kind = SpeedKind::Ground) {
        return {.command = MissionCommand::ChangeSpeed,
                .parameters = {static_cast<double>(kind), speed_mps, kUnset}};
    }
    static MissionItem delay(double duration_s) {
        return {.command = MissionCommand::Delay, .parameters = {duration_s, kUnset, kUnset, kUnset}};
    }
    /// Waits until the clock next shows this time.
    static MissionItem waitUntil(double second, double minute = kUnset, double hour = kUnset) {
        return {.command = MissionCommand::Delay, .parameters = {kUnset, hour, minute, second}};
    }
};

/// A delay until the time of day of `start_s` seconds since 1970, or else until the next full minute.
inline MissionItem waitForStart(std::optional<double> start_s) {
    if (!start_s) return MissionItem::waitUntil(0);
    const std::int64_t second = std::llround(*start_s);
    const auto field = [](std::int64_t value) { return static_cast<double>(value); };
    return MissionItem::waitUntil(field(second % 60), field(second / 60 % 60), field(second / 3600 % 24));
}

/// One vehicle's mission, as its autopilot stores it.
using AutopilotMission = std::vector<MissionItem>;

/// Where it takes off. The mission must have an item with a position.
inline Vec2 homeOf(const AutopilotMission& mission) {
    return std::ranges::find_if(mission, [](const MissionItem& item) { return item.position.has_value(); })
        ->position.value()
        .xy();
}

}  // namespace radiowing
