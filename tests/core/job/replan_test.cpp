// Planning the rest of a flight, and planning again after an edit.

#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/job/plan_job.h"
#include "core/mission/autopilot_mission.h"
#include "core/scenario/drive.h"
#include "core/scenario/fleet.h"
#include "core/scenario/radios.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// A minute, in which West and East drive to and fro. Each kind takes another way through the planner.
enum class Kind { Dense, DenseJob, Autopilot, AutopilotJob, FromPads, ByNeed };
constexpr int kKinds = 6;

Scenario scenarioOf(Kind kind) {
    const bool is_dense = kind == Kind::Dense || kind == Kind::DenseJob;
    Scenario scenario = smallMission(is_dense                     ? "multirotor"
                                     : kind == Kind::AutopilotJob ? "px4"
                                                                  : "ardupilot");
    scenario.joint.effort = 0.01;
    for (Ugv& ugv : scenario.ugvs) ugv.repeat = RouteRepeat::Shuttle;
    setDrives(scenario, kArduRover);
    if (kind == Kind::ByNeed) {
        useRadio(scenario, "wifi-n");
        scenario.radio.link_policy = LinkPolicy::Need;
    }
    if (kind == Kind::FromPads) {
        scenario.slot_s = 2;
        scenario.slot_count = 76;
        placePads(scenario, {10, 10});
    }
    if (kind == Kind::Dense || kind == Kind::Autopilot) return scenario;
    scenario.objective = ObjectiveKind::Data;
    scenario.ugvs[0].stream_mbps = 5 * toMbps(scenario.radio, 1);
    scenario.ugvs[0].deadline_s = 10;
    scenario.ugvs[1].stored_mbit = scenario.ugvs[2].stored_mbit = 200 * toMbps(scenario.radio, 1);
    return scenario;
}

PlanJob jobFor(const Scenario& scenario) {
    return {.scenario = scenario, .maps = [](const Scenario& given) {
                return mapScenario(given, nullptr, extentForPlanning(given), {});
            }};
}

const Result& flownPlan(Kind kind) {
    static std::map<Kind, Result> plans;
    if (!plans.contains(kind)) plans[kind] = runPlanJob(jobFor(scenarioOf(kind))).result.value();
    return plans[kind];
}

PlanJobOutcome replanned(const Result& flown, const Situation& situation) {
    return runReplanJob(flown, situation, jobFor(flown.problem->scenario));
}

const Alternative& carryingOnOf(const Result& result) {
    return *std::ranges::find(result.alternatives, Alternative::Kind::CarryingOn, &Alternative::kind);
}

double figureOf(double min_rate_bps_hz, const std::optional<JobFigures>& job) {
    return job ? job->delivered_share : min_rate_bps_hz;
}

ExportReport exportTo(const Result& result, const std::string& path, std::string_view content = "") {
    return findExportFormat(path, content)
        .write({&result.problem->scenario, result.problem.get(), &result}, path, {});
}

}  // namespace

