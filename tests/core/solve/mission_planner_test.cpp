#include "core/solve/stops/stop_planner.h"

#include "core/io/export/mission_export.h"
#include "core/io/result_file.h"
#include "core/plan/evaluation.h"
#include "core/plan/flight_errors.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/fleet.h"
#include "core/scenario/ground.h"
#include "core/scenario/parameters.h"
#include "core/scenario/presets.h"
#include "core/solve/planner.h"
#include "core/solve/stops/stop_fit.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

PlanOutcome outcomeOf(const Scenario& scenario, const PlanOptions& options = {}) {
    return runPlanner(std::make_shared<const Problem>(scenario, openRadioMap(scenario)), options);
}

/// Checks that the plan is feasible, and that a simulation of its exported mission matches it.
void checkIsItsOwnMission(const PlanOutcome& outcome) {
    QVERIFY2(outcome.result, outcome.failure.text().c_str());
    const Result& result = *outcome.result;
    const Autopilot autopilot = *plannedAutopilot(result.problem->scenario.autopilot);
    QVERIFY(evaluate(*result.problem, result.plan).feasible() && result.min_rate_bps_hz > 0);
    QCOMPARE(countOf(result.plan.missions), result.problem->uavCount());
    for (const Stops& stops : result.plan.missions)
        CHECK_LE(countOf(stops) - 1, stops::allowedLegs(result.problem->scenario));
    Report warnings;
    const FlightReview review = simulatePlan(result, autopilot, warnings).review;
    CHECK_LE(review.meanOffM(), autopilot == Autopilot::Px4 ? 2 : 1e-3);
    CHECK_LE(0.97 * result.min_rate_bps_hz, review.min_rate_bps_hz);
}

}  // namespace

class MissionPlannerTest : public QObject {
    Q_OBJECT
private slots:
    void aHillsidesPlanIsItsMissionAsFlown_data() { addSeeds(2); }
    void aHillsidesPlanIsItsMissionAsFlown() {
        QFETCH(int, seed);
        Scenario scenario = townFor(seed % 2 == 0 ? "px4" : "ardupilot", seed, {160, 160}, 2, 3, 91);
        moveOntoTerrain(scenario, rollingGround(seed));
        placeFleet(scenario, 2, 3, seed);
        scenario.radio.cell_m = 10;
        scenario.joint.effort = 0.05;
        checkIsItsOwnMission(outcomeOf(scenario));
    }

    void aFleetOnASteepSlopeReachesItsEndsInTime() {
        Scenario slope = randomTown(1, {200, 200}, 1, 1, 20);
        moveOntoTerrain(slope, terrainOf([](Vec2 at) { return 0.4 * at.x; }));
        for (const char* preset : {"ardupilot", "px4"}) {
            Scenario under_preset = slope;
            applyPreset(under_preset, preset);
            const stops::LegModel legs(under_preset);
            std::vector<int> arrivals_s;
            for (int seed = 1; seed <= 20; ++seed) {
                QVERIFY(placeFleetForEveryPreset(slope, 4, 4, seed));
                for (const Uav& uav : slope.uavs) {
                    // A trip that the area's edge cuts very short has no range, and needs next to no time.
                    if (const auto range = legs.travelRange(*uav.start, *uav.end))
                        arrivals_s.push_back(range->least_s);
                }
            }
            CHECK_LE(60, countOf(arrivals_s));
            CHECK_LE(std::ranges::max(arrivals_s), stops::lastArrivalS(under_preset, legs));
        }
    }

    void aTownsPlanIsItsMissionAsFlown_data() { addSeeds(4); }
    void aTownsPlanIsItsMissionAsFlown() {
        QFETCH(int, seed);
        Scenario scenario = townFor(seed % 2 == 0 ? "px4" : "ardupilot", seed, {160, 160}, 2, 3, 131);
        scenario.radio.cell_m = 10;
        scenario.joint.effort = 0.05;
        const PlanOutcome outcome = outcomeOf(scenario);
        checkIsItsOwnMission(outcome);
        QCOMPARE(outcome.result.value().notices, Report());
        CHECK_LE(0.85 * outcome.result->dense_min_rate_bps_hz.value(), outcome.result->min_rate_bps_hz);
    }

    void otherSettingsGiveMissionsToo_data() {
        QTest::addColumn<QString>("settings");
        for (const char* settings :
             {"slot_s=0.5 slots=101", "slot_s=7.5 slots=13", "radio.maps=whole", "joint.robust=true",
              "radio.max_wait_s=15", "autopilot.accel_mps2=1 autopilot.jerk_mps3=2 flight.max_accel_mps2=1"})
            QTest::newRow(settings) << settings;
    }
    void otherSettingsGiveMissionsToo() {
        QFETCH(QString, settings);
        if (wantsFewerCases() && !settings.startsWith("slot_s=7.5")) QSKIP("too slow under the sanitizers");
        for (const char* preset : {"ardupilot", "px4"}) {
            Scenario scenario = smallMission(preset);
            for (const QString& setting : settings.split(' ')) applyOverride(scenario, setting.toStdString());
            checkIsItsOwnMission(outcomeOf(scenario));
        }
    }

    void endsMayBeFreeTheSameOrAboveEachOther() {
        for (const char* preset : {"ardupilot", "px4"}) {
            Scenario scenario = smallMission(preset);
            scenario.uavs = {{"Free"},
                             {"Back", Vec3{90, 90, 20}, Vec3{90, 90, 20}},
                             {"Up", Vec3{10, 10, 15}, Vec3{10, 11, 35}}};
            checkIsItsOwnMission(outcomeOf(scenario));
            if (wantsFewerCases()) break;
        }
    }

