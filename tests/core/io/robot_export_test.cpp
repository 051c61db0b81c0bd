// What the robots are given: their missions, and when to send.

#include <QRegularExpression>

#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/io/routes/route_import.h"
#include "core/mission/rover_mission.h"
#include "core/scenario/drive.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// 2030-05-17T09:30:20Z.
constexpr double kStartS = 1'905'240'620;

/// Three minutes, with this robot and a sensor.
Result planWith(const Ugv& robot) {
    Scenario scenario = smallScenario();
    scenario.origin = kPlace;
    scenario.slot_count = 181;
    scenario.radio.cell_m = 50;
    scenario.ugvs = {scenario.ugvs[2], robot};
    const auto problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
    return {problem, straightPlan(*problem), "joint"};
}

Ugv rover() {
    return {.name = "Rover", .route = {{10, 10}, {90, 10}, {90, 90}}, .speed_mps = 2, .drive = kArduRover};
}

RoverMission missionOf(const Ugv& robot) {
    const Result result = planWith(robot);
    Report warnings;
    return roverMission(*result.problem, 1, waypointsOfUgv(*result.problem, 1, warnings), kStartS);
}

bool isAlike(const MissionItem& one, const MissionItem& other) {
    return one.command == other.command && one.parameters == other.parameters;
}

int countOfCommand(const RoverMission& mission, MissionCommand command) {
    return static_cast<int>(std::ranges::count(mission.items, command, &MissionItem::command));
}

}  // namespace

class RobotExportTest : public QObject {
    Q_OBJECT
private slots:
    void aRoversMissionIsReadBackAsItsRoute() {
        for (const char* name : {"day.plan", "day.waypoints"}) {
            const ExportReport report = write(planWith(rover()), name, "rovers");
            QCOMPARE(report.files.size(), 1U);
            QCOMPARE(report.files[0].stem().string(), "day-ugv-2");
            QCOMPARE(joined(report.warnings), "");
            CHECK_CONTAINS(joined(report.notes), "before 2030-05-17T09:30:20");
            Scenario site = planWith(rover()).problem->scenario;
            importRoutes(report.files[0], site);
            const Ugv& read = site.ugvs.back();
            // The rover starts at its home, and an imported route at the first waypoint.
            CHECK_LE(distance(read.route.front(), {90, 10}), 0.05);
            CHECK_NEAR(routeDurationS(read), 40, 0.1);
            CHECK_LE(distance(read.route.back(), {90, 90}), 0.05);
        }
    }

    void itWaitsForTheStartAndThenDrivesAtItsSpeed() {
        const RoverMission mission = missionOf(rover());
        QVERIFY(isAlike(mission.items.at(0), MissionItem::waitUntil(20, 30, 9)));
        QVERIFY(isAlike(mission.items.at(1), MissionItem::changeSpeed(2)));
        QCOMPARE(countOf(mission.items), 4);
        CHECK_NEAR(mission.worst_late_s, 0, 0.1);
    }

    void aLongStayEndsByTheClock() {
        Ugv ugv = rover();
        ugv.delays = {{.at_s = 20, .by_s = 70}};
        const RoverMission mission = missionOf(ugv);
        // Its timetable leaves at 90 s, and it needs 2 s to get going.
        QVERIFY(isAlike(mission.items.at(3), MissionItem::waitUntil(48)));
        // A wait for a second of the minute must begin within that minute.
        CHECK_NEAR(mission.items.at(2).parameters[0], 17, 2);
        CHECK_NEAR(mission.worst_late_s, 0, 1.5);
    }

    void aShortStayIsAPlainHold() {
        Ugv ugv = rover();
        ugv.delays = {{.at_s = 20, .by_s = 8}};
        const RoverMission mission = missionOf(ugv);
        QCOMPARE(countOfCommand(mission, MissionCommand::Delay), 1);
        CHECK_NEAR(mission.items.at(2).parameters[0], 4.5, 1);
    }

    void aRecordedDriveKeepsItsPaceWithFewWaypoints() {
        Ugv ugv{.name = "Recorded", .route = {}};
        for (int t = 0; t <= 120; ++t) {
            ugv.times_s.push_back(t);
            // 1 m/s, a stay of 30 s, and 0.5 m/s, with a receiver's noise.
            ugv.route.push_back({10 + std::min(t, 40) + std::max(t - 70, 0) / 2.0, 10 + 0.2 * (t % 2)});
        }
        const RoverMission mission = missionOf(ugv);
        QCOMPARE(countOfCommand(mission, MissionCommand::Waypoint), 2);
        QCOMPARE(countOfCommand(mission, MissionCommand::ChangeSpeed), 2);
        CHECK_NEAR(mission.worst_late_s, 0, 3);
    }

    void aTimetableThatNoRoverKeepsIsWarnedOf() {
        Ugv ugv = rover();
        ugv.drive.reset();
        ugv.speed_mps = 7.5;
        ugv.repeat = RouteRepeat::Shuttle;
        CHECK_CONTAINS(joined(write(planWith(ugv), "a.plan", "rovers").warnings),
                       "late; use --drive ardurover");
        ugv.route.resize(1);
        CHECK_REFUSED(write(planWith(ugv), "a.plan", "rovers"), "no UGV of this plan has a way to drive");
    }

    void nav2GetsAStampAndAHeadingForEachPose() {
        const QString goal = textOf(write(planWith(rover()), "goal.yaml", "").files.at(0));
        QCOMPARE(goal.count("frame_id: map"), 3);
        // The corner comes after the delay, 80 m at 2 m/s, and the second that speeding up loses.
        QVERIFY2(goal.contains(
                     QRegularExpression(R"(sec: 1905240662, nanosec: 400000000\}\}\s+pose:\s+position: )"
                                        R"(\{x: 90.000, y: 10.000, z: 0.0\}\s+.*z: 0.707107, w: 0.707107)")),
                 qPrintable(goal));
    }

    void transmissionsGetUtcAsALastColumn() {
        const Result result = planWith(rover());
        const QStringList rows = textOf(write(result, "t.csv", "transmit").files.at(0)).split('\n');
        QVERIFY(rows.at(0).endsWith(",rate_bps_hz,utc") && rows.at(46).endsWith(",2030-05-17T09:31:05.000Z"));
        QVERIFY(!textOf(write(result, "t.csv", "transmit", {}).files.at(0)).contains("utc"));
    }

private:
    ExportReport write(const Result& result, const std::string& name, std::string_view content,
                       const ExportOptions& options = {.start_s = kStartS}) {
        return findExportFormat(name, content)
            .write({&result.problem->scenario, result.problem.get(), &result}, scratch_.path(name), options);
    }

    static QString textOf(const std::filesystem::path& path) {
        return QString::fromStdString(readBytes(path, 1 << 20));
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(RobotExportTest)
#include "robot_export_test.moc"
