#include "core/io/export/autopilot_mission.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/error.h"
#include "core/geometry/polyline.h"
#include "core/plan/evaluation.h"

namespace radiowing {
namespace {

/// A little under what the autopilots hold, which leaves room for home.
constexpr std::array kMostItems{490, 690};
/// A leg this short is a hold.
constexpr double kHoldM = 0.01;
/// Autopilots ignore a speed of 0, and can hardly keep less than this.
constexpr double kSlowestMps = 0.1;
/// To and from a landing place that is not under the flight's end.
constexpr double kFerryMps = 3;
constexpr double kFarthestPadM = 150;

class MissionBuilder {
public:
    MissionBuilder(const Result& result, Autopilot autopilot, Report& warnings)
        : problem_(*result.problem), paths_(result.plan.paths), autopilot_(autopilot), warnings_(warnings) {}

    AutopilotMission build(int m) {
        const std::span<const Vec3> path = paths_.row(m);
        const std::string& name = problem_.scenario.uavs[m].name;
        const Vec3 above_home = findPad(path.front(), name, "take-off", take_offs_);
        const Vec3 above_landing = findPad(path.back(), name, "landing", landings_);

        const int most_items = kMostItems[static_cast<std::size_t>(autopilot_)];
        for (int doublings = 0; doublings < 16; ++doublings) {
            const double tolerance_m = doublings == 0 ? 0 : std::ldexp(kHoldM, doublings);
            AutopilotMission mission =
                assemble(above_home, path, slotsToKeep(path, tolerance_m), above_landing);
            if (countOf(mission) > most_items) continue;
            if (tolerance_m > 0) {
                warnings_.push_back(
                    fmt::format("to fit in {} items, the mission of {} departs from its plan by up to {:g} "
                                "m; it keeps the "
                                "clearance, but the separation may shrink by that much",
                                most_items, name, tolerance_m));
            }
            return mission;
        }
        throw InputError(
            fmt::format("the flight of {} cannot be put in {} mission items; plan it with fewer slots", name,
                        most_items));
    }

private:
    bool isClear(Vec3 from, Vec3 to) const {
        return problem_.obstacles.isClear(from, to, problem_.limits.clearance_m - 2 * kRuleTolerance);
    }

    /// The nearest point at the same height that has open ground below it, away from the other UAVs' places.
    Vec3 findPad(Vec3 end, const std::string& name, std::string_view leg, std::vector<Vec2>& taken) {
        constexpr int kBearings = 36;
        if (end.z <= 0)
            throw InputError(
                fmt::format("the {} of {} has no height; raise flight.min_altitude_m", leg, name));
        for (int step = 0; step <= kFarthestPadM * kBearings; ++step) {
            const int away_m = (step + kBearings - 1) / kBearings;
            const Vec3 above = end + atHeight(heading(2 * kPi * step / kBearings) * away_m, 0);
            const auto crowds = [&](Vec2 other) {
                return distance(other, above.xy()) < problem_.limits.separation_m - kRuleTolerance;
            };
            if (!isClear(above, atHeight(above.xy(), 0)) || !isClear(end, above) ||
                problem_.limits.volume.depth(above) < -kRuleTolerance || std::ranges::any_of(taken, crowds))
                continue;
            if (away_m > 0) {
                const int below =
                    problem_.obstacles
                        .nearest(end, atHeight(end.xy(), 0), problem_.limits.clearance_m + kHoldM)
                        .obstacle;
                warnings_.push_back(fmt::format(
                    "the {} of {} is moved {} m, to ({:.1f}, {:.1f}), to keep clear of {}", leg, name, away_m,
                    above.x, above.y, below >= 0 ? obstacleName(problem_.scenario, below) : "another UAV's"));
            }
            taken.push_back(above.xy());
            return above;
        }
        throw InputError(
            fmt::format("the {} leg of {} would hit a building or no-fly zone, and there is no open ground "
                        "within {:g} m; move that end of its flight",
                        leg, name, kFarthestPadM));
    }

