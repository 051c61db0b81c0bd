#include "core/io/export/mission_export.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/export/mission_files.h"
#include "core/io/export/mission_instructions.h"
#include "core/io/files.h"
#include "core/io/flights/mission_reader.h"
#include "core/mission/autopilot_mission.h"
#include "core/plan/evaluation.h"
#include "core/plan/gauge.h"
#include "core/plan/safety.h"
#include "core/plan/stress.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// A mission that is farther from its plan on average, or keeps less of its rate, gets a warning.
constexpr double kTrueToPlanM = 3;
constexpr double kTrueToPlanShare = 0.95;

void reportSimulation(const ExportedMissions& exported, const Ledger& planned, ExportReport& report) {
    const Result& result = exported.result;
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
    if (!is_dense || problem.resumed) report.notes.push_back(howToStart(exported, simulated.take_off_s));
    if (exported.start_s && (is_dense || simulated.autopilot == Autopilot::Px4))
        noteWarning(
            report.warnings,
            "the start time is not in the files; only a mission planned for ArduCopter waits for one");
    noteAll(report.warnings,
            closeCalls(problem, review.obstacle, review.uav_pair, fmt::format("as {} flies it", title)));
}

/// On a slope, a UAV that is armed anywhere else flies the whole mission too high or too low.
void describeHomes(const Scenario& scenario, const std::vector<UavMission>& missions, ExportReport& report) {
    for (int m = 0; m < countOf(missions); ++m) {
        if (missions[m].sortie > 0 || missions[m].joins_s) continue;
        const Vec2 pad = missions[m].home;
        report.notes.push_back(fmt::format(
            "the altitudes of {} are above its home, so arm it exactly at ({:.1f}, {:.1f}), which is {:.1f} "
            "m above {}",
            scenario.uavs[missions[m].uav].name, pad.x, pad.y,
            scenario.elevation_m.value_or(0) + missions[m].home_m,
            scenario.elevation_m ? "mean sea level (EGM96)" : "z = 0; ⟦elevation_m⟧ is not set"));
    }
}

/// The parameter files of one UAV, and its fence if the mission's file cannot hold that.
void saveCompanions(const ExportedMissions& exported, int uav, const UavSafety& safety,
                    const LocalFrame& frame, ExportReport& report) {
    const Scenario& scenario = exported.result.problem->scenario;
    const std::span<const UavMission> own = missionsOfUav(exported.missions, uav);
    if (own.empty()) return;
    const auto save = [&](const std::filesystem::path& file, const std::string& text) {
        saveBytes(file, text);
        report.companion_files.push_back(file);
    };
    const bool is_px4 = exported.autopilot == Autopilot::Px4;
    for (const Firmware firmware :
         is_px4 ? std::vector{Firmware::Px4} : std::vector{Firmware::Copter46, Firmware::Copter47}) {
        const std::filesystem::path file = exported.names.parameters(uav, firmware);
        const std::vector<AutopilotParameter> parameters =
            parametersFor(firmware, own, safety.return_altitude_m, scenario.flight);
        save(file, file.extension() == ".params" ? qGroundControlParameters(parameters)
                                                 : missionPlannerParameters(parameters));
    }
    if (is_px4 || exported.names.areForQGroundControl()) return;
    // One fence must suit all its sorties.
    AutopilotMission items;
    for (const UavMission& mission : own)
        items.insert(items.end(), mission.items.begin(), mission.items.end());
    const Vec3 home = safety.home + Vec3{0, 0, scenario.elevation_m.value_or(0)};
    save(exported.names.fence(uav),
         fenceFile(geofenceFor(scenario, uav, items, exported.autopilot, report.warnings), home, frame));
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

PreparedMissions prepareMissions(const Result& result, const std::filesystem::path& path,
                                 const ExportOptions& options) {
    const Scenario& scenario = result.problem->scenario;
    const MissionNames names(path);
    const bool is_plan = names.areForQGroundControl();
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
        const Vec3 home = atHeight(missions[m].home, scenario.elevation_m.value_or(0) + missions[m].home_m);
        texts[m] = is_plan
                       ? qGroundControlPlan(
                             items, geofenceFor(scenario, missions[m].uav, items, autopilot, report.warnings),
                             autopilot, frame, home)
                       : waypointsFile(items, autopilot, frame, home);
    }
    const ExportedMissions exported{.result = result,
                                    .names = names,
                                    .missions = missions,
                                    .autopilot = autopilot,
                                    .start_s = options.start_s};
    // The texts are read back and simulated, so that the report describes what the files say. A file does not
    // hold the height of the landing's ground, so that is carried over.
    try {
        for (int m = 0; m < countOf(missions); ++m) {
            const double landing_m = missions[m].items.back().ground_m;
            missions[m].items = parseMission(texts[m], autopilot, &frame).items;
            // The reader gives a take-off to a mission that has none.
            if (missions[m].joins_s && missions[m].items.front().command == MissionCommand::TakeOff)
                missions[m].items.erase(missions[m].items.begin());
            missions[m].items.back().ground_m = landing_m;
        }
        report.simulated = simulateFleet(result, missions, autopilot);
        reportSimulation(exported, evaluation, report);
    } catch (const InputError& error) {
        // A plan of days, or of hundreds of kilometres, is beyond the model but can still be written.
        noteWarning(report.warnings,
                    fmt::format("nothing is known of how these missions fly: {}", error.message().marked()));
    }
    warnOfCollisions(result, report.warnings);
    Safety safety = assessSafety(*result.problem, result.plan);
    for (const Notice& notice : describeSafety(scenario, safety))
        (notice.kind == NoticeKind::Warning ? report.warnings : report.notes).push_back(notice);
    if (!is_plan && autopilot == Autopilot::Px4 && !scenario.no_fly_zones.empty())
        noteWarning(report.warnings,
                    "a .waypoints file has no geofence; a .plan holds the no-fly zones as one");
    if (scenario.terrain.hasNodes()) describeHomes(scenario, missions, report);
    if (!scenario.elevation_m && !scenario.terrain.hasNodes())
        report.notes.emplace_back(
            "home is written at sea level, since ⟦elevation_m⟧ is not set. The flight is not "
            "affected: its heights are above home");
    return {autopilot, std::move(missions), std::move(texts), std::move(safety), std::move(report)};
}

ExportReport writeMissions(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options) {
    const Scenario& scenario = source.result->problem->scenario;
    const LocalFrame frame = requireFrame(scenario, "a mission");
    const MissionNames names(path);
    auto [autopilot, missions, texts, safety, report] = prepareMissions(*source.result, path, options);
    const ExportedMissions exported{.result = *source.result,
                                    .names = names,
                                    .missions = missions,
                                    .autopilot = autopilot,
                                    .start_s = options.start_s};
    // The briefing of an earlier export must not lie beside these missions.
    std::error_code ignored;
    std::filesystem::remove(names.briefing(), ignored);
    for (int m = 0; m < countOf(texts); ++m) {
        report.files.push_back(names.mission(missions[m].uav, missions[m].sortie));
        saveBytes(report.files.back(), texts[m]);
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m)
        saveCompanions(exported, m, safety.uavs[m], frame, report);
    saveBytes(names.instructions(), instructionsFor(exported, report));
    report.companion_files.push_back(names.instructions());
    return report;
}

}  // namespace radiowing
