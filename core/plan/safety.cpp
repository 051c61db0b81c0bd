#include "core/plan/safety.h"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "core/plan/late_meeting.h"
#include "core/plan/open_ground.h"
#include "core/plan/overflight.h"
#include "core/plan/sight.h"
#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// A place from which a UAV may have to return, and when it first is there.
struct Departure {
    Vec3 place;
    double time_s;
};

/// Points along the path, and along the transits to and from the ground.
std::vector<Departure> departuresAlong(std::span<const Vec3> path, double slot_s, Vec2 take_off,
                                       Vec2 landing) {
    // A return from between two points passes within half of this of theirs, which the margin covers.
    constexpr double kSpacingM = 2;
    constexpr double kMostPointsOfLeg = 200;
    std::vector<Departure> departures{{.place = atHeight(take_off, path.front().z), .time_s = 0}};
    const auto goTo = [&](Vec3 place, double time_s) {
        const Vec3 from = departures.back().place;
        const auto count =
            static_cast<int>(std::min(std::ceil(distance(from, place) / kSpacingM), kMostPointsOfLeg));
        for (int i = 1; i <= count; ++i)
            departures.push_back({.place = mix(from, place, 1.0 * i / count), .time_s = time_s});
    };
    for (int t = 0; t < countOf(path); ++t) goTo(path[t], t * slot_s);
    goTo(atHeight(landing, path.back().z), (countOf(path) - 1) * slot_s);
    return departures;
}

/// The least z at which every return clears the site. A UAV that is higher returns at its own height.
double returnZ(const Problem& problem, std::span<const Departure> departures, Vec2 home, double least_z) {
    const double clearance_m = problem.limits.clearance_m + std::max(problem.scenario.errors.position_m, 1.0);
    double z = least_z;
    for (bool has_risen = true; std::exchange(has_risen, false);) {
        for (const auto& [place, time_s] : departures) {
            const double flown_z = std::max(z, place.z);
            const double needed_z = clearingZ(problem, place.xy(), home, flown_z, clearance_m, Zones::Ignore);
            if (needed_z == flown_z) continue;
            z = needed_z;
            has_risen = true;
        }
    }
    return z;
}

void inspectReturns(const Problem& problem, std::span<const Departure> departures, UavSafety& uav) {
    const Scenario& scenario = problem.scenario;
    for (const auto& [place, time_s] : departures) {
        const double z = std::max(place.z, uav.home.z + uav.return_altitude_m);
        const Vec3 top = atHeight(place.xy(), z);
        const Vec3 over_home = atHeight(uav.home.xy(), z);
        uav.highest_return_m =
            std::max(uav.highest_return_m, scenario.terrain.heightsAlong(top, over_home).highest_m);
        const auto noteZone = [&](int obstacle) {
            if (std::ranges::count(uav.zones_on_return, obstacle) == 0)
                uav.zones_on_return.push_back(obstacle);
        };
        for (const ObstacleApproach& near : problem.obstacles.allWithin(top, over_home, kHoverM)) {
            if (isZone(scenario, near.obstacle)) noteZone(near.obstacle);
        }
        for (const ObstacleApproach& near : problem.obstacles.allWithin(place, top, kHoverM)) {
            if (isZone(scenario, near.obstacle)) {
                noteZone(near.obstacle);
            } else if (!uav.roofed_at_s) {
                uav.roofed_at_s = time_s;
            }
        }
    }
}

std::vector<std::pair<double, double>> timesOutOfSightS(const Problem& problem, Vec2 home,
                                                        std::span<const Vec3> path) {
    const double slot_s = problem.scenario.slot_s;
    const std::vector<double> margins_m = sightMarginsM(problem, home, path);
    std::vector<std::pair<double, double>> times_s;
    for (int t = 0; t < countOf(path); ++t) {
        if (margins_m[t] >= 0) continue;
        if (t == 0 || margins_m[t - 1] >= 0) times_s.emplace_back(t * slot_s, 0);
        times_s.back().second = std::min(t + 1, countOf(path) - 1) * slot_s;
    }
    return times_s;
}

std::optional<int> clockSlackS(const Scenario& scenario, const Stops& stops) {
    std::vector<int> waits_s =
        clockWaitsS(stops, missionRulesOf(scenario, plannedAutopilot(scenario.autopilot).value(), stops));
    std::erase(waits_s, 0);
    return waits_s.empty() ? std::nullopt : std::optional(std::ranges::min(waits_s));
}

void describeSight(const std::string& name, const UavSafety& uav, Report& report) {
    constexpr int kMostListed = 4;
    if (uav.out_of_sight_s.empty()) return;
    double total_s = 0;
    std::vector<std::string> times;
    for (const auto& [from_s, until_s] : uav.out_of_sight_s) {
        total_s += until_s - from_s;
        if (countOf(times) < kMostListed) times.push_back(fmt::format("{:.0f} to {:.0f} s", from_s, until_s));
    }
    report.push_back(fmt::format(
        "{} is out of sight of its take-off point for {:.0f} s, at {}{}; a control link may drop there", name,
        total_s, fmt::join(times, ", "), uav.out_of_sight_s.size() > times.size() ? " and later" : ""));
}

}  // namespace

