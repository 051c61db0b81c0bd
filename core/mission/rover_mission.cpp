#include "core/mission/rover_mission.h"

#include <fmt/core.h>

#include "core/autopilot/stops.h"
#include "core/base/error.h"
#include "core/geometry/polyline.h"
#include "core/scenario/drive.h"

namespace radiowing {
namespace {

/// A recorded drive is followed this closely. Each waypoint slows a rover, so it should have few.
constexpr double kRecordedToleranceM = 1.5;
/// A shorter stay is driven through.
constexpr double kLeastStayS = 1;
/// A stop costs some seconds, so a rover that is less early than this drives on.
constexpr double kMostEarlyS = 6;
/// A rover that is ready more than a minute early would leave a minute early.
constexpr double kLongestClockWaitS = 50;

/// By the Douglas-Peucker algorithm, on the distance from where a steady drive between the kept points would
/// be.
std::vector<RouteStop> simplified(const std::vector<RouteStop>& stops, double tolerance_m) {
    const std::vector<int> kept = pointsToKeep(countOf(stops), [&](int i, int from, int to) {
        const auto offM = [&](double time_s) {
            const double share = (time_s - stops[from].leave_s) / (stops[to].arrive_s - stops[from].leave_s);
            return distance(stops[i].place, mix(stops[from].place, stops[to].place, share));
        };
        return std::max(offM(stops[i].arrive_s), offM(stops[i].leave_s)) - tolerance_m;
    });
    std::vector<RouteStop> simple;
    for (const int i : kept) {
        // A receiver wanders while its robot stands.
        if (simple.empty() || distance(simple.back().place, stops[i].place) > tolerance_m)
            simple.push_back(stops[i]);
        simple.back().leave_s = stops[i].leave_s;
    }
    return simple;
}

class RoverMissionWriter {
public:
    RoverMissionWriter(const Problem& problem, int ugv, std::span<const RouteStop> waypoints,
                       std::optional<double> start_s)
        : problem_(problem), waypoints_(waypoints), start_s_(start_s) {
        const Ugv& own = problem.scenario.ugvs[ugv];
        for (int i = 0; i < countOf(waypoints); ++i) {
            points_.push_back(waypoints[i].place);
            if (i == 0) continue;
            // Autopilots ignore a speed of 0.
            constexpr double kCrawlingMps = 0.05;
            const double mean_mps =
                distance(points_[i - 1], points_[i]) / (waypoints[i].arrive_s - waypoints[i - 1].leave_s);
            speeds_mps_.push_back(drivesBySpeed(own)
                                      ? own.speed_mps
                                      : std::max(std::round(mean_mps * 100) / 100, kCrawlingMps));
        }
        has_own_start_ = own.drive && drivesBySpeed(own) && waypoints.front().arrive_s < kLeastStayS / 2 &&
                         waypoints.front().leave_s < own.drive->start_delay_s + kLeastStayS;
    }

    RoverMission write() && {
        double time_s = setOff();
        for (int from = 0; from + 1 < countOf(points_);) {
            const int to = nextStop(from, time_s);
            const Drive drive = driveBetween(from, to);
            for (int i = from + 1; i <= to; ++i) {
                if (speeds_mps_[i - 1] != set_mps_)
                    mission_.items.push_back(MissionItem::changeSpeed(set_mps_ = speeds_mps_[i - 1]));
                mission_.items.push_back(MissionItem::waypoint(atHeight(points_[i], 0)));
                const double late_s = time_s + drive.timeAtS(lengthM(from, i)) - waypoints_[i].arrive_s;
                // At a stop it waits, and braking for one is no lateness.
                if (i < to && std::abs(late_s) > std::abs(mission_.worst_late_s))
                    mission_.worst_late_s = late_s;
                if (i == to) noteLateness(late_s - speeds_mps_[i - 1] / (2 * kArduRover.accel_mps2));
            }
            time_s += drive.timeAtS(lengthM(from, to));
            if (to + 1 < countOf(points_)) time_s = wait(time_s, departureS(to));
            from = to;
        }
        return std::move(mission_);
    }

private:
    double lengthM(int from, int to) const {
        return polylineLength<Vec2>(std::span(points_).subspan(from, to - from + 1));
    }

    Drive driveBetween(int from, int to) const {
        return {std::span(points_).subspan(from, to - from + 1),
                std::span(speeds_mps_).subspan(from, to - from), kArduRover};
    }

    /// When it is told to leave. That is as much before its timetable does as it loses in setting off.
    double departureS(int stop) const {
        if (stop == 0 && has_own_start_) return 0;
        return std::round(waypoints_[stop].leave_s - kArduRover.start_delay_s -
                          speeds_mps_[stop] / (2 * kArduRover.accel_mps2));
    }

