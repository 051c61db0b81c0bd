// Robots with limits on their driving, and how late they run.

#include "core/scenario/drive.h"

#include "core/io/scenario_json.h"
#include "core/io/site_import.h"
#include "core/plan/robot_delays.h"
#include "core/scenario/route.h"
#include "core/scenario/validation.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

Ugv robotOn(std::vector<Vec2> route, double speed_mps, const DriveLimits& limits) {
    return {.name = "Robot", .route = std::move(route), .speed_mps = speed_mps, .drive = limits};
}

Ugv randomRobot(Random& random) {
    std::vector<Vec2> route(2 + random.below(6));
    for (Vec2& point : route) point = {random.uniform(0, 80), random.uniform(0, 80)};
    Ugv ugv = robotOn(route, random.uniform(1, 8),
                      {.accel_mps2 = random.uniform(0.3, 3),
                       .corner_speed_mps = random.uniform(0, 4),
                       .turn_radius_m = random.uniform(0, 2),
                       .start_delay_s = random.uniform(0, 3)});
    ugv.repeat = static_cast<RouteRepeat>(random.below(3));
    return ugv;
}

/// Ten minutes in which the first UGV drives to and fro.
Scenario withShuttle() {
    Scenario scenario = smallScenario();
    scenario.slot_count = 601;
    scenario.ugvs[0].repeat = RouteRepeat::Shuttle;
    return scenario;
}

/// In each of many drives: how late the first UGV is in the last slot.
std::vector<double> finalLatenessS(const Scenario& scenario) {
    const RobotDelays delays(scenario, 0);
    Random random(1);
    std::vector<double> late_s(2000);
    std::vector<double> clock(scenario.slot_count);
    for (double& own_s : late_s) {
        std::iota(clock.begin(), clock.end(), 0);
        delays.delay(0, random, clock);
        own_s = scenario.slot_count - 1 - clock.back();
    }
    return late_s;
}

double meanOf(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / countOf(values);
}

}  // namespace

class DriveTest : public QObject {
    Q_OBJECT
private slots:
    void aStraightDriveSpeedsUpAndBrakesEvenly() {
        const Ugv ugv = robotOn({{0, 0}, {100, 0}}, 4, {.accel_mps2 = 0.5, .start_delay_s = 2});
        // 8 s and 16 m to speed up, as much to brake, and 17 s for the 68 m between.
        CHECK_NEAR(routeDurationS(ugv), 2 + 8 + 17 + 8, 1e-6);
        for (const auto& [time_s, x_m] : {std::pair(2, 0), {6, 4}, {10, 16}, {27, 84}, {31, 96}, {99, 100}})
            CHECK_NEAR(routePositionAt(ugv, time_s).x, x_m, 1e-9);
    }

    void aCornerCostsMoreTheSharperItIs() {
        const auto durationS = [](double turn_deg, const DriveLimits& limits) {
            const Vec2 corner{100, 0};
            return routeDurationS(
                robotOn({{0, 0}, corner, corner + heading(turn_deg * kPi / 180) * 100}, 5, limits));
        };
        const DriveLimits gliding{.accel_mps2 = 1, .corner_speed_mps = 2};
        CHECK_NEAR(durationS(0, gliding), 45, 1e-6);
        CHECK_NEAR(durationS(10, gliding), 45, 1e-6);
        // From 5 m/s to 2 and back loses 1.8 s, and 4 m at 2 m/s lose 1.2 s.
        CHECK_NEAR(durationS(90, gliding), 48, 1e-6);
        CHECK_NEAR(durationS(180, gliding), 50, 1e-3);
        // A car needs 7/3 pi radii to turn round.
        CHECK_NEAR(durationS(180, {.accel_mps2 = 1, .corner_speed_mps = 2, .turn_radius_m = 3}),
                   50 + 7 * kPi / 5, 1e-3);
    }

    void aDriveKeepsItsLimits_data() { addSeeds(30); }
    void aDriveKeepsItsLimits() {
        QFETCH(int, seed);
        Random random(seed);
        Ugv ugv = randomRobot(random);
        // A swing shows as slower progress along the route, and so may begin abruptly.
        ugv.drive->turn_radius_m = 0;
        const Drive drive(ugv, *ugv.drive);
        constexpr double kStepS = 0.1;
        double last_mps = 0;
        for (int step = 0; step < 3000; ++step) {
            const double mps = (drive.alongM((step + 1) * kStepS) - drive.alongM(step * kStepS)) / kStepS;
            CHECK_NEAR(mps, ugv.speed_mps / 2, ugv.speed_mps / 2 + 1e-6);
            CHECK_NEAR(mps, last_mps, ugv.drive->accel_mps2 * kStepS + 1e-6);
            last_mps = mps;
        }
    }

