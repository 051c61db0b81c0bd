#include "core/scenario/pads.h"

#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/job/mapped_scenario.h"
#include "core/mission/simulated_missions.h"
#include "core/plan/safety.h"
#include "core/plan/stress.h"
#include "core/scenario/drive.h"
#include "core/scenario/energy.h"
#include "core/scenario/fleet.h"
#include "core/scenario/validation.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// Two and a half minutes from two pads in the south-west.
Scenario fromPads(std::string_view preset) {
    Scenario scenario = smallMission(preset);
    scenario.slot_s = 2;
    scenario.slot_count = 76;
    scenario.joint.effort = 0.01;
    placePads(scenario, {10, 10});
    return scenario;
}

std::shared_ptr<const Problem> problemOf(const Scenario& scenario) {
    return mapScenario(scenario, nullptr, extentForPlanning(scenario), {})->problem;
}

Result planned(const Scenario& scenario) {
    return runPlanner(problemOf(scenario)).result.value();
}

std::vector<Rule> brokenRules(const Problem& problem, const Plan& plan) {
    std::vector<Rule> rules;
    for (const Margin& margin : evaluate(problem, plan).violations) {
        if (std::ranges::count(rules, margin.rule) == 0) rules.push_back(margin.rule);
    }
    return rules;
}

}  // namespace

class PadsTest : public QObject {
    Q_OBJECT
private slots:
    void oneCallLaysOutASpotForEachUav() {
        Scenario scenario = smallMission("ardupilot");
        setDrives(scenario, kArduRover);
        placePads(scenario, {50, 50});
        resizeFleet(scenario, 4);
        QVERIFY(std::ranges::none_of(scenario.uavs,
                                     [](const Uav& uav) { return uav.start || uav.end || !uav.pad; }));
        QCOMPARE(inspectScenario(scenario).size(), 0U);
        QVERIFY(parseScenario(scenarioToJson(scenario)) == scenario);
        const Scenario before = scenario;
        CHECK_REFUSED(placePads(scenario, {900, 900}), "no open ground in the area for the pad of Alpha");
        QVERIFY(scenario == before);
    }

    void aBadPadIsNamed() {
        Scenario scenario = fromPads("ardupilot");
        CHECK_REFUSED(runPlanner(problemOf(scenario), {.algorithm = "ws-pso-cm"}),
                      "ws-pso-cm cannot plan for a UAV with a pad");
        scenario.slot_count = 15;
        CHECK_CONTAINS(runPlanner(problemOf(scenario)).failure, "a take-off and a landing alone need");
        for (const auto& [pad, reason] : {std::pair(Vec2{50, 50}, "would be inside building 'Block'"),
                                          {{37, 50}, "would pass 3.00 m from"},
                                          {{-5, 50}, "5.0 m outside the area"}}) {
            scenario.uavs[0].pad = pad;
            CHECK_REFUSED(requirePlannable(scenario), reason);
        }
        scenario.uavs[0].start = {10, 10, 0};
        CHECK_REFUSED(requireWellFormed(scenario), "takes the place of its start and its end");
        scenario.uavs[0].pad.reset();
        CHECK_REFUSED(requirePlannable(scenario), "to fly from the ground, give it a pad");
    }

    void theRulesLetAUavDownOnlyOverItsPad() {
        Scenario scenario = smallScenario();
        scenario.flight.max_turn_deg = 180;
        scenario.uavs = {{.name = "A", .pad = Vec2{10, 10}}, {.name = "B", .pad = Vec2{12, 10}}};
        const std::shared_ptr<const Problem> problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
        Plan plan = problem->idlePlan(Paths(2, scenario.slot_count), 0.1);
        problem->confine(plan.paths);
        plan.paths(0, 2).z = 5;
        plan.schedule(0, 2) = 0;
        QVERIFY(brokenRules(*problem, plan).empty());
        CHECK_NEAR(evaluate(*problem, plan).battery_use_wh[0], (2 * 168.49 + 20 * 5) / 3600, 1e-6);

        const auto breaks = [&](const std::function<void(Plan&)>& change) {
            Plan changed = plan;
            change(changed);
            return brokenRules(*problem, changed);
        };
        QVERIFY(breaks([](Plan& changed) { changed.paths(0, 2).y += 1.5; }) == std::vector{Rule::Volume});
        QVERIFY(breaks([](Plan& changed) { changed.paths(0, 7).z = 1; }) == std::vector{Rule::Endpoints});
        QVERIFY(breaks([](Plan& changed) { changed.paths(1, 2).z = 1; }) == std::vector{Rule::Separation});
        QVERIFY(std::ranges::count(breaks([](Plan& changed) { changed.schedule(1, 0) = 1; }), Rule::Ground) ==
                1);
    }

