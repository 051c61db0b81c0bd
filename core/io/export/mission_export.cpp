#include "core/io/export/mission_export.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/export/mission_files.h"
#include "core/io/files.h"
#include "core/io/flights/mission_reader.h"
#include "core/io/text/time_text.h"
#include "core/mission/autopilot_mission.h"
#include "core/plan/evaluation.h"
#include "core/plan/gauge.h"
#include "core/plan/stress.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// A mission that is farther from its plan on average, or keeps less of its rate, gets a warning.
constexpr double kTrueToPlanM = 3;
constexpr double kTrueToPlanShare = 0.95;

/// OUT-2.EXT for the second UAV, and OUT-2-3.EXT for its third sortie.
std::filesystem::path missionFile(const std::filesystem::path& path, int uav, int sortie) {
    return path.parent_path() / fmt::format("{}-{}{}{}", path.stem().string(), uav + 1,
                                            sortie > 0 ? fmt::format("-{}", sortie + 1) : "",
                                            path.extension().string());
}

std::string howToStart(const SimulatedMissions& simulated, std::optional<double> start_s) {
    // A margin for the pilot and for a slow take-off. A larger one is safer, but leaves less of the minute.
    constexpr double kSpareS = 10;
    const double take_off_s = std::ceil(simulated.take_off_s);
    if (simulated.autopilot == Autopilot::Px4)
        return fmt::format(
            "to start: PX4 cannot wait for a time of day, so start all missions at the same moment, on "
            "the ground. The plan begins {:.0f} s later; start the UGVs then",
            simulated.take_off_s);
    if (start_s)
        return fmt::format(
            "to start: switch each UAV to Auto at least {:.0f} s before {}. It takes off and hovers until "
            "then, when the plan begins and the UGVs must start. One that is late waits for a day",
            take_off_s + kSpareS, isoTime(std::round(*start_s)));
    // All UAVs must be ready within the same minute.
    if (take_off_s + 2 * kSpareS > 60)
        return fmt::format(
            "to start: taking off needs up to {:.0f} s, and each UAV then waits for the next full minute. "
            "To be sure of the same minute for all, export with a start time",
            take_off_s);
    return fmt::format(
        "to start: switch all UAVs to Auto within {:.0f} s after a full minute of GPS time in UTC. They "
        "take off and hover until the next, when the plan begins and the UGVs must start",
        60 - kSpareS - take_off_s);
}

void reportSimulation(const Result& result, const Ledger& planned, const ExportOptions& options,
                      ExportReport& report) {
    const Problem& problem = *result.problem;
    const SimulatedMissions& simulated = *report.simulated;
    const FlightReview& review = simulated.review;
    const std::string_view title = titleOf(simulated.autopilot);
    const bool is_job = problem.objective != minRateObjective() && planned.delivery && review.delivered_share;
    const std::string outcome =
        is_job ? fmt::format("delivers {} of the data (planned {})", percentText(*review.delivered_share),
                             percentText(planned.delivery->delivered_share))
               : fmt::format("gets a min rate of {} (planned {})",
                             problem.rateUnit().text(review.min_rate_bps_hz, 2),
                             problem.rateUnit().number(planned.minRateBpsHz(), 2));
    const bool falls_short =
        is_job ? *review.delivered_share < kTrueToPlanShare * planned.delivery->delivered_share
               : review.min_rate_bps_hz < kTrueToPlanShare * planned.minRateBpsHz();
    const std::string figures = fmt::format(
        "as {} flies it, the mission takes {:.0f} s (planned {:.0f}) and {}, {:.1f} m from its plan on "
        "average",
        title, review.durationS(), planDurationS(problem.scenario), outcome, review.meanOffM());
    const std::string_view preset = nameOf(simulated.autopilot);
    const bool is_dense = result.plan.missions.empty();
    if (is_dense) {
        noteWarning(report.warnings,
                    fmt::format("{}. An autopilot slows down for close waypoints, and this plan has one in "
                                "every slot. For a mission that keeps time, plan with the {} preset; or "
                                "stream this plan as a timed trajectory",
                                figures, preset));
    } else if (review.meanOffM() > kTrueToPlanM || falls_short) {
        noteWarning(report.warnings,
                    fmt::format("{}. Plan again with the {} preset, and the limits that it will fly with",
                                figures, preset));
    } else {
        report.notes.push_back(figures);
    }
    if (!is_dense) report.notes.push_back(howToStart(simulated, options.start_s));
    if (options.start_s && (is_dense || simulated.autopilot == Autopilot::Px4))
        noteWarning(
            report.warnings,
            "the start time is not in the files; only a mission planned for ArduCopter waits for one");
    noteAll(report.warnings,
            closeCalls(problem, review.obstacle, review.uav_pair, fmt::format("as {} flies it", title)));
}

