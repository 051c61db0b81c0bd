#include "core/io/export/timed_trajectories.h"

#include <fmt/core.h>

#include "core/io/export/mission_export.h"
#include "core/io/export/zip_archive.h"
#include "core/io/files.h"
#include "core/io/text/escaping.h"
#include "core/mission/autopilot_mission.h"
#include "core/plan/smooth_path.h"

namespace radiowing {
namespace {

constexpr double kMostTimedRows = 5e6;
constexpr double kMostRateHz = 1000;
/// The curve is checked along this many straight pieces of each slot. More follow it more closely, and take
/// longer.
constexpr int kCheckedPiecesPerSlot = 10;

SmoothPath smoothPathOf(const Result& result, int uav) {
    return {result.plan.paths.row(uav), result.problem->scenario.slot_s};
}

/// Drops the times that are past, if the plan is resumed.
std::vector<double> fromFirstSlot(const Result& result, std::vector<double> times_s) {
    const Problem& problem = *result.problem;
    const double first_s = problem.firstSlot() * problem.scenario.slot_s + smoothPathOf(result, 0).leadS();
    if (problem.resumed)
        std::erase_if(times_s, [&](double time_s) { return time_s < first_s - kRuleTolerance; });
    return times_s;
}

void requireWholeFlight(const Result& result, std::string_view format) {
    if (result.problem->resumed)
        throw InputError(
            fmt::format("{} flies a trajectory from rest, and this plan begins in the air; export missions, "
                        "or timed trajectories as a table",
                        format));
}

/// The times of the rows, from the curve's start to its end or just beyond.
std::vector<double> rowTimesS(const Result& result, double rate_hz) {
    if (std::isnan(rate_hz) || rate_hz <= 0 || rate_hz > kMostRateHz)
        throw InputError(
            fmt::format("the rate is {:g} Hz, but must be above 0 and at most {:g}", rate_hz, kMostRateHz));
    const double rows = std::ceil(smoothPathOf(result, 0).durationS() * rate_hz - kRuleTolerance) + 1;
    if (rows * result.problem->uavCount() > kMostTimedRows)
        throw InputError(
            fmt::format("at {:g} Hz these trajectories would have over {:g} rows; choose a lower rate",
                        rate_hz, kMostTimedRows));
    std::vector<double> times_s(static_cast<std::size_t>(rows));
    for (int row = 0; row < countOf(times_s); ++row) times_s[row] = row / rate_hz;
    return fromFirstSlot(result, std::move(times_s));
}

/// Checks the straight lines between the curve's points at these times. A controller that is given only
/// positions flies those lines, and not the curve.
ExportReport checkedAt(const Result& result, const std::vector<double>& times_s) {
    const Problem& problem = *result.problem;
    const Evaluation evaluation = evaluate(problem, result.plan);
    requireSafeToFly(problem.scenario, evaluation);
    std::vector<FlightTrack> tracks(problem.uavCount());
    double speed_mps = 0;
    double accel_mps2 = 0;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const SmoothPath curve = smoothPathOf(result, m);
        for (const double time_s : times_s) tracks[m].add(time_s - curve.leadS(), curve.at(time_s).position);
        for (int t = problem.firstSlot(); t < problem.slotCount(); ++t) {
            speed_mps = std::max(speed_mps, norm(curve.piece(t).velocity_mps));
            accel_mps2 = std::max(accel_mps2, norm(curve.piece(t).acceleration_mps2));
        }
    }
    const std::optional<Encounter> obstacle = nearestObstacle(problem, tracks);
    ExportReport report{.files = {},
                        .warnings = closeCalls(problem, obstacle, nearestUavs(problem.scenario, tracks),
                                               "on the smooth curve")};
    if (obstacle && obstacle->distance_m == 0)
        throw InputError(report.warnings.front().message.marked() +
                         ". Plan with a larger one, or with a limit on acceleration");
    warnOfCollisions(result, report.warnings);
    noteAll(report.warnings, batteryWarnings(problem.scenario, evaluation));
    report.notes.push_back(
        fmt::format("the aircraft must be tuned for {:.1f} m/s and {:.1f} m/s². It begins in the air, at "
                    "rest at its start, "
                    "{:g} s before the plan's first slot",
                    speed_mps, accel_mps2, smoothPathOf(result, 0).leadS()));
    return report;
}

ExportReport checkedCurve(const Result& result) {
    const double step_s = result.problem->scenario.slot_s / kCheckedPiecesPerSlot;
    std::vector<double> times_s(result.problem->slotCount() * kCheckedPiecesPerSlot + 1);
    for (int i = 0; i < countOf(times_s); ++i) times_s[i] = i * step_s;
    return checkedAt(result, fromFirstSlot(result, std::move(times_s)));
}

std::string csvOf(Vec3 vector) {
    return fmt::format("{:.4f},{:.4f},{:.4f}", vector.x, vector.y, vector.z);
}

/// One axis of a piece as Crazyswarm's polynomial of degree 7: eight coefficients, the constant first.
std::string polynomialOf(const Motion& start, int axis) {
    return fmt::format(",{:.6f},{:.6f},{:.6f},0,0,0,0,0", start.position[axis], start.velocity_mps[axis],
                       start.acceleration_mps2[axis] / 2);
}

}  // namespace

