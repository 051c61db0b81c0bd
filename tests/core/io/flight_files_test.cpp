// Missions and logs that users bring.

#include "core/io/export/tables.h"
#include "core/io/flights/logged_flight.h"
#include "core/io/flights/mission_reader.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// Rows of frame, command and seven parameters, after a home at 50 N, 14 E and 200 m.
std::string waypointsWith(const std::vector<std::string>& rows) {
    std::string text = "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t50\t14\t200\t1\n";
    for (std::size_t i = 0; i < rows.size(); ++i) text += std::to_string(i + 1) + " 0 " + rows[i] + " 1\n";
    return text;
}

MissionFile copterMission(const std::vector<std::string>& rows) {
    return parseMission(waypointsWith(rows), Autopilot::ArduPilot);
}

/// Both UAVs fly 70 m in 7 s, and Alpha serves West, whom it hears only from y = 40 on.
Result straightResult() {
    Scenario scenario = smallScenario();
    scenario.origin = {50, 14};
    scenario.ugvs.resize(1);
    scenario.radio.max_rate_bps_hz = 8;
    const auto problem = withLoss(scenario, [](int, int, Vec3 at) { return at.y >= 40 ? 60 : 200; });
    Plan plan = straightPlan(*problem);
    for (int t = 3; t < 8; ++t) plan.schedule(0, t) = 0;
    return {problem, plan, "joint"};
}

/// Climbs to its start for 10 s, waits, and then flies its plan, taking `stretch` times as long.
FlightTrack flightOf(const Result& result, int uav, double wait_s, double stretch) {
    const std::span<const Vec3> path = result.plan.paths.row(uav);
    FlightTrack track;
    track.add(0, atHeight(path.front().xy(), 0));
    track.add(10, path.front());
    for (int t = 0; t < countOf(path); ++t) track.add(10.001 + wait_s + t * stretch, path[t]);
    return track;
}

}  // namespace

class FlightFilesTest : public QObject {
    Q_OBJECT
private slots:
    void aWaypointsFileIsReadInMetresFromHome() {
        const MissionFile file =
            copterMission({"3 22 0 0 0 0 0 0 20", "2 178 1 4,5 -1 0 0 0 0", "0 16 3 0 0 nan 50.001 14 230",
                           "2 203 0 0 0 0 1 0 0", "3 19 7 0 0 0 0 0 0", "3 20 0 0 0 0 0 0 0"});
        const AutopilotMission& items = file.items;
        QVERIFY((items[0].command == MissionCommand::TakeOff && items[0].position == Vec3{0, 0, 20}));
        QCOMPARE(items[1].parameters[1], 4.5);
        CHECK_LE(distance(*items[2].position, Vec3{0, 111.23, 30}), 0.01);
        QVERIFY(items[3].position == items[2].position && items[3].parameters[0] == 7);
        QVERIFY(items.back().command == MissionCommand::Land && items.back().position == Vec3());
        CHECK_CONTAINS(file.report.at(0), "counted from home at 200 m");
        CHECK_CONTAINS(file.report.back(), "need no time: 203");
    }

    void jumpsAreUnrolled() {
        const std::vector<std::string> lap{"3 22 0 0 0 0 0 0 20", "3 16 0 0 0 0 50.001 14 20",
                                           "3 16 0 0 0 0 50 14.001 20"};
        const auto withJump = [&](const std::string& jump) {
            std::vector<std::string> rows = lap;
            rows.push_back("2 177 " + jump + " 0 0 0 0 0");
            return copterMission(rows);
        };
        QCOMPARE(countOf(withJump("2 2").items), 7);
        CHECK_REFUSED(withJump("2 -1"), "line 6 jumps for ever");
        CHECK_REFUSED(withJump("9 1"), "item 9, which is not there");
        CHECK_REFUSED(withJump("2 1e9"), "over 100000 items");
    }

    void aPlansSurveyIsFlown() {
        const std::string waypoint =
            R"({"type": "SimpleItem", "command": 16, "frame": 3, "params": [0, 0, 0, null, 50.001, 14, 25]})";
        const auto planWith = [](const std::string& items) {
            return parseMission(
                R"({"mission": {"plannedHomePosition": [50, 14, 0], "items": [)" + items + "]}}",
                Autopilot::Px4);
        };
        const MissionFile file =
            planWith(R"({"type": "ComplexItem", "TransectStyleComplexItem": {"Items": [)" + waypoint + "]}}");
        QVERIFY(file.items.size() == 2 && file.items[0].command == MissionCommand::TakeOff);
        CHECK_CONTAINS(file.report.at(0), "before any take-off");
        CHECK_REFUSED(planWith(waypoint + R"(, {"type": "ComplexItem", "complexItemType": "StructureScan"})"),
                      "item 2 is a pattern (StructureScan)");
        CHECK_REFUSED(planWith(""), "no take-off and no waypoint");
    }

    void aBadMissionIsRefusedWithItsCause() {
        CHECK_REFUSED(parseMission("time,x,y\n", Autopilot::Px4), "this is no mission");
        CHECK_REFUSED(parseMission("{}", Autopilot::Px4), "this is no mission");
        CHECK_REFUSED(copterMission({"3 16 0 0 0 0 50 14"}), "line 3 has 11 fields");
        CHECK_REFUSED(copterMission({"3 16 0 0 0 0 50 east 20"}), "field 10 is 'east'");
        CHECK_REFUSED(copterMission({"3 16 0 0 0 0 500000000 140000000 20"}), "no latitude and longitude");
        CHECK_REFUSED(copterMission({"3 16 0 0 0 0 50 -14 20"}), "km from home");
        CHECK_REFUSED(copterMission({"1 16 0 0 0 0 50 14 20"}), "frame 1");
        CHECK_REFUSED(copterMission({"3 18 2 0 30 0 50 14 20"}), "command 18 is a manoeuvre");
        CHECK_REFUSED(parseMission(waypointsWith({}) + "2 0 3 16 0 0 0 0 50 14 20 1\n", Autopilot::Px4),
                      "a line is missing");
    }