    /// The others are dropped if flying straight between these, at even speed, passes within the tolerance of
    /// them on time.
    std::vector<int> slotsToKeep(std::span<const Vec3> path, double tolerance_m) const {
        return pointsToKeep(countOf(path), [&](int t, int from, int to) {
            const double off_m = distance(path[t], mix(path[from], path[to], 1.0 * (t - from) / (to - from)));
            if (tolerance_m == 0) return 1.0;
            return t == (from + to) / 2 && !isClear(path[from], path[to]) ? kInfinity : off_m - tolerance_m;
        });
    }

    void addLeg(AutopilotMission& mission, Vec3 from, Vec3 to, double duration_s) {
        if (distance(from, to) < kHoldM) {
            mission.back().parameters[0] += duration_s;
            return;
        }
        // Ground speed, climb and descent. PX4 would take the last two for a ground speed.
        const std::array speeds_mps{distance(from.xy(), to.xy()) / duration_s, (to.z - from.z) / duration_s,
                                    (from.z - to.z) / duration_s};
        for (int kind = 0; kind < (autopilot_ == Autopilot::ArduPilot ? 3 : 1); ++kind) {
            const double speed_mps = std::max(std::round(speeds_mps[kind] * 100) / 100, kSlowestMps);
            if (speeds_mps[kind] * duration_s >= kHoldM &&
                std::exchange(set_speeds_mps_[kind], speed_mps) != speed_mps)
                mission.push_back({MissionCommand::ChangeSpeed, {kind + 1.0, speed_mps, -1}});
        }
        mission.push_back({MissionCommand::Waypoint, {}, to});
    }

    AutopilotMission assemble(Vec3 above_home, std::span<const Vec3> path, const std::vector<int>& slots,
                              Vec3 above_landing) {
        set_speeds_mps_ = {};
        AutopilotMission mission{{MissionCommand::TakeOff, {}, above_home}};
        if (above_home == path.front()) {
            mission.push_back({MissionCommand::Waypoint, {}, path.front()});
        } else {
            addLeg(mission, above_home, path.front(), distance(above_home, path.front()) / kFerryMps);
        }
        for (int i = 1; i < countOf(slots); ++i) {
            // Measured from where the UAV was last sent, so that a slow creep is not lost as holds.
            addLeg(mission, *mission.back().position, path[slots[i]],
                   (slots[i] - slots[i - 1]) * problem_.scenario.slot_s);
        }
        if (above_landing != path.back())
            addLeg(mission, path.back(), above_landing, distance(path.back(), above_landing) / kFerryMps);
        mission.push_back({MissionCommand::Land, {}, atHeight(above_landing.xy(), 0)});
        return mission;
    }

    const Problem& problem_;
    const Paths& paths_;
    Autopilot autopilot_;
    Report& warnings_;
    std::array<double, 3> set_speeds_mps_{};
    std::vector<Vec2> take_offs_;
    std::vector<Vec2> landings_;
};

}  // namespace

std::vector<AutopilotMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings) {
    const Scenario& scenario = result.problem->scenario;
    for (const Margin& violation : evaluate(*result.problem, result.plan).violations) {
        if (violation.rule < Rule::Matching)
            throw InputError("this plan is not safe to fly: " + describeViolation(scenario, violation));
    }
    if (!scenario.flight.max_accel_mps2 || !scenario.flight.max_climb_mps) {
        warnings.emplace_back(
            "this plan was made without real limits on acceleration and climb, so an aircraft cannot follow "
            "it; plan with the multirotor preset");
    }
    MissionBuilder builder(result, autopilot, warnings);
    std::vector<AutopilotMission> missions(scenario.uavs.size());
    for (int m = 0; m < countOf(missions); ++m) missions[m] = builder.build(m);
    return missions;
}

}  // namespace radiowing
