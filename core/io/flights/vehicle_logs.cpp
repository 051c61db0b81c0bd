#include "core/io/flights/vehicle_logs.h"

#include <fmt/core.h>

#include "core/base/statistics.h"
#include "core/io/files.h"
#include "core/io/input_file.h"
#include "core/io/text/encoding.h"

namespace radiowing {
namespace {

/// A log that comes no nearer to a vehicle's start is not of that vehicle.
constexpr double kFarthestStartM = 30;
constexpr double kLongestLogS = 7 * 24 * 3600;

/// Turns heights above home into the scenario's z. Home is taken to be where the log begins, since a UAV is
/// armed on the ground.
void raiseByHome(FlightTrack& track, const Terrain& terrain, Report& report) {
    constexpr double kOnGroundM = 2;
    const Vec3 first = track.position.front();
    const double home_m = terrain.levelAt(first.xy());
    for (Vec3& point : track.position) point.z += home_m;
    report.push_back(fmt::format(
        "its heights are taken to count from the ground at ({:.1f}, {:.1f}), where it begins{}", first.x,
        first.y, std::abs(first.z) > kOnGroundM ? "; it is in the air there, so they may be off" : ""));
}

std::vector<LoggedTrack> parseAnyLog(const InputFile& log, const Scenario& scenario, Report& report) {
    const std::string extension = log.extension();
    const std::string bytes = log.bytes();
    if (extension == ".tlog") return parseTelemetryLog(bytes, scenario, report);
    if (extension == ".bin") return parseDataFlashLog(bytes, scenario, report);
    if (extension == ".ulg") return parseULog(bytes, scenario, report);
    return parseLogTable(decodeTable(bytes, {}, report), scenario, report);
}

/// How far some points spread along one line stay from the other, on average.
double misfitM(std::span<const Vec3> points, const FlightTrack& line) {
    constexpr int kPoints = 20;
    double sum_m = 0;
    for (int i = 0; i < kPoints; ++i)
        sum_m += nearestM(line, points[i * (points.size() - 1) / (kPoints - 1)]);
    return sum_m / kPoints;
}

/// As the log says, or else by whether it stays below half the height at which UAVs fly.
bool drives(const VehicleLog& log, const Scenario& scenario) {
    constexpr double kLeastFlightM = 3;
    std::vector<double> heights_m(log.track.position.size());
    std::ranges::transform(log.track.position, heights_m.begin(),
                           [&](Vec3 point) { return scenario.terrain.heightOf(point); });
    return log.is_on_wheels.value_or(quantile(heights_m, 0.98) <
                                     std::max(kLeastFlightM, scenario.flight.min_altitude_m / 2));
}

/// Greedy matching: the pairs of a log and a vehicle are sorted by misfit, and each pair is taken if both are
/// still free. The misfit counts both ways, since a log may cover only a part of its path, or more.
template <class IsCandidate>
void assignTo(ObjectId::Kind kind, const Table<Vec3>& paths, std::vector<VehicleLog>& logs,
              IsCandidate is_candidate) {
    const auto lineThrough = [kind](std::span<const Vec3> points) {
        FlightTrack line;
        for (const Vec3 point : points)
            line.add(countOf(line.time_s), kind == ObjectId::Kind::Ugv ? atHeight(point.xy(), 0) : point);
        return line;
    };
    std::vector<std::tuple<double, int, int>> pairs;
    for (int log = 0; log < countOf(logs); ++log) {
        if (logs[log].owner.kind != ObjectId::Kind::None || !is_candidate(logs[log])) continue;
        const FlightTrack logged = lineThrough(logs[log].track.position);
        for (int vehicle = 0; vehicle < paths.rows(); ++vehicle) {
            const FlightTrack planned = lineThrough(paths.row(vehicle));
            if (nearestM(logged, planned.position.front()) > kFarthestStartM) continue;
            // Two robots may drive one loop from different places.
            const double start_m =
                kind == ObjectId::Kind::Ugv ? distance(logged.position.front(), planned.position.front()) : 0;
            const double off_path_m = misfitM(logged.position, planned);
            // A robot that only passes a sensor is not that sensor.
            if (kind == ObjectId::Kind::Ugv && std::min(off_path_m, start_m) > kFarthestStartM) continue;
            pairs.emplace_back(misfitM(planned.position, logged) + off_path_m + start_m, log, vehicle);
        }
    }
    std::ranges::sort(pairs);
    for (const auto& [misfit_m, log, vehicle] : pairs) {
        const ObjectId owner{.kind = kind, .index = vehicle};
        if (logs[log].owner.kind == ObjectId::Kind::None &&
            std::ranges::count(logs, owner, &VehicleLog::owner) == 0)
            logs[log].owner = owner;
    }
}

}  // namespace

double nearestM(const FlightTrack& track, Vec3 point) {
    double nearest_m = distance(track.position.front(), point);
    for (std::size_t i = 1; i < track.position.size(); ++i)
        nearest_m = std::min(
            nearest_m, distance(point, nearestOnSegment(point, track.position[i - 1], track.position[i])));
    return nearest_m;
}

std::vector<VehicleLog> readVehicleLogs(const std::filesystem::path& path, const Scenario& scenario,
                                        Report& report) {
    Report own;
    std::vector<LoggedTrack> tracks =
        namingFile(path, [&] { return parseAnyLog(onlyFileIn(path), scenario, own); });
    for (LoggedTrack& logged : tracks) {
        if (logged.counts_from_home && scenario.terrain.hasNodes() && logged.is_on_wheels != true)
            raiseByHome(logged.track, scenario.terrain, own);
    }
    const std::string file = path.filename();
    for (const Notice& notice : own) report.emplace_back(notice.kind, file + ": " + notice.message.marked());
    std::vector<VehicleLog> logs;
    for (LoggedTrack& logged : tracks) {
        const double span_s = logged.track.time_s.back() - logged.track.time_s.front();
        if (span_s <= 0 || span_s > kLongestLogS)
            throw InputError(
                fmt::format("{}: the log lasts {:g} s; times must be in seconds, or named like time_ms or "
                            "time_us",
                            path.string(), span_s));
        std::string name = tracks.size() > 1 ? fmt::format("{} ({})", file, logged.vehicle) : file;
        logs.push_back({std::move(logged), std::move(name)});
    }
    return logs;
}

void assignLogs(std::vector<VehicleLog>& logs, const Result& result, Report& warnings) {
    const Problem& problem = *result.problem;
    const auto isRobot = [&](const VehicleLog& log) { return drives(log, problem.scenario); };
    const auto flyers = countOf(logs) - std::ranges::count_if(logs, isRobot);
    if (flyers > problem.uavCount())
        throw InputError(fmt::format("the logs hold {} vehicles that fly, and the plan has {} UAVs", flyers,
                                     problem.uavCount()));
    assignTo(ObjectId::Kind::Uav, result.plan.paths, logs, std::not_fn(isRobot));
    // A vehicle that stays where it is may be a UAV that never took off.
    const auto mayBeGrounded = [&](const VehicleLog& log) {
        const auto hasLeft = [&](Vec3 point) {
            return distance(point.xy(), log.track.position.front().xy()) > kFarthestStartM / 10;
        };
        return log.is_on_wheels != true && std::ranges::none_of(log.track.position, hasLeft);
    };
    assignTo(ObjectId::Kind::Ugv, problem.ugv_positions, logs,
             [&](const VehicleLog& log) { return isRobot(log) && !mayBeGrounded(log); });
    assignTo(ObjectId::Kind::Uav, result.plan.paths, logs, mayBeGrounded);
    assignTo(ObjectId::Kind::Ugv, problem.ugv_positions, logs, isRobot);

    const auto isStray = [](const VehicleLog& log) { return log.owner.kind == ObjectId::Kind::None; };
    for (const VehicleLog& log : logs) {
        if (!isStray(log)) continue;
        const std::string fault =
            fmt::format("{} never comes within {:g} m of the start of a {} that has no log yet", log.name,
                        kFarthestStartM, isRobot(log) ? "UGV" : "UAV");
        if (!isRobot(log) || std::ranges::all_of(logs, isStray))
            throw InputError(
                fault +
                ". Is it of this plan? A table's x and y must be the scenario's, not counted from home");
        noteWarning(warnings, fault + ", and is left out");
    }
    std::erase_if(logs, isStray);
}

}  // namespace radiowing
