#include "core/plan/admissible_state.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/plan/flight_review.h"
#include "core/plan/rules.h"

namespace radiowing {
namespace {

constexpr double kMostStrayM = 5;

/// Low down near its pad, a UAV is taking off or landing.
std::optional<Vec3> ontoVerticalOfPad(const Scenario& scenario, int uav, Vec3 position) {
    const std::optional<Vec2>& pad = scenario.uavs[uav].pad;
    const double height_m = scenario.terrain.heightOf(position);
    if (!pad || distance(position.xy(), *pad) > kMostStrayM || height_m >= scenario.flight.min_altitude_m)
        return std::nullopt;
    if (isOverPad(scenario, uav, position) && height_m >= -kRuleTolerance) return position;
    return scenario.terrain.above(*pad, height_m < kLoggedGroundM ? 0 : height_m);
}

Vec3 clearOfObstacles(const Problem& problem, int uav, Vec3 position) {
    constexpr double kRoomM = 0.05;
    // Leaving one obstacle may lead towards another.
    constexpr int kPushes = 8;
    const double clearance_m = problem.limits.clearance_m;
    for (int push = 0; push < kPushes; ++push) {
        if (depthInVolumeM(problem, uav, position) < -kRuleTolerance)
            position = problem.limits.volume.clamp(position);
        const ObstacleApproach near = nearestToLeg(problem, uav, position, position, clearance_m);
        if (near.distance_m >= clearance_m - kRuleTolerance) return position;
        if (near.distance_m <= 0) break;
        position += unit(near.on_leg - near.on_solid) * (clearance_m + kRoomM - near.distance_m);
    }
    const int obstacle = nearestToLeg(problem, uav, position, position, clearance_m + kMostStrayM).obstacle;
    throw InputError(
        fmt::format("at that moment {} is in {} or too near to it, so no plan from there keeps the rules",
                    problem.scenario.uavs[uav].name, obstacleName(problem.scenario, obstacle)));
}

}  // namespace

void makeAdmissible(const Problem& problem, int uav, State::OfUav& state, Report& notices) {
    const Scenario& scenario = problem.scenario;
    const std::string& name = scenario.uavs[uav].name;
    const Vec3 given = state.position.value();
    const Vec3 given_mps = state.velocity_mps;
    const std::optional<Vec3> over_pad = ontoVerticalOfPad(scenario, uav, given);
    const Vec3 position = over_pad ? *over_pad : clearOfObstacles(problem, uav, given);
    if (distance(position, given) > kMostStrayM + problem.limits.clearance_m)
        throw InputError(
            fmt::format("at that moment {} is {:.0f} m outside the area or the altitude band, so no plan "
                        "from there keeps the rules",
                        name, distance(position, given)));
    state.position = position;

    Vec3& velocity_mps = state.velocity_mps;
    if (over_pad && position != given)
        velocity_mps = {0, 0, isOnGround(scenario, uav, position) ? 0 : velocity_mps.z};
    const double most_climb_mps = scenario.flight.max_climb_mps.value_or(kInfinity) + kRuleTolerance;
    velocity_mps.z = std::clamp(velocity_mps.z, -most_climb_mps, most_climb_mps);
    if (norm(velocity_mps) > scenario.flight.max_speed_mps + kRuleTolerance)
        velocity_mps = unit(velocity_mps) * scenario.flight.max_speed_mps;

    // Less than this would be lost when the message rounds it.
    constexpr double kNoticeable = 0.05;
    if (distance(position, given) > kNoticeable || distance(velocity_mps, given_mps) > kNoticeable)
        noteWarning(notices, fmt::format("{} is outside the limits at that moment, so the plan begins {:.1f} "
                                         "m and {:.1f} m/s from its state",
                                         name, distance(position, given), distance(velocity_mps, given_mps)));
}

}  // namespace radiowing