/// On a slope, a UAV that is armed anywhere else flies the whole mission too high or too low.
void describeHomes(const Scenario& scenario, const std::vector<UavMission>& missions, ExportReport& report) {
    for (int m = 0; m < countOf(missions); ++m) {
        const Vec2 pad = homeOf(missions[m].items);
        report.notes.push_back(fmt::format(
            "the altitudes of {} are above its home, so arm it exactly at ({:.1f}, {:.1f}), which is {:.1f} "
            "m above {}",
            scenario.uavs[missions[m].uav].name, pad.x, pad.y,
            scenario.elevation_m.value_or(0) + missions[m].home_m,
            scenario.elevation_m ? "mean sea level (EGM96)" : "z = 0; ⟦elevation_m⟧ is not set"));
    }
}

}  // namespace

void warnOfCollisions(const Result& result, Report& warnings) {
    const double share = collisionShare(*result.problem, result.plan);
    if (share < StressReport::kWorryingCollisionShare) return;
    const Scenario& scenario = result.problem->scenario;
    const bool has_land = scenario.terrain.hasNodes() || !scenario.vegetation.empty();
    noteWarning(
        warnings,
        fmt::format("in the stress test {:.1f}% of flights hit a building{} or enter a no-fly zone; raise "
                    "⟦flight.clearance_m⟧{}",
                    100 * share, has_land ? ", a tree or the ground," : "",
                    scenario.joint.robust ? "" : ", or plan for errors"));
}

ExportReport writeMissions(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options) {
    const Result& result = *source.result;
    const Scenario& scenario = result.problem->scenario;
    const bool is_plan = extensionOf(path) == ".plan";
    const Autopilot autopilot = options.autopilot.value_or(
        plannedAutopilot(scenario.autopilot).value_or(is_plan ? Autopilot::Px4 : Autopilot::ArduPilot));
    const LocalFrame frame = requireFrame(scenario, "a mission");
    ExportReport report;

    const Evaluation evaluation = evaluate(*result.problem, result.plan);
    std::vector<UavMission> missions =
        autopilotMissions(result, evaluation, autopilot, report.warnings, options.start_s);
    std::vector<std::string> texts(missions.size());
    for (int m = 0; m < countOf(missions); ++m) {
        const AutopilotMission& items = missions[m].items;
        const double elevation_m = scenario.elevation_m.value_or(0) + missions[m].home_m;
        texts[m] = is_plan
                       ? qGroundControlPlan(
                             items, geofenceFor(scenario, missions[m].uav, items, autopilot, report.warnings),
                             autopilot, frame, elevation_m)
                       : waypointsFile(items, frame, elevation_m);
    }
    // The texts are read back and simulated, so that the report describes what the files say. A file does not
    // hold the height of the landing's ground, so that is carried over.
    try {
        for (int m = 0; m < countOf(missions); ++m) {
            const double landing_m = missions[m].items.back().ground_m;
            missions[m].items = parseMission(texts[m], autopilot, &frame).items;
            missions[m].items.back().ground_m = landing_m;
        }
        report.simulated = simulateFleet(result, missions, autopilot);
        reportSimulation(result, evaluation, options, report);
    } catch (const InputError& error) {
        // A plan of days, or of hundreds of kilometres, is beyond the model but can still be written.
        noteWarning(report.warnings,
                    fmt::format("nothing is known of how these missions fly: {}", error.message().marked()));
    }
    warnOfCollisions(result, report.warnings);
    if (!is_plan && !scenario.no_fly_zones.empty())
        noteWarning(report.warnings,
                    "a .waypoints file has no geofence; a .plan holds the no-fly zones as one");
    if (scenario.terrain.hasNodes()) describeHomes(scenario, missions, report);
    if (!scenario.elevation_m && !scenario.terrain.hasNodes())
        report.notes.emplace_back(
            "home is written at sea level, since ⟦elevation_m⟧ is not set. The flight is not "
            "affected: its heights are above home");
    for (int m = 0; m < countOf(texts); ++m) {
        report.files.push_back(missionFile(path, missions[m].uav, missions[m].sortie));
        saveBytes(report.files.back(), texts[m]);
    }
    return report;
}

}  // namespace radiowing