    void noteLateness(double late_s) {
        if (late_s > std::abs(mission_.worst_late_s)) mission_.worst_late_s = late_s;
    }

    /// Returns when it leaves its first place.
    double setOff() {
        const double now_s = problem_.firstSlot() * problem_.scenario.slot_s;
        const double leave_s = departureS(0);
        if (problem_.resumed) {
            // One that is driving goes on at its speed, as if it had set off before.
            if (leave_s > now_s) mission_.items.push_back(MissionItem::delay(leave_s - now_s));
            return leave_s;
        }
        if (start_s_) {
            mission_.items.push_back(waitForStart(*start_s_ + leave_s));
            return leave_s;
        }
        mission_.items.push_back(MissionItem::waitUntil(secondOf(std::min(leave_s, 0.0))));
        if (leave_s > 0) mission_.items.push_back(MissionItem::delay(leave_s));
        return leave_s;
    }

    double secondOf(double plan_time_s) const {
        constexpr double kMinuteS = 60;
        const double second = std::fmod(waitForStart(start_s_).parameters[3] + plan_time_s, kMinuteS);
        return second < 0 ? second + kMinuteS : second;
    }

    /// The next waypoint at which the timetable stays, or the rover would be early; or else the last.
    int nextStop(int from, double time_s) const {
        int to = from + 1;
        while (to + 1 < countOf(points_) && waypoints_[to].leave_s - waypoints_[to].arrive_s < kLeastStayS)
            ++to;
        const Drive drive = driveBetween(from, to);
        for (int i = from + 1; i < to; ++i) {
            if (time_s + drive.timeAtS(lengthM(from, i)) < waypoints_[i].arrive_s - kMostEarlyS) return i;
        }
        return to;
    }

    /// Holds at the last waypoint. Returns when it leaves.
    double wait(double arrived_s, double leave_s) {
        // ArduRover holds for whole seconds, and without any does not stop.
        const double stay_s = std::max(std::round(leave_s - arrived_s), 1.0);
        double& hold_s = mission_.items.back().parameters[0];
        const double clock_wait_s = std::min(stay_s - 1, kLongestClockWaitS);
        if (clock_wait_s < std::max(problem_.scenario.flight.max_pause_s, kMostEarlyS)) {
            hold_s = stay_s;
            return arrived_s + stay_s;
        }
        hold_s = stay_s - clock_wait_s;
        mission_.items.push_back(MissionItem::waitUntil(secondOf(leave_s)));
        return leave_s;
    }

    const Problem& problem_;
    std::span<const RouteStop> waypoints_;
    std::optional<double> start_s_;
    std::vector<Vec2> points_;
    /// Of the leg from each point.
    std::vector<double> speeds_mps_;
    /// Whether its timetable has the time for setting off in it already.
    bool has_own_start_ = false;
    RoverMission mission_;
    double set_mps_ = 0;
};

}  // namespace

std::vector<RouteStop> waypointsOfUgv(const Problem& problem, int ugv, Report& warnings) {
    constexpr int kMostPoints = 200'000;
    const Scenario& scenario = problem.scenario;
    const Ugv& own = scenario.ugvs[ugv];
    const std::optional<std::vector<RouteStop>> all =
        timetableOf(own, problem.firstSlot() * scenario.slot_s, planDurationS(scenario), kMostPoints);
    if (!all)
        throw InputError(fmt::format("{} passes over {} points of its route, which no mission holds",
                                     own.name, kMostPoints));
    // A waypoint may come with a change of speed and a wait.
    const int most = (mostItems(Autopilot::ArduPilot) - 2) / 3;
    // The timetable of a UGV with limits counts on each point of its route.
    constexpr double kStraightM = 0.05;
    double tolerance_m = drivesBySpeed(own) ? kStraightM : kRecordedToleranceM;
    if (own.drive && drivesBySpeed(own) && countOf(*all) <= most) return *all;
    std::vector<RouteStop> waypoints = simplified(*all, tolerance_m);
    while (countOf(waypoints) > most) waypoints = simplified(*all, tolerance_m *= 2);
    if (tolerance_m > kRecordedToleranceM)
        noteWarning(warnings, fmt::format("to fit in {} waypoints, {} departs from its route by up to {:g} m",
                                          most, own.name, tolerance_m));
    return waypoints;
}

RoverMission roverMission(const Problem& problem, int ugv, std::span<const RouteStop> waypoints,
                          std::optional<double> start_s) {
    return RoverMissionWriter(problem, ugv, waypoints, start_s).write();
}

}  // namespace radiowing