ExportReport writeTimedTable(const ExportSource& source, const std::filesystem::path& path,
                             const ExportOptions& options) {
    const Result& result = *source.result;
    const std::vector<double> times_s = rowTimesS(result, options.rate_hz.value_or(kTimedTableHz));
    ExportReport report = checkedCurve(result);
    std::string csv = "uav,time_s,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,ax_mps2,ay_mps2,az_mps2\n";
    for (int m = 0; m < result.problem->uavCount(); ++m) {
        const SmoothPath curve = smoothPathOf(result, m);
        const std::string name = csvText(result.problem->scenario.uavs[m].name);
        for (const double time_s : times_s) {
            const Motion motion = curve.at(time_s);
            csv += fmt::format("{},{:.4f},{},{},{}\n", name, time_s - curve.leadS(), csvOf(motion.position),
                               csvOf(motion.velocity_mps), csvOf(motion.acceleration_mps2));
        }
    }
    saveBytes(path, csv);
    report.files = {path};
    return report;
}

ExportReport writeSkybrush(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options) {
    const Result& result = *source.result;
    requireWholeFlight(result, "Skybrush");
    const std::vector<double> times_s = rowTimesS(result, options.rate_hz.value_or(kSkybrushHz));
    ExportReport report = checkedAt(result, times_s);
    std::vector<ZipEntry> tables;
    for (int m = 0; m < result.problem->uavCount(); ++m) {
        // Skybrush is made for light shows, so each row needs a colour. White is written.
        std::string csv = "Time_msec,x_m,y_m,z_m,Red,Green,Blue\n";
        for (const double time_s : times_s) {
            const std::int64_t time_ms = std::llround(time_s * 1000);
            csv +=
                fmt::format("{},{},255,255,255\n", time_ms,
                            csvOf(smoothPathOf(result, m).at(static_cast<double>(time_ms) / 1000).position));
        }
        tables.push_back({fmt::format("uav-{:02}.csv", m + 1), std::move(csv)});
    }
    saveZip(path, tables);
    report.files = {path};
    return report;
}

ExportReport writeCrazyswarm(const ExportSource& source, const std::filesystem::path& path,
                             const ExportOptions&) {
    constexpr int kOnboardPieces = 31;
    const Result& result = *source.result;
    const Scenario& scenario = result.problem->scenario;
    requireWholeFlight(result, "Crazyswarm");
    ExportReport report = checkedCurve(result);
    if (scenario.slot_count > kOnboardPieces)
        noteWarning(report.warnings,
                    fmt::format("each trajectory has {} pieces, and a Crazyflie holds {}; evaluate it on "
                                "the computer, and stream it as full states",
                                scenario.slot_count, kOnboardPieces));
    std::string header = "duration";
    for (const std::string_view axis : {"x", "y", "z", "yaw"}) {
        for (int power = 0; power < 8; ++power) header += fmt::format(",{}^{}", axis, power);
    }
    report.files = fileForEachUav(scenario, path);
    for (int m = 0; m < countOf(report.files); ++m) {
        std::string csv = header + "\n";
        for (int t = 0; t < scenario.slot_count; ++t) {
            const Motion start = smoothPathOf(result, m).piece(t);
            csv += fmt::format("{}{}{}{},0,0,0,0,0,0,0,0\n", scenario.slot_s, polynomialOf(start, 0),
                               polynomialOf(start, 1), polynomialOf(start, 2));
        }
        saveBytes(report.files[m], csv);
    }
    return report;
}

ExportReport writeMrs(const ExportSource& source, const std::filesystem::path& path,
                      const ExportOptions& options) {
    const Result& result = *source.result;
    requireWholeFlight(result, "The MRS UAV system");
    const double rate_hz = options.rate_hz.value_or(kMrsHz);
    const std::vector<double> times_s = rowTimesS(result, rate_hz);
    ExportReport report = checkedAt(result, times_s);
    if (rate_hz != kMrsHz)
        noteWarning(
            report.warnings,
            fmt::format("the files hold no times, so set the loader's dt to {:g} s in place of its 0.2",
                        1 / rate_hz));
    report.files = fileForEachUav(result.problem->scenario, path);
    for (int m = 0; m < countOf(report.files); ++m) {
        std::string text;
        for (const double time_s : times_s)
            text += csvOf(smoothPathOf(result, m).at(time_s).position) + ",0\n";
        saveBytes(report.files[m], text);
    }
    return report;
}

}  // namespace radiowing
