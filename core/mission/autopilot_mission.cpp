#include "core/mission/autopilot_mission.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/mission/dense_mission.h"
#include "core/plan/open_ground.h"

namespace radiowing {
namespace {

/// Room that is kept for the items outside the plan: take-off, the two transits with their speeds, and
/// landing.
constexpr int kMostGroundItems = 10;
/// PX4 counts its first waypoint as reached before it is there. It needs this long to cover the rest.
constexpr int kPx4SettlingS = 6;

void appendItems(AutopilotMission& items, std::span<const MissionItem> more) {
    items.insert(items.end(), more.begin(), more.end());
}

/// The items before the waypoint at the plan's start. The caller adds that waypoint.
AutopilotMission takeOffItems(Vec3 above_pad, Vec3 start) {
    AutopilotMission items{MissionItem::takeOff(above_pad)};
    if (above_pad != start) items.push_back(MissionItem::changeSpeed(kTransitMps));
    return items;
}

void addLanding(UavMission& mission, Vec3 end, Vec3 above_pad) {
    mission.end_item = countOf(mission.items) - 1;
    if (above_pad != end)
        appendItems(mission.items,
                    std::array{MissionItem::changeSpeed(kTransitMps), MissionItem::waypoint(above_pad)});
    mission.items.push_back(MissionItem::land(atHeight(above_pad.xy(), 0)));
}

/// Turns the items' heights from the scenario's z into heights above home, which is the take-off pad.
void countFromHome(UavMission& mission, const Terrain& terrain, const std::string& name, Report& warnings) {
    // To ArduCopter an altitude of 0 means "keep the current altitude".
    constexpr double kLeastAltitudeM = 0.001;
    // A landing pad that is more than this above home gets a warning.
    constexpr double kSameLevelM = 2;
    if (!terrain.hasNodes()) return;
    mission.home_m = terrain.levelAt(mission.home);
    double lowest_m = kInfinity;
    for (MissionItem& item : mission.items) {
        if (!item.position || item.command == MissionCommand::Land) continue;
        double& altitude_m = item.position->z;
        altitude_m -= mission.home_m;
        if (std::abs(altitude_m) < kLeastAltitudeM) altitude_m = kLeastAltitudeM;
        lowest_m = std::min(lowest_m, altitude_m);
    }
    MissionItem& landing = mission.items.back();
    landing.ground_m = terrain.levelAt(landing.position->xy()) - mission.home_m;
    landing.position->z = landing.ground_m;
    if (lowest_m < 0)
        noteWarning(warnings, fmt::format("{} flies up to {:.0f} m below its home, at negative altitudes",
                                          name, -lowest_m));
    if (landing.ground_m > kSameLevelM)
        noteWarning(warnings, fmt::format("{} lands {:.0f} m above its home; without a range finder it slows "
                                          "down too late for that ground",
                                          name, landing.ground_m));
}

/// Appends a planned mission. ArduCopter first hovers at the start and waits for the clock; PX4 only holds
/// there.
void addStops(UavMission& mission, const Stops& stops, const MissionRules& rules,
              std::optional<double> start_s) {
    const MissionItem start = waitForStart(start_s);
    const int start_second = static_cast<int>(start.parameters[3]);
    AutopilotMission items = itemsOf(stops, rules, start_second);
    if (rules.tuning.autopilot == Autopilot::Px4) {
        mission.start_item = countOf(mission.items);
        mission.held_s = items[0].parameters[0];
        items[0].parameters[0] += kPx4SettlingS;
    } else {
        appendItems(mission.items, std::array{MissionItem::waypoint(stops[0].position, 1), start});
        mission.start_item = countOf(mission.items) - 1;
        // A first waypoint without a hold is dropped. Otherwise ArduCopter would lay out the first leg before
        // it has read that leg's speed.
        if (stops[0].leave_s == 0) items.erase(items.begin());
    }
    appendItems(mission.items, items);
}

/// The mission of a sortie that begins in the air, at `joins_s`. Its first item holds at the first stop.
UavMission joining(int uav, std::span<const Stop> sortie, int joins_s, const MissionRules& rules,
                   std::optional<double> start_s) {
    Stops rest(sortie.begin(), sortie.end());
    rest.front().arrive_s = joins_s;
    // A waypoint without a hold is not stopped at.
    if (rest.size() == 1) rest.front().leave_s = std::max(rest.front().leave_s, joins_s + 1);
    UavMission mission{.uav = uav,
                       .items = itemsOf(rest, rules, static_cast<int>(waitForStart(start_s).parameters[3])),
                       .tuning = rules.tuning,
                       .joins_s = joins_s};
    mission.clock_s = waitForStart(start_s).parameters[3] + joins_s;
    mission.end_item = countOf(mission.items) - 1;
    return mission;
}

/// Drops the stops that the UAV has left by the problem's first slot. Returns the second from which it is at
/// the first of the others, unless that is on the ground.
std::optional<int> dropPastStops(const Problem& problem, std::span<const Vec3> path, Stops& stops) {
    const double slot_s = problem.scenario.slot_s;
    const double now_s = problem.firstSlot() * slot_s;
    const auto next =
        std::find_if(stops.begin(), stops.end() - 1, [&](const Stop& stop) { return stop.leave_s > now_s; });
    stops.erase(stops.begin(), next);
    const Stop& first = stops.front();
    if (first.is_on_ground) return std::nullopt;
    // A stop at which a UAV has come to rest counts from slot 0, and its path tells when it really gets
    // there.
    constexpr double kThereM = 0.01;
    int slot = problem.firstSlot();
    while (first.arrive_s == 0 && (slot + 1) * slot_s < first.leave_s &&
           distance(path[slot], first.position) > kThereM)
        ++slot;
    return std::min(std::max(static_cast<int>(std::ceil(slot * slot_s)), first.arrive_s), first.leave_s);
}

/// Appends a mission for each sortie. With a start time, ArduCopter waits on the ground for the whole time of
/// day of its take-off, and so can be started at any time before.
void addSorties(std::vector<UavMission>& missions, int uav, const Stops& stops, std::optional<int> joins_s,
                const MissionRules& rules, std::optional<double> start_s) {
    const int start_second = static_cast<int>(waitForStart(start_s).parameters[3]);
    int number = 0;
    for (const std::span<const Stop> sortie : splitIntoSorties(stops)) {
        if (!sortie.front().is_on_ground) {
            missions.push_back(joining(uav, sortie, joins_s.value(), rules, start_s));
            ++number;
            continue;
        }
        UavMission mission{.uav = uav,
                           .sortie = number,
                           .items = itemsOf(sortie, rules, start_second),
                           .tuning = rules.tuning,
                           .take_off_s = sortie.front().leave_s};
        if (start_s && rules.tuning.autopilot == Autopilot::ArduPilot)
            mission.items.front() = waitForStart(*start_s + sortie.front().leave_s);
        mission.end_item = countOf(mission.items) - 1;
        missions.push_back(std::move(mission));
        ++number;
    }
}

/// The speeds that keep the stops' times on another autopilot than the one they were planned for.
Stops withSpeedsFor(Stops stops, const Tuning& tuning, const FlightSettings& flight) {
    for (int i = 1; i < countOf(stops); ++i) {
        const Vec3 leg = stops[i].position - stops[i - 1].position;
        fitSpeed(stops, i, tuning,
                 groundSpeedLimitMps(leg, flight.max_speed_mps, flight.max_climb_mps.value_or(kInfinity)));
    }
    return stops;
}

/// PX4 cannot wait for the clock. A UAV that gets to its start sooner than the others holds there for longer,
/// so that missions that are started together reach the plan's start together.
void evenOutTakeOffs(std::vector<UavMission>& missions) {
    std::vector<std::pair<UavMission*, double>> ready;
    double latest_s = 0;
    for (UavMission& mission : missions) {
        if (mission.take_off_s || mission.joins_s) continue;
        ready.emplace_back(&mission, mission.planStartS(mission.fly()));
        latest_s = std::max(latest_s, ready.back().second);
    }
    for (const auto& [mission, ready_s] : ready)
        mission->items[mission->start_item].parameters[0] += std::round(latest_s - ready_s);
}

}  // namespace

SimulatedFlight UavMission::fly(const Mishaps& mishaps) const {
    const Vec3 from = joins_s ? items.front().position.value() : atHeight(homeOf(items), 0);
    SimulatedFlight flight = simulateMission(items, tuning, from, clock_s, mishaps);
    for (Vec3& point : flight.track.position) point.z += home_m;
    return flight;
}

void requireSafeToFly(const Scenario& scenario, const Evaluation& evaluation) {
    for (const Margin& violation : evaluation.violations) {
        if (isAboutMotion(violation.rule) || violation.rule == Rule::Battery || violation.rule == Rule::Sight)
            throw InputError("this plan is not safe to fly: " +
                             describeViolation(scenario, violation).marked());
    }
}

std::vector<UavMission> autopilotMissions(const Result& result, Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s) {
    return autopilotMissions(result, evaluate(*result.problem, result.plan), autopilot, warnings, start_s);
}

std::vector<UavMission> autopilotMissions(const Result& result, const Evaluation& evaluation,
                                          Autopilot autopilot, Report& warnings,
                                          std::optional<double> start_s) {
    const Problem& problem = *result.problem;
    const Scenario& scenario = problem.scenario;
    requireSafeToFly(scenario, evaluation);
    noteAll(warnings, batteryWarnings(scenario, evaluation));
    const Plan& plan = result.plan;
    const bool is_dense = plan.missions.empty();
    if (is_dense && hasPads(scenario))
        throw InputError(
            fmt::format("this plan from pads has a waypoint in every slot, and no autopilot would keep its "
                        "times; plan it with ⟦--preset⟧ {}",
                        nameOf(autopilot)));
    if (is_dense && (!scenario.flight.max_accel_mps2 || !scenario.flight.max_climb_mps))
        noteWarning(warnings,
                    "this plan was made without real limits on acceleration and climb, so no aircraft can "
                    "follow it");
    const std::vector<Vec3> take_offs = pointsAbovePads(problem, plan.paths, PadUse::TakeOff, warnings);
    const std::vector<Vec3> landings = pointsAbovePads(problem, plan.paths, PadUse::Landing, warnings);

    std::vector<UavMission> missions;
    for (int m = 0; m < problem.uavCount(); ++m) {
        Stops stops = is_dense ? Stops() : plan.missions[m];
        const MissionRules rules = missionRulesOf(scenario, autopilot, stops);
        if (plannedAutopilot(scenario.autopilot) != autopilot)
            stops = withSpeedsFor(stops, rules.tuning, scenario.flight);
        const std::span<const Vec3> path = plan.paths.row(m);
        const std::optional<int> joins_s =
            problem.resumed && !is_dense ? dropPastStops(problem, path, stops) : std::nullopt;
        if (scenario.uavs[m].pad) {
            addSorties(missions, m, stops, joins_s, rules, start_s);
            if (stops.size() == 1)
                noteWarning(
                    warnings,
                    fmt::format("{} {} on its pad, and so has no mission", scenario.uavs[m].name,
                                isOnGround(scenario, m, path[problem.firstSlot()]) ? "stays" : "only lands"));
            continue;
        }
        UavMission mission{.uav = m, .items = {}, .tuning = rules.tuning};
        if (!problem.resumed) mission.items = takeOffItems(take_offs[m], path.front());
        if (is_dense) {
            mission.start_item = countOf(mission.items);
            appendItems(mission.items, denseItems(problem, plan.paths, m, autopilot,
                                                  mostItems(autopilot) - kMostGroundItems, warnings));
            mission.held_s = mission.items[mission.start_item].parameters[0];
            if (problem.resumed) mission.joins_s = problem.firstSlot() * scenario.slot_s;
        } else if (joins_s) {
            mission = joining(m, stops, *joins_s, rules, start_s);
        } else {
            addStops(mission, stops, rules, start_s);
        }
        addLanding(mission, path.back(), landings[m]);
        missions.push_back(std::move(mission));
    }
    if (missions.empty()) throw InputError("no UAV of this plan takes off, so it has no missions");
    for (UavMission& mission : missions) {
        const std::string& name = scenario.uavs[mission.uav].name;
        mission.home = scenario.uavs[mission.uav].pad.value_or(take_offs[mission.uav].xy());
        countFromHome(mission, scenario.terrain, name, warnings);
        if (countOf(mission.items) > mostItems(autopilot))
            throw InputError(
                fmt::format("the mission of {} has {} items, and {} holds {}; plan it for that autopilot",
                            name, mission.items.size(), titleOf(autopilot), mostItems(autopilot)));
    }
    if (!is_dense && autopilot == Autopilot::Px4) evenOutTakeOffs(missions);
    return missions;
}

}  // namespace radiowing
