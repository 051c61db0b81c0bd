#include "core/mission/dense_mission.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/geometry/polyline.h"

namespace radiowing {
namespace {

/// A leg this short is a hold.
constexpr double kHoldM = 0.01;
/// Autopilots ignore a speed of 0, and can hardly keep less than this.
constexpr double kSlowestMps = 0.1;

/// Simplifies a path by the Douglas-Peucker algorithm. A slot is dropped if a straight flight at constant
/// speed between the kept slots is within the tolerance of it at that slot's time. A shortcut that comes too
/// near an obstacle is split in the middle. A tolerance of 0 keeps every slot.
std::vector<int> slotsToKeep(const Problem& problem, std::span<const Vec3> path, double tolerance_m) {
    const double clearance_m = problem.limits.clearance_m - 2 * kRuleTolerance;
    return pointsToKeep(countOf(path), [&](int t, int from, int to) {
        if (tolerance_m == 0) return 1.0;
        if (t == (from + to) / 2 && !problem.obstacles.isClear(path[from], path[to], clearance_m))
            return kInfinity;
        return distance(path[t], mix(path[from], path[to], 1.0 * (t - from) / (to - from))) - tolerance_m;
    });
}

/// ArduCopter would round every hold down to whole seconds. So the holds are rounded here by error diffusion:
/// each one's rounding error is carried into the next, and the errors do not add up.
void roundHolds(AutopilotMission& items) {
    double owed_s = 0;
    for (MissionItem& item : items) {
        double& hold_s = item.parameters[0];
        if (item.command != MissionCommand::Waypoint || hold_s == 0) continue;
        owed_s += hold_s;
        hold_s = std::max(std::round(owed_s), 0.0);
        owed_s -= hold_s;
    }
}

AutopilotMission itemsThrough(std::span<const Vec3> path, const std::vector<int>& slots, double slot_s,
                              Autopilot autopilot) {
    constexpr std::array kKinds{SpeedKind::Ground, SpeedKind::Climb, SpeedKind::Descent};
    // PX4 would read a speed of climb or descent as a ground speed, so it gets only the first kind.
    const int kinds = autopilot == Autopilot::ArduPilot ? countOf(kKinds) : 1;
    std::array<double, kKinds.size()> set_mps{};
    AutopilotMission items{MissionItem::waypoint(path.front())};
    for (int i = 1; i < countOf(slots); ++i) {
        const double duration_s = (slots[i] - slots[i - 1]) * slot_s;
        // The leg starts at the last waypoint, so that many tiny moves add up and do not all become holds.
        const Vec3 leg = path[slots[i]] - *items.back().position;
        if (norm(leg) < kHoldM) {
            items.back().parameters[0] += duration_s;
            continue;
        }
        const std::array covered_m{norm(leg.xy()), leg.z, -leg.z};
        for (int kind = 0; kind < kinds; ++kind) {
            const double speed_mps =
                std::max(std::round(covered_m[kind] / duration_s * 100) / 100, kSlowestMps);
            if (covered_m[kind] < kHoldM || speed_mps == set_mps[kind]) continue;
            set_mps[kind] = speed_mps;
            items.push_back(MissionItem::changeSpeed(speed_mps, kKinds[kind]));
        }
        items.push_back(MissionItem::waypoint(path[slots[i]]));
    }
    if (autopilot == Autopilot::ArduPilot) roundHolds(items);
    return items;
}

}  // namespace

AutopilotMission denseItems(const Problem& problem, const Paths& paths, int uav, Autopilot autopilot,
                            int most_items, Report& warnings) {
    constexpr int kMostDoublings = 16;
    const std::span<const Vec3> path = paths.row(uav).subspan(problem.firstSlot());
    const std::string& name = problem.scenario.uavs[uav].name;
    // ArduCopter counts its home among its items.
    const int stored_items = mostItems(autopilot) + (autopilot == Autopilot::ArduPilot ? 1 : 0);
    for (int doublings = 0; doublings < kMostDoublings; ++doublings) {
        const double tolerance_m = doublings == 0 ? 0 : std::ldexp(kHoldM, doublings);
        AutopilotMission items =
            itemsThrough(path, slotsToKeep(problem, path, tolerance_m), problem.scenario.slot_s, autopilot);
        if (countOf(items) > most_items) continue;
        if (tolerance_m > 0)
            noteWarning(
                warnings,
                fmt::format("to fit in {} items, the mission of {} departs from its plan by up to {:g} m",
                            stored_items, name, tolerance_m));
        return items;
    }
    throw InputError(fmt::format(
        "the flight of {} cannot be put in {} mission items; plan it with fewer slots", name, stored_items));
}

}  // namespace radiowing
