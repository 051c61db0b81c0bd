#pragma once

#include <array>
#include <string_view>

#include "core/plan/problem.h"

namespace radiowing {

enum class Rule {
    Endpoints,
    Volume,
    Speed,
    Climb,
    Acceleration,
    Turn,
    Clearance,
    Separation,
    Matching,
    Power,
    MinRate,
    Battery,
    Wait,
    Ground,
    Sight
};

struct RuleInfo {
    std::string_view key;
    std::string_view label;
    /// The key of the parameter that sets its limit; empty if no single one does.
    std::string_view parameter;
    std::string_view unit;
    /// Completes "UAV 1 ... in slot 3".
    std::string_view breach;
    bool is_about_motion = false;
    bool about_ugv = false;
};

/// In the order of Rule.
inline constexpr std::array<RuleInfo, 15> kRules{{
    {.key = "endpoints",
     .label = "Start and end",
     .parameter = "",
     .unit = "m",
     .breach = "misses its fixed start or end",
     .is_about_motion = true},
    {.key = "volume",
     .label = "Area and altitudes",
     .parameter = "",
     .unit = "m",
     .breach = "leaves the area or the altitude band",
     .is_about_motion = true},
    {.key = "speed",
     .label = "Speed",
     .parameter = "flight.max_speed_mps",
     .unit = "m/s",
     .breach = "flies too fast",
     .is_about_motion = true},
    {.key = "climb",
     .label = "Climb",
     .parameter = "flight.max_climb_mps",
     .unit = "m/s",
     .breach = "climbs or sinks too fast",
     .is_about_motion = true},
    {.key = "acceleration",
     .label = "Acceleration",
     .parameter = "flight.max_accel_mps2",
     .unit = "m/s²",
     .breach = "accelerates too hard",
     .is_about_motion = true},
    {.key = "turn",
     .label = "Turn",
     .parameter = "flight.max_turn_deg",
     .unit = "deg",
     .breach = "turns too sharply",
     .is_about_motion = true},
    {.key = "clearance",
     .label = "Clearance",
     .parameter = "flight.clearance_m",
     .unit = "m",
     .breach = "is too close to",
     .is_about_motion = true},
    {.key = "separation",
     .label = "Separation of UAVs",
     .parameter = "flight.min_separation_m",
     .unit = "m",
     .breach = "is too close to",
     .is_about_motion = true},
    {.key = "matching",
     .label = "One UAV to a UGV",
     .parameter = "",
     .unit = "links",
     .breach = "is served by more than one UAV",
     .about_ugv = true},
    {.key = "power",
     .label = "Transmit power",
     .parameter = "radio.max_power_w",
     .unit = "W",
     .breach = "has its power out of range",
     .about_ugv = true},
    {.key = "min_rate",
     .label = "Min link rate",
     .parameter = "radio.min_rate_bps_hz",
     .unit = "bps/Hz",
     .breach = "has a link below the minimum rate"},
    {.key = "battery",
     .label = "Battery",
     .parameter = "flight.battery_wh",
     .unit = "Wh",
     .breach = "has eaten into its reserve"},
    {.key = "wait",
     .label = "Longest wait",
     .parameter = "radio.max_wait_s",
     .unit = "s",
     .breach = "has waited too long for a link",
     .about_ugv = true},
    {.key = "ground",
     .label = "No links from the ground",
     .parameter = "",
     .unit = "links",
     .breach = "serves a UGV from the ground"},
    {.key = "sight",
     .label = "Pilot's sight",
     .parameter = "flight.pilot_sight",
     .unit = "m",
     .breach = "is hidden from its pad"},
}};

inline const RuleInfo& infoOf(Rule rule) {
    return kRules[static_cast<std::size_t>(rule)];
}

/// Whether the rule limits where and how a UAV moves. The others concern its links, its battery or its
/// pilot.
inline bool isAboutMotion(Rule rule) {
    return infoOf(rule).is_about_motion;
}

/// By how much one vehicle meets one rule in one slot, or on the leg that starts there.
struct Margin {
    Rule rule;
    int vehicle;
    int slot;
    /// In the rule's unit; negative when it is broken.
    double value;
    /// The obstacle or the other UAV, for clearance and separation.
    int other = -1;