    void theTimetableIsWhereTheRobotIs_data() { addSeeds(30); }
    void theTimetableIsWhereTheRobotIs() {
        QFETCH(int, seed);
        Random random(seed);
        Ugv ugv = randomRobot(random);
        if (seed % 3 == 0) ugv.drive.reset();
        ugv.delays = {{.at_s = random.uniform(1, 20), .by_s = random.uniform(1, 20)}};
        const std::vector<RouteStop> stops = timetableOf(ugv, random.uniform(0, 1), 200, 1000).value();
        double left_s = 0;
        for (const RouteStop& stop : stops) {
            QVERIFY(left_s <= stop.arrive_s && stop.arrive_s <= stop.leave_s);
            left_s = stop.leave_s;
            for (const double time_s : {stop.arrive_s, stop.leave_s})
                CHECK_LE(distance(routePositionAt(ugv, time_s), stop.place), 1e-3);
        }
        QVERIFY(left_s >= 200 || distance(stops.back().place, ugv.route.back()) < 1e-6);
    }

    void aDelayStopsTheRobotAndShiftsTheRest() {
        Ugv ugv{"Ideal", {{0, 0}, {100, 0}}, 2};
        ugv.delays = {{.at_s = 10, .by_s = 5}, {.at_s = 20, .by_s = -3}};
        for (const auto& [time_s, x_m] : {std::pair(10, 20), {15, 20}, {19, 28}, {21, 38}})
            CHECK_NEAR(routePositionAt(ugv, time_s).x, x_m, 1e-9);
    }

    void limitsAndDelaysSurviveAFile() {
        Scenario scenario = smallScenario();
        scenario.ugvs[0].drive = {
            .accel_mps2 = 2, .corner_speed_mps = 1, .turn_radius_m = 3, .start_delay_s = 4};
        scenario.ugvs[1].delays = {{.at_s = 2, .by_s = 3}};
        for (const TimedRoutes timed : {TimedRoutes::AsGiven, TimedRoutes::AlsoAtConstantSpeed})
            QVERIFY(parseScenario(scenarioToJson(scenario, timed)) == scenario);
        const auto withDrive = [](const std::string& drive) {
            std::string json = scenarioToJson(smallScenario());
            return parseScenario(json.insert(json.find(R"("speed_mps")"), R"("drive": )" + drive + ","));
        };
        QVERIFY(withDrive(R"("ardurover")").ugvs[0].drive == kArduRover);
        QVERIFY(withDrive(R"("ideal")") == smallScenario());
        CHECK_REFUSED(withDrive(R"("tank")"), "ardurover");
        CHECK_REFUSED(withDrive(R"({"accel_mps2": 0, "corner_speed_mps": 1})"), "ugvs[0].drive.accel_mps2");
    }

    void onlyAFleetForARealAircraftGetsRovers() {
        ImportedSite paper{.scenario = randomTown(1, {300, 300}, 1, 2, 60), .report = {}};
        ImportedSite real{.scenario = townFor("px4", 1, {300, 300}, 1, 2, 60), .report = {}};
        for (ImportedSite* site : {&paper, &real}) addFleet(*site, 1, 2, 1, "");
        QVERIFY(!paper.scenario.ugvs[0].drive && paper.scenario.ugvs[0].speed_mps == 7.5);
        QVERIFY(real.scenario.ugvs[0].drive == kArduRover && real.scenario.ugvs[0].speed_mps == 2);
        for (const Ugv& ugv : real.scenario.ugvs) CHECK_NEAR(routeDurationS(ugv), 59, 1);
        addFleet(real, 1, 2, 1, "ideal");
        QVERIFY(!real.scenario.ugvs[0].drive && real.scenario.ugvs[0].speed_mps == 7.5);
    }

    void aFastIdealRobotUnderAnAutopilotIsWarnedOf() {
        Scenario scenario = smallMission("px4");
        scenario.ugvs[0].repeat = RouteRepeat::Shuttle;
        CHECK_CONTAINS(joined(requirePlannable(scenario)), "West is taken to keep 7.5 m/s");
        QCOMPARE(setDrives(scenario, kArduRover), 2);
        QVERIFY(joined(requirePlannable(scenario)).find("is taken to keep") == std::string::npos);
    }

    void anOldScenarioKeepsItsPunctualUgvs() {
        QCOMPARE(std::ranges::max(finalLatenessS(withShuttle())), 0.0);
    }

    void aRobotStopsAsOftenAndAsLongAsIsSet() {
        Scenario scenario = withShuttle();
        setDrives(scenario, kArduRover);
        scenario.errors.ugv_late_s = 20;
        const std::vector<double> late_s = finalLatenessS(scenario);
        CHECK_LE(0, std::ranges::min(late_s));
        // Half of the latest start, and two stops of 5 s.
        CHECK_NEAR(meanOf(late_s), 20, 1.5);
        CHECK_NEAR(RobotDelays(scenario, 0).meanS(0, 600), 20, 1e-9);
    }

    void anIdealUgvThatIsARoverFallsBehindAsTheModelDoes() {
        Scenario scenario = withShuttle();
        scenario.errors.ugvs_are_rovers = true;
        scenario.errors.ugv_stops_per_min = 0;
        const double driven_m = Drive(scenario.ugvs[0], kArduRover).alongM(600);
        CHECK_LE(driven_m, 0.6 * 600 * 7.5);
        CHECK_NEAR(meanOf(finalLatenessS(scenario)), 600 - driven_m / 7.5, 1e-6);
    }
};

QTEST_GUILESS_MAIN(DriveTest)
#include "drive_test.moc"
