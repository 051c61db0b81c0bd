#include "core/scenario/tuning.h"

#include "core/base/units.h"

namespace radiowing {
namespace {

/// ArduCopter 4.6.
constexpr Tuning kCopterFactory{.autopilot = Autopilot::ArduPilot,
                                .cruise_mps = 10,
                                .max_speed_mps = kInfinity,
                                .accel_mps2 = 2.5,
                                .jerk_mps3 = 1,
                                .climb_mps = 2.5,
                                .descent_mps = 1.5,
                                .climb_accel_mps2 = 1,
                                .descent_accel_mps2 = 1,
                                .radius_m = 2};

/// PX4 1.15, on a multicopter.
constexpr Tuning kPx4Factory{.autopilot = Autopilot::Px4,
                             .cruise_mps = 5,
                             .max_speed_mps = 12,
                             .accel_mps2 = 3,
                             .jerk_mps3 = 4,
                             .climb_mps = 3,
                             .descent_mps = 1.5,
                             .climb_accel_mps2 = 4,
                             .descent_accel_mps2 = 3,
                             .radius_m = 2};

}  // namespace

std::string_view nameOf(Autopilot autopilot) {
    return kAutopilotNames[static_cast<std::size_t>(autopilot)];
}

std::string_view titleOf(Autopilot autopilot) {
    return autopilot == Autopilot::Px4 ? "PX4" : "ArduCopter";
}

std::optional<Autopilot> plannedAutopilot(const AutopilotSettings& settings) {
    if (settings.kind == AutopilotKind::None) return std::nullopt;
    return settings.kind == AutopilotKind::Px4 ? Autopilot::Px4 : Autopilot::ArduPilot;
}

Tuning tuningOf(Autopilot autopilot, const AutopilotSettings& settings) {
    const Tuning& factory = autopilot == Autopilot::Px4 ? kPx4Factory : kCopterFactory;
    if (plannedAutopilot(settings).value_or(autopilot) != autopilot) return factory;
    const double max_speed_mps = settings.max_speed_mps.value_or(factory.max_speed_mps);
    return {.autopilot = autopilot,
            .cruise_mps = std::fmin(settings.cruise_mps.value_or(factory.cruise_mps), max_speed_mps),
            .max_speed_mps = max_speed_mps,
            .accel_mps2 = settings.accel_mps2.value_or(factory.accel_mps2),
            .jerk_mps3 = settings.jerk_mps3.value_or(factory.jerk_mps3),
            .climb_mps = settings.climb_mps.value_or(factory.climb_mps),
            .descent_mps = settings.descent_mps.value_or(factory.descent_mps),
            .climb_accel_mps2 = settings.vertical_accel_mps2.value_or(factory.climb_accel_mps2),
            .descent_accel_mps2 = settings.vertical_accel_mps2.value_or(factory.descent_accel_mps2),
            .radius_m = settings.radius_m.value_or(factory.radius_m)};
}

}  // namespace radiowing
