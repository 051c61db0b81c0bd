// Missions that are planned for walls, wind and lateness.

#include "core/job/mapped_scenario.h"
#include "core/mission/simulated_missions.h"
#include "core/plan/open_ground.h"
#include "core/plan/overrides.h"
#include "core/plan/safety.h"
#include "core/plan/stress.h"
#include "core/scenario/validation.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

Result plannedMission(const Scenario& scenario) {
    return runPlanner(mapScenario(scenario, nullptr, extentForPlanning(scenario), {})->problem)
        .result.value();
}

Scenario longerMission(std::string_view preset) {
    Scenario scenario = smallMission(preset);
    scenario.slot_s = 2;
    return scenario;
}

}  // namespace

class MishapsTest : public QObject {
    Q_OBJECT
private slots:
    void aUavLeavesACourtyardAndCrossesAWall() {
        for (const char* preset : {"ardupilot", "px4"}) {
            Scenario scenario = longerMission(preset);
            scenario.buildings[0].shape = box(30, 0, 70, 100, 25);
            scenario.buildings[0].shape.holes = {box(42, 42, 58, 58, 0).footprint};
            scenario.ugvs = {{"Outside", {{90, 50}}, 0}};
            scenario.uavs = {{"Walled", Vec3{50, 50, 10}, Vec3{78, 50, 10}}};
            const Result result = plannedMission(scenario);
            QVERIFY(std::ranges::adjacent_find(result.plan.missions[0], isVertical, &Stop::position) !=
                    result.plan.missions[0].end());
            CHECK_LE(2, result.min_rate_bps_hz);
            Report warnings;
            CHECK_LE(simulatePlan(result, *result.missionAutopilot(), warnings).review.meanOffM(), 0.3);
        }
    }

    void freeEndsAreNearOpenGround() {
        for (const ObjectiveKind objective : {ObjectiveKind::MinRate, ObjectiveKind::Data}) {
            Scenario scenario = longerMission("px4");
            scenario.area = {0, 400, 0, 100};
            scenario.buildings.clear();
            scenario.vegetation = {{box(-10, -10, 300, 110, 4)}};
            scenario.ugvs = {{.name = "Deep", .route = {{50, 50}}, .stored_mbit = 1e5}};
            scenario.uavs = {{"Free"}};
            scenario.objective = objective;
            const Result result = plannedMission(scenario);
            CHECK_LE(transitsM(*result.problem, result.plan.paths)[0], 2 * kNearOpenGroundM);
            CHECK_LE(285, std::min(result.plan.paths(0, 0).x, result.plan.paths.row(0).back().x));
            CHECK_LE(std::ranges::min(result.plan.paths.row(0), {}, &Vec3::x).x, 150);
        }
    }

    /// The straight ways of the two UAVs cross, at the same height.
    void routesKeepApartAtAnyLateness() {
        for (const ObjectiveKind objective : {ObjectiveKind::MinRate, ObjectiveKind::Data}) {
            Scenario scenario = longerMission("ardupilot");
            scenario.buildings.clear();
            scenario.uavs = {{"Up", Vec3{10, 10, 20}, Vec3{90, 90, 20}},
                             {"Across", Vec3{90, 10, 20}, Vec3{10, 90, 20}}};
            scenario.ugvs[2].stored_mbit = 1e4;
            scenario.objective = objective;
            const Result apart = plannedMission(scenario);
            QVERIFY(!assessSafety(*apart.problem, apart.plan).meeting);

            // One ends where the other starts, so only time can keep them apart.
            scenario.uavs[1].end = scenario.uavs[0].start;
            const Result timed = plannedMission(scenario);
            CHECK_LE(scenario.flight.max_pause_s,
                     assessSafety(*timed.problem, timed.plan).meeting.value().late_s);
        }
    }

    void aMissionForWindKeepsTimeInIt() {
        Scenario scenario = longerMission("ardupilot");
        scenario.area.x_max = 600;
        scenario.ugvs = {{"Far", {{590, 10}}, 0}};
        scenario.uavs = {{"Only", Vec3{10, 10, 20}}};
        const Result hasty = plannedMission(scenario);
        scenario.flight.wind_mps = 5;
        const Result steady = plannedMission(scenario);
        const auto lateS = [&](const Result& result) {
            Report warnings;
            const std::vector<UavMission> missions =
                autopilotMissions(result, Autopilot::ArduPilot, warnings);
            return simulateFleet(result, missions, Autopilot::ArduPilot,
                                 {windFrom(scenario, Autopilot::ArduPilot, 90)})
                .review.uavs[0]
                .worst_late_s;
        };
        CHECK_LE(15, lateS(hasty));
        CHECK_NEAR(lateS(steady), 0, 3);

        const auto expectedBpsHz = [&](const std::vector<std::string>& overrides) {
            return stressTest(*withErrorOverrides(hasty, overrides).problem, hasty.plan)
                ->expected_min_rate_bps_hz;
        };
        const double calm_bps_hz = expectedBpsHz({"errors.pause_share=0"});
        CHECK_LE(expectedBpsHz({"flight.wind_mps=5", "flight.wind_from_deg=90"}), 0.95 * calm_bps_hz);
        CHECK_LE(expectedBpsHz({"errors.pause_share=1", "errors.pause_s=40"}), 0.97 * calm_bps_hz);

        scenario.flight.wind_from_deg = 270;
        CHECK_LE(9,
                 std::ranges::max(plannedMission(scenario).plan.missions[0], {}, &Stop::speed_mps).speed_mps);
        scenario.flight.wind_mps = 10;
        CHECK_REFUSED(requirePlannable(scenario), "cannot make headway");
    }

    void aZoneUnderTheGroundIsWarnedOf() {
        Scenario scenario = smallScenario();
        scenario.no_fly_zones = {{box(0, 90, 10, 100, 30), "Low"}};
        scenario.terrain = terrainOf([](Vec2 at) { return at.y >= 90 && at.x <= 10 ? 50 : 0; });
        CHECK_CONTAINS(requirePlannable(scenario).at(0), "no-fly zone 'Low' lies wholly under the ground");
    }

    /// It flies out fast, and comes back slowly along the same line.
    void aPlaceThatIsPassedTwiceMakesNoFlightLate() {
        Scenario scenario = smallScenario();
        scenario.slot_count = 40;
        scenario.uavs = {{"Only", Vec3{10, 10, 20}, Vec3{10, 10, 20}}};
        const std::shared_ptr<const Problem> problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
        Plan plan = straightPlan(*problem);
        for (int t = 0; t < 40; ++t) plan.paths(0, t).y = 10 + std::min(9.7 * t, 1.0 * (39 - t));
        FlightTrack track = plannedTrack(*problem, plan, 0);
        track.time_s.front() = -0.05;
        CHECK_NEAR(reviewFlight(*problem, plan, std::array{track}).uavs[0].worst_late_s, 0, 0.11);
    }
};

QTEST_GUILESS_MAIN(MishapsTest)
#include "mishaps_test.moc"