class ReplanTest : public QObject {
    Q_OBJECT
private slots:
    void theRestJoinsTheFlightAndIsNoWorseThanCarryingOn_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < (wantsFewerCases() ? 1 : 4) * kKinds; ++seed)
            QTest::addRow("seed%d", seed) << seed;
    }
    void theRestJoinsTheFlightAndIsNoWorseThanCarryingOn() {
        QFETCH(int, seed);
        Random random(seed);
        const Result& flown = flownPlan(static_cast<Kind>(seed % kKinds));
        const Scenario& scenario = flown.problem->scenario;
        const int slot = random.below(scenario.slot_count - 2);
        Situation situation(scenario, slot * scenario.slot_s);
        situation.ugvs[random.below(2)].hold_s = random.below(30);
        situation.uavs[1].is_withdrawn = seed / kKinds % 2 == 1;
        const PlanJobOutcome outcome = replanned(flown, situation);
        QVERIFY2(outcome.result, outcome.failure.text().c_str());
        const Result& result = *outcome.result;

        // The plan is judged as a whole flight, so the seam is held to every rule.
        const Evaluation whole =
            evaluate(Problem(result.problem->scenario, result.problem->map), result.plan);
        if (!whole.feasible()) QFAIL(describeViolation(scenario, whole.violations[0]).text().c_str());
        const double figure = figureOf(outcome.evaluation.min_rate_bps_hz, outcome.evaluation.delivery);
        CHECK_NEAR(figure, figureOf(whole.min_rate_bps_hz, whole.delivery), 1e-6);
        CHECK_LE(figureOf(carryingOnOf(result).min_rate_bps_hz, carryingOnOf(result).job), figure + 1e-6);
        for (int m = 0; m < 2; ++m) {
            QVERIFY(std::ranges::equal(result.plan.paths.row(m).first(slot + 1),
                                       flown.plan.paths.row(m).first(slot + 1)));
            QVERIFY(std::ranges::equal(result.plan.schedule.row(m).first(slot),
                                       flown.plan.schedule.row(m).first(slot)));
        }
        if (situation.uavs[1].is_withdrawn)
            QCOMPARE(std::ranges::max(result.plan.schedule.row(1).subspan(slot)), kIdle);
    }

    void aHeldRobotStandsAndTheOtherUavTakesOverFromAWithdrawnOne() {
        const Result& flown = flownPlan(Kind::Dense);
        Situation situation(flown.problem->scenario, 20);
        situation.ugvs[0].hold_s = 15;
        situation.uavs[1].is_withdrawn = true;
        const Result result = replanned(flown, situation).result.value();
        for (const auto& [slot, planned_slot] : {std::pair(20, 20), {35, 20}, {50, 35}})
            CHECK_LE(distance(result.problem->ugv_positions(0, slot),
                              flown.problem->ugv_positions(0, planned_slot)),
                     1e-9);
        CHECK_LE(1.1 * carryingOnOf(result).min_rate_bps_hz, result.min_rate_bps_hz);
        CHECK_CONTAINS(describeResumption(*result.problem), "Bravo");
    }

    void aNewZoneIsFlownRound() {
        Scenario scenario = scenarioOf(Kind::Dense);
        scenario.buildings.clear();
        const auto problem = traced(scenario);
        const Result flown{problem, straightPlan(*problem), "joint"};
        Situation situation(scenario, 10);
        situation.new_zones = {zoneAtAllHeights(scenario, box(5, 45, 35, 55, 0).footprint)};
        const PlanJobOutcome outcome = replanned(flown, situation);
        QVERIFY(outcome.evaluation.feasible() &&
                outcome.result.value().problem->scenario.no_fly_zones.size() == 1);
        CHECK_CONTAINS(joined(outcome.result->notices), "carrying on breaks a rule");
        situation.at_s = 35;
        CHECK_REFUSED(replanned(flown, situation), "at that moment Alpha is in no-fly zone");
    }

    void aGivenStateIsWhereThePlanBegins() {
        const Result& flown = flownPlan(Kind::DenseJob);
        Situation situation(flown.problem->scenario, 20);
        situation.uavs[0] = {
            .position = Vec3{15, 40, 30}, .velocity_mps = Vec3{0, 4, 0}, .battery_used_wh = 9};
        situation.ugvs[0].driven_m = 30;
        situation.ugvs[1].backlog_mbit = 7;
        const PlanJobOutcome outcome = replanned(flown, situation);
        const Problem& problem = *outcome.result.value().problem;
        const Paths& paths = outcome.result->plan.paths;
        QVERIFY(outcome.evaluation.feasible() && paths(0, 20) == (Vec3{15, 40, 30}));
        CHECK_LE(distance(paths(0, 21), Vec3{15, 44, 30}),
                 problem.scenario.flight.max_accel_mps2.value() + 1e-6);
        CHECK_LE(9, outcome.evaluation.battery_use_wh[0]);
        CHECK_NEAR(problem.ugv_positions(0, 20).y, 40, 7.5 / 2);
        CHECK_NEAR(problem.data_sources[1].waitingAt(problem.resumed->state.ugvs[1].backlog, 20), 7, 1e-9);
    }

    void logsSayHowLateEachVehicleIs() {
        const Result& flown = flownPlan(Kind::Dense);
        Situation situation(flown.problem->scenario, 30);
        FlightTrack& robot = situation.ugvs[0].track.emplace();
        FlightTrack& uav = situation.uavs[0].track.emplace();
        for (int t = 0; t <= 30; ++t) {
            robot.add(t, flown.problem->ugv_positions(0, std::max(t - 8, 0)));
            uav.add(t, flown.plan.paths(0, std::max(t - 4, 0)));
        }
        const PlanJobOutcome outcome = replanned(flown, situation);
        QVERIFY(outcome.evaluation.feasible());
        CHECK_LE(distance(outcome.result.value().plan.paths(0, 30), flown.plan.paths(0, 26)), 1e-6);
        CHECK_LE(distance(outcome.result->problem->ugv_positions(0, 40), flown.problem->ugv_positions(0, 32)),
                 1e-6);
    }

    void anImpossibleSituationIsRefusedWithItsCause() {
        const Result& flown = flownPlan(Kind::DenseJob);
        const auto refusalWith = [&](const std::function<void(Situation&)>& change) {
            Situation situation(flown.problem->scenario, 20);
            change(situation);
            return refusalOf([&] { replanned(flown, situation); });
        };
        CHECK_CONTAINS(refusalWith([](Situation& now) { now.at_s = 60; }), "must be from 0 to 58");
        CHECK_CONTAINS(refusalWith([](Situation& now) { now.at_s = std::nan(""); }), "the moment from which");
        CHECK_CONTAINS(refusalWith([](Situation& now) { now.ugvs[2].hold_s = 5; }), "Node stands still");
        CHECK_CONTAINS(refusalWith([](Situation& now) { now.ugvs[0].late_s = 21; }), "the lateness of West");
        CHECK_CONTAINS(refusalWith([](Situation& now) { now.ugvs[1].backlog_mbit = 1e9; }),
                       "the backlog of East");
        CHECK_CONTAINS(refusalWith([](Situation& now) {
                           now.uavs[0].position = {50, 50, 10};
                       }),
                       "Alpha is in building 'Block'");
        CHECK_CONTAINS(refusalWith([](Situation& now) {
                           now.uavs[0].position = {-40, 50, 20};
                       }),
                       "outside the area");
        CHECK_REFUSED(findUgv(flown.problem->scenario, "Wets"), "West");
        PlanJob job = jobFor(flown.problem->scenario);
        job.options.algorithm = "pso";
        CHECK_REFUSED(runReplanJob(flown, Situation(job.scenario, 20), job),
                      "pso cannot plan the rest of a flight");
    }

    void aResumedPlanIsSavedAndCanBeResumedAgain() {
        const Result& flown = flownPlan(Kind::AutopilotJob);
        Situation situation(flown.problem->scenario, 15);
        situation.uavs[1].is_withdrawn = true;
        situation.ugvs[0].hold_s = 10;
        const PlanJobOutcome first = replanned(flown, situation);
        saveResult(first.result.value(), scratch_.path("rest.h5"));
        const Result loaded = loadPlannedFile(scratch_.path("rest.h5")).result.value();
        QVERIFY(loaded.problem->scenario == first.result->problem->scenario &&
                loaded.problem->firstSlot() == 15);
        QVERIFY(loaded.problem->resumed->carrying_on.paths ==
                first.result->problem->resumed->carrying_on.paths);
        const double share = first.evaluation.delivery.value().delivered_share;
        CHECK_NEAR(evaluate(*loaded.problem, loaded.plan).delivery.value().delivered_share, share, 1e-9);

        const PlanJobOutcome second = replanned(loaded, Situation(loaded.problem->scenario, 30));
        QVERIFY(second.evaluation.feasible() && !second.result.value().problem->mayServe(1, 40));
        CHECK_LE(share, second.evaluation.delivery.value().delivered_share + 1e-6);
        CHECK_REFUSED(replanned(loaded, Situation(loaded.problem->scenario, 10)), "must be from 15 to");
    }

    void itsMissionsBeginInTheAir() {
        for (const Kind kind : {Kind::Autopilot, Kind::AutopilotJob, Kind::FromPads}) {
            const Result& flown = flownPlan(kind);
            const Scenario& scenario = flown.problem->scenario;
            const int slot = scenario.slot_count / 3;
            Situation situation(scenario, slot * scenario.slot_s);
            situation.ugvs[0].hold_s = 20;
            const Result result = replanned(flown, situation).result.value();
            Report warnings;
            const UavMission mission =
                autopilotMissions(result, result.missionAutopilot().value(), warnings).at(0);
            QVERIFY(mission.joins_s >= situation.at_s &&
                    mission.items.back().command == MissionCommand::Land);
            QCOMPARE(std::ranges::count(mission.items, MissionCommand::TakeOff, &MissionItem::command), 0);
            const ExportReport report = exportTo(result, scratch_.path("rest.plan"));
            CHECK_CONTAINS(joined(report.notes), "to go on: give each UAV its new mission");
            for (int t = slot; t < scenario.slot_count; ++t)
                CHECK_LE(distance(report.simulated.value().tracks[0].at(t * scenario.slot_s),
                                  result.plan.paths(0, t)),
                         5);
        }
    }

    void aTimedTrajectoryBeginsAtTheMomentOrIsRefused() {
        const Result& flown = flownPlan(Kind::Dense);
        const Result result = replanned(flown, Situation(flown.problem->scenario, 30)).result.value();
        exportTo(flown, scratch_.path("whole.csv"), "timed");
        exportTo(result, scratch_.path("rest.csv"), "timed");
        const auto rowsOf = [&](const char* name) {
            return static_cast<double>(std::ranges::count(readBytes(scratch_.path(name), 1 << 24), '\n'));
        };
        CHECK_NEAR(rowsOf("rest.csv") / rowsOf("whole.csv"), 0.5, 0.02);
        CHECK_REFUSED(exportTo(result, scratch_.path("show.zip"), "skybrush"), "this plan begins in the air");
    }

    void afterAnEditThePlannerStartsFromTheOldPlan() {
        for (const Kind kind : {Kind::Dense, Kind::DenseJob, Kind::Autopilot, Kind::FromPads}) {
            const Result& before = flownPlan(kind);
            Scenario edited = before.problem->scenario;
            edited.ugvs[2].route.front().x += 1;
            PlanJob job = jobFor(edited);
            job.options.seed = 2;
            const Plan afresh = runPlanJob(job).result.value().plan;
            startFrom(before, evaluate(*before.problem, before.plan), edited, job.options);
            const PlanJobOutcome after = runPlanJob(job);
            const auto changeM = [&](const Plan& plan) {
                const std::span<const Vec3> old = before.plan.paths.flat();
                return std::transform_reduce(old.begin(), old.end(), plan.paths.flat().begin(), 0.0,
                                             std::plus(),
                                             [](Vec3 from, Vec3 to) { return distance(from, to); });
            };
            CHECK_LE(changeM(after.result.value().plan), 0.7 * changeM(afresh));
            const Evaluation old = evaluate(*after.result->problem, before.plan);
            QVERIFY(after.evaluation.feasible());
            CHECK_LE(0.97 * figureOf(old.min_rate_bps_hz, old.delivery),
                     figureOf(after.evaluation.min_rate_bps_hz, after.evaluation.delivery));
        }
    }

    void anOldPlanThatDoesNotFitIsSaidToBeUnused() {
        Scenario edited = scenarioOf(Kind::Dense);
        edited.slot_count = 40;
        PlanJob job = jobFor(edited);
        const Result& before = flownPlan(Kind::Dense);
        startFrom(before, evaluate(*before.problem, before.plan), edited, job.options);
        CHECK_CONTAINS(joined(runPlanJob(job).result.value().notices), "so this one was made afresh");
    }

private:
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(ReplanTest)
#include "replan_test.moc"