    bool broken() const { return value < -kRuleTolerance || std::isnan(value); }
};

/// The angle between consecutive legs; 0 if either is a hover.
inline double turnRad(Vec3 before, Vec3 after) {
    if (std::min(norm(before), norm(after)) < kHoverM) return 0;
    return std::atan2(norm(cross(before, after)), dot(before, after));
}

/// The shortest vector from UAV `b` to UAV `a` while both fly the leg that starts in `slot`.
inline Vec3 nearestOffset(const Paths& paths, int a, int b, int slot) {
    return nearestOnSegment(Vec3{}, paths(a, slot) - paths(b, slot), paths(a, slot + 1) - paths(b, slot + 1));
}

/// The leg that starts in `slot`; at rest before the first slot and after the last.
inline Vec3 legFrom(std::span<const Vec3> path, int slot) {
    return slot < 0 || slot + 1 >= countOf(path) ? Vec3{} : path[slot + 1] - path[slot];
}

/// As Airspace::depth(), but over its pad a UAV may go down to the ground.
inline double depthInVolumeM(const Problem& problem, int uav, Vec3 point) {
    const Airspace& volume = problem.limits.volume;
    if (!isOverPad(problem.scenario, uav, point)) return volume.depth(point);
    const Vec3 lifted = atHeight(point.xy(), std::max(point.z, volume.pointAt(point.xy(), 0).z));
    return std::min(volume.depth(lifted), problem.scenario.terrain.heightOf(point));
}

/// The nearest obstacle to a leg. Over a UAV's pad, the ground is none.
inline ObstacleApproach nearestToLeg(const Problem& problem, int uav, Vec3 from, Vec3 to, double within_m) {
    const bool is_over_pad = isOverPad(problem.scenario, uav, from) && isOverPad(problem.scenario, uav, to);
    return is_over_pad ? problem.obstacles.nearestSolid(from, to, within_m)
                       : problem.obstacles.nearest(from, to, within_m);
}

/// Whether the separation applies to two UAVs on the leg that starts in `slot`.
inline bool areBothFlying(const Scenario& scenario, const Paths& paths, int a, int b, int slot) {
    return !isParked(scenario, a, paths.row(a), slot) && !isParked(scenario, b, paths.row(b), slot);
}

/// Calls visit(Margin) for every flight rule of UAV `m`, which is in the state `start` in slot `first`.
/// Separation is checked only against UAVs with a lower index, so that each pair is checked once. Obstacles
/// more than `look_beyond_m` outside the clearance are not reported.
template <class Visit>
void forEachFlightMarginFrom(int first, const State::OfUav& start, const Problem& problem, const Paths& paths,
                             int m, double look_beyond_m, Visit visit) {
    const FlightLimits& limits = problem.limits;
    const double slot_s = problem.scenario.slot_s;
    const std::span<const Vec3> path = paths.row(m);
    const int last = countOf(path) - 1;
    const Uav& uav = problem.scenario.uavs[m];
    const auto report = [&](Rule rule, int slot, double value, int other = -1) {
        visit(Margin{.rule = rule, .vehicle = m, .slot = slot, .value = value, .other = other});
    };
    if (start.position) report(Rule::Endpoints, first, -distance(*start.position, path[first]));
    if (uav.end) report(Rule::Endpoints, last, -distance(*uav.end, path.back()));
    for (const Pin& pin : problem.pins) {
        if (pin.uav == m) report(Rule::Endpoints, pin.slot, -distance(pin.position, path[pin.slot]));
    }
    for (const int t : {0, last}) {
        if (!uav.pad || t < first) continue;
        const bool is_home =
            isOverPad(problem.scenario, m, path[t]) && isOnGround(problem.scenario, m, path[t]);
        report(Rule::Endpoints, t, is_home ? 0 : -distance(padOf(problem.scenario, m).value(), path[t]));
    }

    for (int t = first; t <= last; ++t) {
        const Vec3 before = t == first ? start.velocity_mps * slot_s : legFrom(path, t - 1);
        const Vec3 leg = legFrom(path, t);
        report(Rule::Volume, t, depthInVolumeM(problem, m, path[t]));
        if (limits.leg_change_m < kInfinity) {
            report(Rule::Acceleration, t, (limits.leg_change_m - distance(before, leg)) / square(slot_s));
        }
        if (t == last) break;
        report(Rule::Speed, t, (limits.leg_m - norm(leg)) / slot_s);
        if (limits.climb_m < kInfinity) report(Rule::Climb, t, (limits.climb_m - std::abs(leg.z)) / slot_s);
        if (t > 0 || before != Vec3{})
            report(Rule::Turn, t, toDegrees(limits.turn_rad - turnRad(before, leg)));
        const bool is_parked = isParked(problem.scenario, m, path, t);
        const double clearance_m = is_parked ? problem.parked_clearance_m : problem.clearanceM(m, t);
        const ObstacleApproach near =
            nearestToLeg(problem, m, path[t], path[t + 1], clearance_m + look_beyond_m);
        if (near.obstacle >= 0) report(Rule::Clearance, t, near.distance_m - clearance_m, near.obstacle);
        for (int other = 0; other < m; ++other) {
            if (!areBothFlying(problem.scenario, paths, m, other, t)) continue;
            report(Rule::Separation, t,
                   norm(nearestOffset(paths, m, other, t)) - problem.separationM(m, other, t), other);
        }
    }
}

/// The same from the problem's start.
template <class Visit>
void forEachFlightMargin(const Problem& problem, const Paths& paths, int m, double look_beyond_m,
                         Visit visit) {
    if (problem.resumed)
        return forEachFlightMarginFrom(problem.firstSlot(), problem.resumed->state.uavs[m], problem, paths, m,
                                       look_beyond_m, visit);
    forEachFlightMarginFrom(0, {.position = problem.scenario.uavs[m].start}, problem, paths, m, look_beyond_m,
                            visit);
}

/// Whether one UAV meets every flight rule. Separation is checked against UAVs with a lower index.
bool isFlyable(const Problem& problem, const Paths& paths, int uav);
bool isFlyable(const Problem& problem, const Paths& paths);

}  // namespace radiowing
