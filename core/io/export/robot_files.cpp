#include "core/io/export/robot_files.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/export/mission_files.h"
#include "core/io/files.h"
#include "core/io/text/time_text.h"
#include "core/mission/rover_mission.h"

namespace radiowing {
namespace {

std::filesystem::path fileOfUgv(const std::filesystem::path& path, int ugv) {
    return path.parent_path() /
           fmt::format("{}-ugv-{}{}", path.stem().string(), ugv + 1, path.extension().string());
}

/// Calls text_of(ugv, waypoints) for each UGV that has a way to go, and saves the files once all are made.
template <class TextOf>
void saveForEachRobot(const Problem& problem, const std::filesystem::path& path, ExportReport& report,
                      TextOf text_of) {
    std::vector<std::string> texts;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const std::vector<RouteStop> waypoints = waypointsOfUgv(problem, n, report.warnings);
        if (waypoints.size() < 2) continue;
        texts.push_back(text_of(n, waypoints));
        report.files.push_back(fileOfUgv(path, n));
    }
    if (texts.empty())
        throw InputError("no UGV of this plan has a way to drive, so there are no missions for robots");
    for (std::size_t i = 0; i < texts.size(); ++i) saveBytes(report.files[i], texts[i]);
}

void describeTiming(const Ugv& ugv, const RoverMission& mission, ExportReport& report) {
    constexpr double kOnTimeS = 3;
    if (std::abs(mission.worst_late_s) <= kOnTimeS)
        return void(report.notes.emplace_back(
            fmt::format("in the model of ArduRover, {} keeps within {:.1f} s of its timetable", ugv.name,
                        std::abs(mission.worst_late_s))));
    const bool is_ideal = !ugv.drive && ugv.times_s.empty();
    noteWarning(report.warnings,
                fmt::format("in the model of ArduRover, {} is up to {:.0f} s {}{}", ugv.name,
                            std::abs(mission.worst_late_s), mission.worst_late_s > 0 ? "late" : "early",
                            is_ideal ? "; use ⟦--drive ardurover⟧, and plan again" : ""));
}

std::string howToStartRobots(const Problem& problem, std::optional<double> start_s) {
    if (problem.resumed)
        return fmt::format(
            "to go on: start each rover's new mission from its first item, {:g} s after the start of the "
            "whole flight",
            problem.firstSlot() * problem.scenario.slot_s);
    const std::string arm =
        "to start: set each rover down at its home, facing its first waypoint. Arm it and switch it to Auto ";
    if (start_s)
        return arm + fmt::format("at least 10 s before {}; one that is later waits for a day",
                                 isoTime(std::round(*start_s)));
    return arm + "within 45 s after a full minute of UTC, in the minute before the plan begins";
}

std::string nav2Pose(double stamp_s, Vec2 place, Vec2 heading) {
    const double whole_s = std::floor(std::round(stamp_s * 1e3) / 1e3);
    const double half_yaw_rad = std::atan2(heading.y, heading.x) / 2;
    return fmt::format(
        "- header: {{frame_id: map, stamp: {{sec: {:.0f}, nanosec: {:.0f}}}}}\n"
        "  pose:\n"
        "    position: {{x: {:.3f}, y: {:.3f}, z: 0.0}}\n"
        "    orientation: {{x: 0.0, y: 0.0, z: {:.6f}, w: {:.6f}}}\n",
        whole_s, std::abs(std::round((stamp_s - whole_s) * 1e3)) * 1e6, place.x, place.y,
        std::sin(half_yaw_rad), std::cos(half_yaw_rad));
}

}  // namespace

std::vector<std::filesystem::path> robotFiles(const ExportSource& source, const std::filesystem::path& path) {
    std::vector<std::filesystem::path> files;
    for (int n = 0; n < countOf(source.scenario->ugvs); ++n) {
        if (source.scenario->ugvs[n].moves()) files.push_back(fileOfUgv(path, n));
    }
    return files;
}

ExportReport writeRoverMissions(const ExportSource& source, const std::filesystem::path& path,
                                const ExportOptions& options) {
    const Problem& problem = *source.result->problem;
    const Scenario& scenario = problem.scenario;
    const LocalFrame frame = requireFrame(scenario, "a mission");
    ExportReport report;
    saveForEachRobot(problem, path, report, [&](int ugv, std::span<const RouteStop> waypoints) {
        const RoverMission mission = roverMission(problem, ugv, waypoints, options.start_s);
        describeTiming(scenario.ugvs[ugv], mission, report);
        const Vec3 home = scenario.terrain.above(waypoints.front().place, scenario.elevation_m.value_or(0));
        return extensionOf(path) == ".plan" ? qGroundControlPlan(mission.items, {}, Autopilot::ArduPilot,
                                                                 frame, home, VehicleType::Rover)
                                            : waypointsFile(mission.items, Autopilot::ArduPilot, frame, home);
    });
    report.notes.emplace_back(howToStartRobots(problem, options.start_s));
    return report;
}

ExportReport writeNav2Waypoints(const ExportSource& source, const std::filesystem::path& path,
                                const ExportOptions& options) {
    const Problem& problem = *source.result->problem;
    const std::optional<GeoPoint>& origin = problem.scenario.origin;
    const std::string head = fmt::format(
        "# A goal for nav2_msgs/action/FollowWaypoints. Each stamp is when the robot is to leave that "
        "pose,\n# in seconds {}.\n"
        "# The map's x points east and its y north, from {}.\nposes:\n",
        options.start_s ? "since 1970" : "from the plan's start",
        origin
            ? fmt::format("latitude {:.8f} and longitude {:.8f}", origin->latitude_deg, origin->longitude_deg)
            : "the scenario's origin");
    ExportReport report;
    saveForEachRobot(problem, path, report, [&](int, std::span<const RouteStop> waypoints) {
        std::string text = head;
        for (int i = 0; i < countOf(waypoints); ++i) {
            const int leg = std::min(i, countOf(waypoints) - 2);
            text += nav2Pose(options.start_s.value_or(0) + waypoints[i].leave_s, waypoints[i].place,
                             waypoints[leg + 1].place - waypoints[leg].place);
        }
        return text;
    });
    report.notes.emplace_back(
        "Nav2's waypoint follower does not wait for the stamps by itself; to keep time, send each pose when "
        "the stamp of the one before it is due");
    return report;
}

}  // namespace radiowing