    void aSlowFlightIsLateAndLosesItsRate() {
        const Result result = straightResult();
        const LoggedFlight flight = review(
            result, {trackCsv(flightOf(result, 1, 0, 2), 0.1), trackCsv(flightOf(result, 0, 0, 2), 0.1)});
        CHECK_CONTAINS(flight.report.at(0), "log1.csv is Alpha");
        // The plan's last leg is half flown at 6.5 s. Alpha reaches y = 40 in slot 6, not 3.
        CHECK_NEAR(flight.review.uavs[0].final_late_s, 6.5, 0.6);
        CHECK_NEAR(flight.review.uavs[0].most_off_m, 36, 3);
        CHECK_LE(flight.review.uavs[0].most_off_path_m, 0.5);
        CHECK_NEAR(flight.review.min_rate_bps_hz, 1.5, 0.51);
        CHECK_NEAR(flight.review.obstacle.value().distance_m, 17.1, 0.5);
    }

    void aFlightThatWaitsAtItsStartIsTimedFromLeavingIt() {
        const Result result = straightResult();
        const std::string log = trackCsv(flightOf(result, 0, 30, 1), 0.1);
        const LoggedFlight flight = review(result, {log});
        CHECK_CONTAINS(flight.report.at(0), "starts at its time 40.0 s");
        CHECK_LE(flight.review.uavs[0].most_off_m, 0.6);
        CHECK_CONTAINS(flight.warnings.at(0), "Bravo has no log");
        CHECK_NEAR(review(result, {log}, {{.seconds = 38}}).review.uavs[0].final_late_s, 2, 0.1);
    }

    void aTableMayBeInDegreesAndMilliseconds() {
        const Result result = straightResult();
        const FlightTrack track = flightOf(result, 0, 30, 1);
        std::string log = "time_boot_ms;lat;lon;alt\n0;0;0;0\n";
        for (int i = 0; i < countOf(track.time_s); ++i) {
            const GeoPoint place = LocalFrame({50, 14}).toGeographic(track.position[i].xy());
            log += QString::asprintf("%.0f;%.8f;%.8f;%.2f\n", 1000 * track.time_s[i] + 5000,
                                     place.latitude_deg, place.longitude_deg, 230 + track.position[i].z)
                       .toStdString();
        }
        const LoggedFlight flight = review(result, {log});
        CHECK_CONTAINS(flight.report.at(1), "230 m, is taken for the ground");
        CHECK_LE(flight.review.uavs[0].most_off_m, 0.6);
    }

    void aClockWithoutAUnitIsGuessedAloud() {
        const LoggedFlight flight = review(straightResult(), {"t,x,y,z\n0,10,10,20\n7000000,25,80,20\n"});
        CHECK_CONTAINS(flight.report.at(0), "is taken to count in units of 1e-06 s");
        CHECK_LE(flight.review.uavs[0].most_off_m, 1e-6);
    }

    void aTitleAboveTheHeaderChangesNothing() {
        const LoggedFlight flight =
            review(straightResult(), {"Flight 3,,,\ntime_s,x_m,y_m,z_m\n0,10,10,20\n7,25,80,20\n"});
        CHECK_LE(flight.review.uavs[0].most_off_m, 1e-9);
    }

    void aCloseCallIsWarnedOf() {
        const Result result = straightResult();
        const LoggedFlight flight =
            review(result, {"time_s,x_m,y_m,z_m\n0,10,10,20\n3,50,50,20\n7,75,20,20\n"});
        CHECK_CONTAINS(flight.warnings.at(1), "Alpha flies into building 'Block'");
        CHECK_CONTAINS(flight.warnings.at(2), "come within 0.0 m, 7 s after");
    }

    void aBadLogIsRefusedWithItsCause() {
        const Result result = straightResult();
        CHECK_REFUSED(review(result, {"x,y,z\n1,2,3\n"}), "needs a header with time_s");
        CHECK_REFUSED(review(result, {"t,x,y,z\n5,10,10,20\n4,10,10,20\n"}), "line 3: the time goes back");
        CHECK_REFUSED(review(result, {"t,x,y,z\n0,500,0,20\n9,600,0,20\n"}), "never comes within 30 m");
        CHECK_REFUSED(review(result, {"time_s,x,y,z\n0,10,10,20\n9000000,10,10,20\n"}),
                      "times must be in seconds");
        const std::vector<std::filesystem::path> junk{scratch_.write("junk.tlog", std::string(500, '\xfd'))};
        CHECK_REFUSED(loadLoggedFlight(result, junk),
                      "junk.tlog: this telemetry log has no GLOBAL_POSITION_INT");
    }

private:
    LoggedFlight review(const Result& result, const std::vector<std::string>& logs,
                        const std::vector<PlanStart>& starts = {}) {
        std::vector<std::filesystem::path> paths(logs.size());
        for (std::size_t i = 0; i < logs.size(); ++i)
            paths[i] = scratch_.write("log" + std::to_string(i) + ".csv", logs[i]);
        return loadLoggedFlight(result, paths, starts);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(FlightFilesTest)
#include "flight_files_test.moc"