    void aBaselinesAnswerIsAMissionToo() {
        Scenario scenario = smallMission("ardupilot");
        scenario.slot_s = 3;
        scenario.slot_count = 16;
        checkIsItsOwnMission(outcomeOf(scenario, {.algorithm = "pso"}));
    }

    void theSameSeedGivesTheSameMissionAndAFileKeepsIt() {
        const Scenario scenario = smallMission("px4");
        const Result result = outcomeOf(scenario, {.threads = 1}).result.value();
        QVERIFY(outcomeOf(scenario, {.threads = 2}).result.value().plan == result.plan);
        saveResult(result, scratch_.path("mission.h5"));
        const Result loaded = *loadPlannedFile(scratch_.path("mission.h5")).result;
        QVERIFY(loaded.plan == result.plan && loaded.dense_min_rate_bps_hz == result.dense_min_rate_bps_hz);

        Result damaged = result;
        damaged.plan.missions[1].back().arrive_s = 0;
        saveResult(damaged, scratch_.path("damaged.h5"));
        CHECK_REFUSED(loadPlannedFile(scratch_.path("damaged.h5")), "/plan/mission_stops must name a UAV");
    }

    void aStoppedRunStillGivesAMission() {
        std::stop_source stop;
        const PlanOutcome outcome =
            outcomeOf(smallMission("ardupilot"),
                      {.stop = stop.get_token(), .on_progress = [&](const Progress& progress) {
                           if (progress.best) stop.request_stop();
                       }});
        QVERIFY(outcome.cut_short);
        checkIsItsOwnMission(outcome);
    }

    void aMissionThatCannotWorkSaysWhy() {
        Scenario scenario = smallMission("ardupilot");
        scenario.slot_count = 14;
        CHECK_CONTAINS(outcomeOf(scenario).failure.text(),
                       "ArduCopter needs 16 s to take Alpha straight to its end");
        QVERIFY(stops::lengthenForAutopilot(scenario) && scenario.slot_count == 33);
        QVERIFY(!stops::lengthenForAutopilot(scenario));
        scenario.flight.max_turn_deg = 90;
        scenario.flight.max_accel_mps2 = 2;
        CHECK_REFUSED(outcomeOf(scenario), "flight.max_turn_deg=180");
        CHECK_REFUSED(outcomeOf(scenario), "accelerates at 2.5");
    }

    void crossingUavsLeaveEachOtherSlack() {
        Scenario scenario = smallMission("px4");
        scenario.buildings.clear();
        scenario.uavs = {{"East", Vec3{0, 50, 20}, Vec3{100, 50, 20}},
                         {"North", Vec3{50, 0, 20}, Vec3{50, 100, 20}}};
        const Problem problem(scenario, openRadioMap(scenario));
        const Paths guides = straightPlan(problem).paths;
        const stops::LegModel legs(scenario);
        stops::Traffic traffic(problem, guides, {.has_territories = false, .error_share = 1, .pause_s = 0});
        const std::vector<Stops> missions = stops::fitStops(problem, legs, guides, traffic);
        QCOMPARE(countOf(missions), 2);
        Table<Vec3> each_second(2, 61);
        for (int m = 0; m < 2; ++m) legs.sketch(missions[m], 0, 1, each_second.row(m));
        for (int second = 4; second < 57; ++second) {
            for (int late_s = -4; late_s <= 4; ++late_s)
                CHECK_LE(10, distance(each_second(0, second), each_second(1, second + late_s)));
        }
    }

    void latenessGrowsOnPx4AndNotOnArduCopter() {
        Stops stops{{.position = {0, 0, 20}}};
        for (int i = 1; i <= 20; ++i)
            stops.push_back(
                {.position = {100.0 * i, 0, 20}, .arrive_s = 30 * i - 5, .leave_s = 30 * i, .speed_mps = 5});
        // On this path a UAV's x is how far along its timetable it is.
        Paths clock(1, 601);
        for (int t = 0; t < clock.columns(); ++t) clock(0, t).x = t;
        const auto latenessS = [&](const char* preset, int slot, std::optional<double> leg_s = {}) {
            Scenario scenario = smallMission(preset);
            scenario.uavs.resize(1);
            scenario.slot_count = clock.columns();
            scenario.errors.position_m = 0;
            scenario.errors.leg_s = leg_s;
            scenario.errors.pause_share = 0;
            scenario.flight.max_pause_s = 0;
            const Problem problem(scenario, openRadioMap(scenario));
            const RobotDelays robots(scenario, 0);
            constexpr int kFlights = 300;
            Random random(1);
            double sum = 0;
            for (int flight = 0; flight < kFlights; ++flight)
                sum += square(FlightErrors(problem, robots, random.split(), std::array{stops})
                                  .position(clock, 0, slot)
                                  .x -
                              slot);
            return std::sqrt(sum / kFlights);
        };
        CHECK_NEAR(latenessS("px4", 24), 1.1, 0.15);
        CHECK_NEAR(latenessS("px4", 564), timingErrorsOf(Autopilot::Px4, {}).afterLegsS(19), 0.4);
        CHECK_NEAR(latenessS("ardupilot", 564), 0.25, 0.04);
        // With errors as large as the margin, it misses its second and loses a minute.
        CHECK_LE(60, latenessS("ardupilot", 564, 4));
    }

private:
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(MissionPlannerTest)
#include "mission_planner_test.moc"