    void aPlanGoesFromTheGroundToTheGround_data() {
        QTest::addColumn<QString>("preset");
        QTest::addColumn<QString>("twist");
        for (const auto& [preset, twist] : {std::pair("ardupilot", "hills"),
                                            {"px4", "wind"},
                                            {"px4", "hills"},
                                            {"ardupilot", "mixed"},
                                            {"ardupilot", "shared"},
                                            {"ardupilot", "courtyard"},
                                            {"multirotor", "robust"},
                                            {"multirotor", "hills"},
                                            {"paper", "data"}})
            QTest::addRow("%s %s", preset, twist) << preset << twist;
    }
    void aPlanGoesFromTheGroundToTheGround() {
        QFETCH(QString, preset);
        QFETCH(QString, twist);
        Scenario scenario = fromPads(preset.toStdString());
        if (twist == "hills") scenario.terrain = terrainOf([](Vec2 at) { return 3 + at.y / 10; });
        if (twist == "wind") scenario.flight.wind_mps = 5;
        if (twist == "mixed") scenario.uavs[1] = smallScenario().uavs[1];
        if (twist == "shared") scenario.uavs[1].pad = scenario.uavs[0].pad;
        if (twist == "robust") scenario.joint.robust = true;
        if (twist == "data") {
            scenario.ugvs[2].stored_mbit = 40;
            scenario.objective = ObjectiveKind::Time;
        }
        if (twist == "courtyard") {
            scenario.uavs.resize(1);
            scenario.buildings[0].shape = box(0, 0, 40, 40, 22);
            scenario.buildings[0].shape.holes = {box(4, 4, 16, 16, 0).footprint};
            scenario.ugvs.erase(scenario.ugvs.begin());
        }
        const Result result = planned(scenario);
        const Evaluation evaluation = evaluate(*result.problem, result.plan);
        QVERIFY(evaluation.feasible() &&
                (evaluation.delivery ? evaluation.delivery->is_complete : result.min_rate_bps_hz > 0.5));
        QVERIFY(!result.refutesBound());
        CHECK_LE(stressTest(*result.problem, result.plan)->collision_share,
                 result.missionAutopilot() || scenario.joint.robust ? 0.2 : 1);
        Report warnings;
        if (!result.missionAutopilot()) {
            CHECK_REFUSED(autopilotMissions(result, Autopilot::Px4, warnings), "plan it with --preset px4");
            return;
        }
        const FlightReview review = simulatePlan(result, *result.missionAutopilot(), warnings).review;
        CHECK_LE(review.meanOffM(), 0.1);
        QCOMPARE(closeCalls(*result.problem, review.obstacle, review.uav_pair, "flown"), Report());
        saveResult(result, scratch_.path("pads.h5"));
        QVERIFY(loadPlannedFile(scratch_.path("pads.h5")).result->plan == result.plan);
    }

    /// A battery lasts 200 s, and a stream goes on for 10 minutes.
    void aFleetTakesTurnsSoThatAStreamStaysServed() {
        Scenario scenario = fromPads("ardupilot");
        scenario.slot_s = 3;
        scenario.slot_count = 201;
        scenario.flight.battery_wh = 12;
        scenario.flight.battery_swap_s = 60;
        scenario.objective = ObjectiveKind::Data;
        scenario.ugvs = {{.name = "Camera", .route = {{20, 80}}, .stream_mbps = 5, .deadline_s = 12}};
        const Result result = planned(scenario);
        CHECK_LE(0.97, evaluate(*result.problem, result.plan).delivery->delivered_share);
        int flights = 0;
        for (int m = 0; m < 2; ++m) {
            int landed_slot = -100;
            for (const Sortie& sortie : sortiesOf(scenario, m, result.plan.paths.row(m))) {
                CHECK_LE(flightEnergyWh(scenario, m, sortie.partOf(result.plan.paths.row(m))),
                         usableBatteryWh(scenario.flight));
                CHECK_LE(60, (sortie.first_slot - landed_slot) * scenario.slot_s);
                landed_slot = sortie.last_slot;
                ++flights;
            }
        }
        Report warnings;
        QVERIFY(flights >= 3 &&
                countOf(autopilotMissions(result, Autopilot::ArduPilot, warnings)) == flights);
        CHECK_LE(simulatePlan(result, Autopilot::ArduPilot, warnings).review.meanOffM(), 0.01);

        // With a slower swap, the same flights must share a battery.
        scenario.flight.battery_swap_s = 600;
        QVERIFY(!isWithinBattery(scenario, evaluate(Problem(scenario, result.problem->map), result.plan)));
    }

    /// The only UGV is behind the building, as seen from the pad.
    void aPilotsSightIsReportedAndCanBeRequired() {
        Scenario scenario = fromPads("ardupilot");
        scenario.uavs = {{.name = "Only", .pad = Vec2{25, 50}}};
        scenario.ugvs = {{"Behind", {{75, 50}}, 0}};
        scenario.radio.max_power_w = 1e-6;
        scenario.radio.min_rate_bps_hz = 0;
        const Result free = planned(scenario);
        QVERIFY(!assessSafety(*free.problem, free.plan).uavs[0].out_of_sight_s.empty());
        scenario.flight.pilot_sight = true;
        QVERIFY(brokenRules(Problem(scenario, free.problem->map), free.plan) == std::vector{Rule::Sight});
        const Result seen = planned(scenario);
        QVERIFY(seen.min_rate_bps_hz > 0 &&
                assessSafety(*seen.problem, seen.plan).uavs[0].out_of_sight_s.empty());
        scenario.uavs = smallScenario().uavs;
        CHECK_REFUSED(requirePlannable(scenario),
                      "flight.pilot_sight is from a UAV's pad, and Alpha has none");
    }

private:
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(PadsTest)
#include "pads_test.moc"
