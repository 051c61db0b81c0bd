#include "core/mission/autopilot_parameters.h"

#include "core/mission/geofence.h"

namespace radiowing {
namespace {

using AutopilotParameters = std::vector<AutopilotParameter>;

AutopilotParameter integerParameter(std::string_view name, int value) {
    return {.name = name, .value = 1.0 * value, .is_integer = true};
}

AutopilotParameters copterParameters(bool is_in_metres, const UavMission& mission, double return_m,
                                     double ceiling_m, double margin_m) {
    // Bits of FENCE_TYPE. The factory's also has a circle of 300 m.
    constexpr int kFenceCeiling = 1;
    constexpr int kFencePolygons = 4;
    // Bits of AUTO_OPTIONS. Without the second, it stays on the ground until the throttle is raised.
    constexpr int kArmsInAuto = 1;
    constexpr int kTakesOffWithoutThrottle = 2;
    const auto length = [&](std::string_view in_cm, std::string_view in_m, double value_m) {
        return is_in_metres ? AutopilotParameter{.name = in_m, .value = value_m}
                            : AutopilotParameter{.name = in_cm, .value = std::round(100 * value_m)};
    };
    const Tuning& tuning = mission.tuning;
    AutopilotParameters parameters{
        length("RTL_ALT", "RTL_ALT_M", return_m),
        integerParameter("RTL_ALT_TYPE", 0),
        // A cone would let it return lower from near home.
        {.name = "RTL_CONE_SLOPE", .value = 0},
        integerParameter("FENCE_ENABLE", 1),
        integerParameter("FENCE_TYPE", kFenceCeiling + kFencePolygons),
        integerParameter("FENCE_ACTION", 1),
        {.name = "FENCE_ALT_MAX", .value = ceiling_m},
        {.name = "FENCE_MARGIN", .value = std::max(margin_m, 1.0)},
        integerParameter("AUTO_OPTIONS", kArmsInAuto + kTakesOffWithoutThrottle),
        integerParameter("MIS_RESTART", 0),
        length("WPNAV_SPEED", "WP_SPD", tuning.cruise_mps),
        length("WPNAV_SPEED_UP", "WP_SPD_UP", tuning.climb_mps),
        length("WPNAV_SPEED_DN", "WP_SPD_DN", tuning.descent_mps),
        length("WPNAV_ACCEL", "WP_ACC", tuning.accel_mps2),
        length("WPNAV_ACCEL_Z", "WP_ACC_Z", tuning.climb_accel_mps2),
        length("WPNAV_RADIUS", "WP_RADIUS_M", tuning.radius_m),
        {.name = is_in_metres ? "WP_JERK" : "WPNAV_JERK", .value = tuning.jerk_mps3},
        length("LAND_SPEED", "LAND_SPD_MS", std::min(kCopterLandingMps, tuning.descent_mps)),
        length("LAND_ALT_LOW", "LAND_ALT_LOW_M", kCopterSlowBelowM)};
    // It waits on the ground for its time, and would otherwise disarm after 10 s.
    if (mission.take_off_s) parameters.push_back(integerParameter("DISARM_DELAY", 0));
    return parameters;
}

AutopilotParameters px4Parameters(const Tuning& tuning, double return_m, double ceiling_m) {
    // The values of GF_ACTION and NAV_RCL_ACT that mean a return.
    constexpr int kFenceReturns = 3;
    constexpr int kLostLinkReturns = 2;
    const Tuning factory = tuningOf(Autopilot::Px4);
    return {{.name = "RTL_RETURN_ALT", .value = return_m},
            // A cone would let it return lower from near home.
            integerParameter("RTL_CONE_ANG", 0),
            integerParameter("RTL_TYPE", 0),
            integerParameter("NAV_RCL_ACT", kLostLinkReturns),
            integerParameter("GF_ACTION", kFenceReturns),
            {.name = "GF_MAX_VER_DIST", .value = ceiling_m},
            {.name = "MPC_XY_VEL_MAX", .value = tuning.max_speed_mps},
            {.name = "MPC_XY_CRUISE", .value = tuning.cruise_mps},
            {.name = "MPC_ACC_HOR", .value = tuning.accel_mps2},
            {.name = "MPC_JERK_AUTO", .value = tuning.jerk_mps3},
            {.name = "MPC_Z_VEL_MAX_UP", .value = std::max(tuning.climb_mps, factory.climb_mps)},
            {.name = "MPC_Z_VEL_MAX_DN", .value = std::max(tuning.descent_mps, factory.descent_mps)},
            {.name = "MPC_Z_V_AUTO_UP", .value = tuning.climb_mps},
            {.name = "MPC_Z_V_AUTO_DN", .value = tuning.descent_mps},
            {.name = "MPC_TKO_SPEED", .value = std::min(kPx4TakeOffMps, tuning.climb_mps)},
            {.name = "MPC_LAND_SPEED", .value = std::min(kPx4LandingMps, tuning.descent_mps)},
            {.name = "MPC_ACC_UP_MAX", .value = tuning.climb_accel_mps2},
            {.name = "MPC_ACC_DOWN_MAX", .value = tuning.descent_accel_mps2},
            {.name = "NAV_ACC_RAD", .value = tuning.radius_m}};
}

}  // namespace

double fenceCeilingM(std::span<const UavMission> missions, double return_altitude_m) {
    // ArduCopter keeps a return under the ceiling of its fence, so that must be higher.
    double highest_m = return_altitude_m;
    for (const UavMission& mission : missions) {
        for (const MissionItem& item : mission.items)
            highest_m = std::max(highest_m, item.position.value_or(Vec3{}).z);
    }
    return std::ceil(highest_m + kFenceRoomM);
}

AutopilotParameters parametersFor(Firmware firmware, std::span<const UavMission> missions,
                                  double return_altitude_m, const FlightSettings& flight) {
    const double ceiling_m = fenceCeilingM(missions, return_altitude_m);
    if (firmware == Firmware::Px4)
        return px4Parameters(missions.front().tuning, return_altitude_m, ceiling_m);
    return copterParameters(firmware == Firmware::Copter47, missions.front(), return_altitude_m, ceiling_m,
                            fenceMarginM(flight));
}

}  // namespace radiowing