Safety assessSafety(const Problem& problem, const Plan& plan) {
    // ArduCopter's own default, which clears people and vehicles that no map shows.
    constexpr double kLeastReturnM = 15;
    const Scenario& scenario = problem.scenario;
    const std::vector<Vec2> take_offs = groundPlaces(problem, plan.paths, PadUse::TakeOff);
    const std::vector<Vec2> landings = groundPlaces(problem, plan.paths, PadUse::Landing);
    Safety safety{.uavs = std::vector<UavSafety>(problem.uavCount()),
                  .meeting = soonestLateMeeting(problem, plan.paths)};
    std::vector<std::vector<Departure>> departures;
    std::vector<double> needed_z;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::span<const Vec3> path = plan.paths.row(m);
        UavSafety& uav = safety.uavs[m];
        uav.home = scenario.terrain.above(take_offs[m], 0);
        uav.out_of_sight_s = timesOutOfSightS(problem, take_offs[m], path);
        if (!plan.missions.empty()) uav.clock_slack_s = clockSlackS(scenario, plan.missions[m]);
        departures.push_back(departuresAlong(path, scenario.slot_s, take_offs[m], landings[m]));
        const double floor_m =
            std::max(std::min(kLeastReturnM, scenario.flight.max_altitude_m), scenario.flight.min_altitude_m);
        needed_z.push_back(returnZ(problem, departures[m], take_offs[m], uav.home.z + floor_m));
    }

    std::vector<int> lowest_first(problem.uavCount());
    std::iota(lowest_first.begin(), lowest_first.end(), 0);
    // A UAV that stays on its pad must not push the others up.
    std::ranges::stable_sort(lowest_first, {}, [&](int m) {
        return std::pair(sortiesOf(scenario, m, plan.paths.row(m)).empty(), needed_z[m]);
    });
    double free_z = -kInfinity;
    for (const int m : lowest_first) {
        UavSafety& uav = safety.uavs[m];
        uav.return_altitude_m =
            std::ceil(returnZ(problem, departures[m], take_offs[m], std::max(needed_z[m], free_z)) -
                      uav.home.z - kRuleTolerance);
        // The altitude must also hold for one who takes the start of the path for home.
        const Vec3 below_start = scenario.terrain.above(plan.paths(m, 0).xy(), 0);
        if (below_start != uav.home)
            uav.return_altitude_m =
                std::max(uav.return_altitude_m, std::ceil(returnZ(problem, departures[m], below_start.xy(),
                                                                  below_start.z + uav.return_altitude_m) -
                                                          below_start.z - kRuleTolerance));
        free_z = uav.home.z + uav.return_altitude_m + std::max(problem.limits.separation_m, 1.0);
        inspectReturns(problem, departures[m], uav);
    }
    return safety;
}

Report describeSafety(const Scenario& scenario, const Safety& safety) {
    Report report;
    std::vector<std::string> altitudes;
    std::optional<int> clock_slack_s;
    for (int m = 0; m < countOf(safety.uavs); ++m) {
        const UavSafety& uav = safety.uavs[m];
        altitudes.push_back(fmt::format("{:g} m for {}", uav.return_altitude_m, scenario.uavs[m].name));
        if (uav.clock_slack_s)
            clock_slack_s = std::min(clock_slack_s.value_or(*uav.clock_slack_s), *uav.clock_slack_s);
    }
    report.push_back(
        fmt::format("a failsafe must return at {} above home; the exported parameter files set that",
                    fmt::join(altitudes, ", ")));
    for (int m = 0; m < countOf(safety.uavs); ++m) {
        const UavSafety& uav = safety.uavs[m];
        const std::string& name = scenario.uavs[m].name;
        constexpr double kNoticeableM = 0.5;
        if (uav.highest_return_m > scenario.flight.max_altitude_m + kNoticeableM)
            noteWarning(report, fmt::format("a return of {} flies up to {:.0f} m above the ground, which is "
                                            "over the ceiling of {:g} m",
                                            name, uav.highest_return_m, scenario.flight.max_altitude_m));
        for (const int zone : uav.zones_on_return)
            noteWarning(report, fmt::format("the straight way home of {} can cross {}", name,
                                            obstacleName(scenario, zone)));
        if (uav.roofed_at_s)
            noteWarning(
                report,
                fmt::format("at {:.0f} s {} is under a roof or a tree, into which a return would climb",
                            *uav.roofed_at_s, name));
        describeSight(name, uav, report);
    }
    if (const std::optional<LateMeeting>& meeting = safety.meeting) {
        noteWarning(report,
                    fmt::format("the routes of {0} and {1} meet: they keep their separation only while {0} "
                                "is less than {2:.0f} s late against {1}",
                                scenario.uavs[meeting->late_uav].name, scenario.uavs[meeting->other_uav].name,
                                std::max(std::floor(meeting->late_s), 1.0)));
    } else if (safety.uavs.size() > 1) {
        report.emplace_back("the routes keep their separation however late any UAV is");
    }
    if (clock_slack_s)
        report.push_back(
            fmt::format("a UAV that is over {} s late, or is halted at the moment of a timed departure, can "
                        "miss its wait for the clock and lose a minute",
                        *clock_slack_s));
    return report;
}

Report describeSorties(const Scenario& scenario, const Paths& paths) {
    Report report;
    for (int m = 0; m < paths.rows(); ++m) {
        if (!scenario.uavs[m].pad) continue;
        std::vector<std::string> flights;
        for (const Sortie& sortie : sortiesOf(scenario, m, paths.row(m))) {
            const double energy_wh = flightEnergyWh(scenario, m, sortie.partOf(paths.row(m)));
            flights.push_back(fmt::format(
                "from {:.0f} to {:.0f} s on {:.0f}% of a battery", sortie.first_slot * scenario.slot_s,
                sortie.last_slot * scenario.slot_s, 100 * energy_wh / scenario.flight.battery_wh));
        }
        report.push_back(flights.empty() ? scenario.uavs[m].name + " stays on its pad"
                                         : fmt::format("{} flies {}", scenario.uavs[m].name,
                                                       fmt::join(flights, ", and ")));
    }
    return report;
}

}  // namespace radiowing
