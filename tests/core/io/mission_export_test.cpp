#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/io/export/exporter.h"
#include "core/io/export/geoid.h"
#include "core/io/files.h"
#include "core/io/flights/mission_reader.h"
#include "core/mission/autopilot_mission.h"
#include "core/plan/smooth_path.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// One UAV on this path, beside the small scenario's building.
Result flightAlong(const std::vector<Vec3>& path, const std::function<void(Scenario&)>& change = {}) {
    Scenario scenario = smallScenario();
    scenario.origin = {-33.9, 151.2};
    scenario.radio.cell_m = 50;
    scenario.flight.max_turn_deg = 180;
    scenario.slot_count = countOf(path);
    scenario.uavs = {{"../x", path.front(), path.back()}};
    if (change) change(scenario);
    const std::shared_ptr<const Problem> problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
    Plan plan = straightPlan(*problem);
    std::ranges::copy(path, plan.paths.flat().begin());
    return {problem, plan, "joint"};
}

/// Two UAVs at different heights, with two legs each.
Result stopAndGo(const char* preset) {
    Scenario scenario = smallMission(preset);
    // The stay in the middle is long enough to absorb this, and so has a wait for the clock.
    scenario.flight.max_pause_s = 1;
    scenario.uavs = {{"Low", Vec3{10, 10, 12}, Vec3{25, 80, 12}},
                     {"High", Vec3{90, 90, 38}, Vec3{75, 20, 38}}};
    const std::shared_ptr<const Problem> problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
    const Tuning tuning = tuningOf(*plannedAutopilot(scenario.autopilot));
    Plan plan = straightPlan(*problem);
    for (int m = 0; m < 2; ++m) {
        const Uav& uav = scenario.uavs[m];
        Stops stops{{*uav.start, 0, 2}, {{uav.start->x, 50, uav.start->z}, 18, 25}, {*uav.end, 45, 60}};
        for (int i = 1; i < countOf(stops); ++i) fitSpeed(stops, i, tuning, 10);
        const FlightTrack track = flyStops(stops, missionRulesOf(scenario, tuning.autopilot, stops));
        for (int t = 0; t < scenario.slot_count; ++t) plan.paths(m, t) = track.at(t);
        plan.missions.push_back(stops);
    }
    return {problem, plan, "joint"};
}

/// As an autopilot would that kept its speeds exactly, from the first waypoint to the last.
double flyingTimeS(const AutopilotMission& mission) {
    double time_s = 0;
    double speed_mps = 0;
    Vec3 here = *mission.front().position;
    for (const MissionItem& item : mission) {
        if (item.command == MissionCommand::ChangeSpeed && item.parameters[0] == 1)
            speed_mps = item.parameters[1];
        if (item.command != MissionCommand::Waypoint) continue;
        time_s += (here == *item.position ? 0 : distance(here.xy(), item.position->xy()) / speed_mps) +
                  item.parameters[0];
        here = *item.position;
    }
    return time_s;
}

}  // namespace

class MissionExportTest : public QObject {
    Q_OBJECT
private slots:
    void onTerrainAltitudesCountFromHomeAndTheSea() {
        const Result result = flightAlong({{10, 80, 55}, {10, 65, 45}, {10, 50, 36}}, [](Scenario& scenario) {
            scenario.terrain = terrainOf([](Vec2 at) { return at.y / 2; });
            scenario.elevation_m = 600;
        });
        const Scratch scratch;
        const ExportSource source{&result.problem->scenario, result.problem.get(), &result};
        const auto exportTo = [&](const std::string& name) {
            return findExportFormat(name, "").write(source, scratch.path(name), {});
        };
        const ExportReport report = exportTo("hill.waypoints");
        const QStringList rows =
            QString::fromStdString(readBytes(report.files.at(0), 1 << 20)).trimmed().split('\n');
        const auto altitudeM = [](const QString& row) { return row.split('\t').at(10).toDouble(); };
        QCOMPARE(altitudeM(rows.at(1)), 640.0);
        QCOMPARE(altitudeM(rows.at(2)), 15.0);
        QCOMPARE(altitudeM(rows.at(rows.size() - 2)), -4.0);
        CHECK_LE(distance(report.simulated->tracks.at(0).position.back(), {10, 50, 25}), 0.01);
        QVERIFY(std::ranges::any_of(textsOf(report.notes), [](const std::string& note) {
            return note.ends_with("640.0 m above mean sea level (EGM96)");
        }));

        exportTo("hill.kml");
        const std::string kml = readBytes(scratch.path("hill.kml"), 1 << 20);
        CHECK_CONTAINS(kml, "<altitudeMode>absolute<");
        CHECK_CONTAINS(kml, ",655.000\n");
    }

    void aMissionTakesOffKeepsThePaceHoldsAndLands() {
        const Result result =
            flightAlong({{10, 10, 20}, {10, 20, 22}, {10, 20, 22}, {10, 20, 22}, {10, 25, 21}, {15, 25, 21}});
        Report warnings;
        const AutopilotMission px4 = autopilotMissions(result, Autopilot::Px4, warnings).at(0).items;
        QVERIFY((px4.front().command == MissionCommand::TakeOff && px4.front().position == Vec3{10, 10, 20}));
        QVERIFY((px4.back().command == MissionCommand::Land && px4.back().position == Vec3{15, 25, 0}));
        CHECK_NEAR(flyingTimeS(px4), 5, 1e-9);
        QCOMPARE(std::ranges::count(px4, MissionCommand::ChangeSpeed, &MissionItem::command), 2);
        QCOMPARE(std::ranges::count(autopilotMissions(result, Autopilot::ArduPilot, warnings)[0].items,
                                    MissionCommand::ChangeSpeed, &MissionItem::command),
                 4);
        CHECK_CONTAINS(warnings.at(0), "without real limits");
    }

    void aRealPlanNeedsNoWarning() {
        Report warnings;
        autopilotMissions(flightAlong({{10, 10, 20}, {10, 12, 20}},
                                      [](Scenario& scenario) {
                                          scenario.flight.max_accel_mps2 = scenario.flight.max_climb_mps = 3;
                                      }),
                          Autopilot::Px4, warnings);
        QVERIFY(warnings.empty());
    }

    void takeOffAndLandingKeepClearOfBuildings() {
        const Result result = flightAlong({{43, 50, 30}, {57, 50, 30}});
        Report warnings;
        const AutopilotMission mission = autopilotMissions(result, Autopilot::Px4, warnings).at(0).items;
        for (const Vec3 end : {*mission.front().position, *mission.back().position})
            QVERIFY(result.problem->obstacles.isClear(atHeight(end.xy(), 0), atHeight(end.xy(), 30), 0.999));
        CHECK_CONTAINS(warnings.at(1), "take-off of ../x is moved 4 m");
        CHECK_CONTAINS(warnings.at(2), "building 'Block'");
        const Result roofed = flightAlong({{43, 50, 30}, {57, 50, 30}}, [](Scenario& scenario) {
            scenario.buildings[0].shape = box(-500, -500, 500, 500, 25);
        });
        CHECK_REFUSED(autopilotMissions(roofed, Autopilot::Px4, warnings), "no open ground");
        CHECK_REFUSED(autopilotMissions(flightAlong({{35, 50, 20}, {45, 50, 20}}), Autopilot::Px4, warnings),
                      "not safe to fly");
    }

    void aLongFlightIsThinnedToTheItemLimit() {
        std::vector<Vec3> path(1500);
        for (int t = 0; t < countOf(path); ++t)
            path[t] = atHeight(Vec2{50, 50} + heading(0.02 * t + 0.3 * std::sin(0.03 * t)) * 30, 20);
        const Result result = flightAlong(path);
        Report warnings;
        const AutopilotMission mission = autopilotMissions(result, Autopilot::Px4, warnings).at(0).items;
        QVERIFY(countOf(mission) > 100 && countOf(mission) < 500);
        CHECK_NEAR(flyingTimeS(mission), 1499, 8);
        CHECK_CONTAINS(warnings.back(), "to fit in 490 items");
        CHECK_LE(countOf(autopilotMissions(result, Autopilot::ArduPilot, warnings).at(0).items) + 1, 650);
        CHECK_CONTAINS(warnings.back(), "to fit in 650 items");
    }

    void arduCoptersHoldsAreWholeSecondsThatAddUp() {
        std::vector<Vec3> path;
        for (int stop = 0; stop < 5; ++stop) path.insert(path.end(), 3, {10, 10.0 + stop, 20});
        Report warnings;
        const Result result = flightAlong(path, [](Scenario& scenario) { scenario.slot_s = 0.4; });
        const std::vector<UavMission> missions = autopilotMissions(result, Autopilot::ArduPilot, warnings);
        double held_s = 0;
        for (const MissionItem& item : missions.at(0).items) {
            if (item.command == MissionCommand::Waypoint) held_s += std::floor(item.parameters[0]);
        }
        QCOMPARE(held_s, 4);
    }

    void aDensePlanExportsWithTheTruth() {
        std::vector<Vec3> path(12);
        for (int t = 0; t < countOf(path); ++t) path[t] = {10.0 + t % 2 * 3, 10.0 + 7 * t, 20.0 + t % 2};
        for (const char* name : {"dense.plan", "dense.waypoints"}) {
            const ExportReport report = exported(flightAlong(path), name);
            CHECK_LE(2.4 * 11, report.simulated.value().review.durationS());
            CHECK_CONTAINS(report.warnings.at(1), "s (planned 11) and gets a min rate of");
            CHECK_CONTAINS(report.warnings.at(1), "preset; or stream");
        }
    }

    void aMissionOfDaysExportsUnsimulated() {
        const Result result = flightAlong(std::vector<Vec3>(30, {10, 10, 20}),
                                          [](Scenario& scenario) { scenario.slot_s = 3600; });
        const ExportReport report = exported(result, "days.plan");
        QVERIFY(!report.simulated && std::filesystem::exists(report.files.at(0)));
        CHECK_CONTAINS(report.warnings.at(0), "more energy than its battery");
        CHECK_CONTAINS(report.warnings.at(2), "more than a day");
    }

    void anExportWarnsOfCollisionsInTheStressTest() {
        const Result grazing = flightAlong({{38.9, 40, 20}, {38.9, 50, 20}, {38.9, 60, 20}});
        for (const char* name : {"g.plan", "g.zip"})
            CHECK_CONTAINS(exported(grazing, name).warnings.back(), "% of flights hit a building");
    }

    void takeOffsKeepAwayFromEachOther() {
        // The upper UAV would climb through the lower one's start.
        Result result = flightAlong({{10, 10, 35}, {10, 20, 35}}, [](Scenario& scenario) {
            scenario.uavs.push_back({"Lower", Vec3{10, 10, 15}, Vec3{10, 20, 15}});
        });
        const ExportReport report = exported(result, "stack.plan");
        CHECK_CONTAINS(report.warnings.at(1), "take-off of ../x is moved 10 m");
        CHECK_LE(9.5, report.simulated.value().review.uav_pair.value().distance_m);
    }

    void aLandingThroughAnotherFlightIsWarnedOf() {
        // The upper UAV ends at once, and comes down on the lower one's long way.
        std::vector<Vec3> path(30, {25, 50, 31});
        path[0].y -= 0.5;
        Result result = flightAlong(path, [](Scenario& scenario) {
            scenario.slot_s = 0.1;
            scenario.uavs.push_back({"Lower", Vec3{25, 30, 15}, Vec3{25, 80, 15}});
        });
        const Report warnings = exported(result, "cross.waypoints").warnings;
        CHECK_CONTAINS(warnings.back(), "the separation is 10 m");
    }

    void aMissionForArduCopterStartsAndKeepsTimeByTheClock() {
        const Result result = stopAndGo("ardupilot");
        const auto waitsOf = [&](const ExportOptions& options) {
            const ExportReport report = exported(result, "clock.plan", options);
            AutopilotMission items =
                loadMission(report.files.at(0), report.simulated.value().autopilot).items;
            std::erase_if(items,
                          [](const MissionItem& item) { return item.command != MissionCommand::Delay; });
            return items;
        };
        using Fields = std::array<double, 4>;
        QVERIFY((waitsOf({}).at(0).parameters == Fields{-1, -1, -1, 0} &&
                 waitsOf({}).at(1).parameters == Fields{-1, -1, -1, 25}));
        const ExportOptions at_0930_45{.start_s = 86400 * 20000.0 + 9 * 3600 + 30 * 60 + 45};
        QVERIFY((waitsOf(at_0930_45).at(0).parameters == Fields{-1, 9, 30, 45} &&
                 waitsOf(at_0930_45).at(1).parameters == Fields{-1, -1, -1, 10}));
        QVERIFY(waitsOf({.autopilot = Autopilot::Px4}).empty());
        CHECK_CONTAINS(exported(result, "clock.plan").notes.at(1), "after a full minute");
    }

    void aMissionForTheOtherAutopilotKeepsTheLimitOnClimb() {
        // No speed makes this climb in time, so the leg gets the highest that the limits allow.
        Result result = stopAndGo("px4");
        result.plan.missions[0] = {{{10, 10, 12}, 0, 2}, {{10, 30, 32}, 8, 60}};
        Report warnings;
        const AutopilotMission items = autopilotMissions(result, Autopilot::ArduPilot, warnings).at(0).items;
        const auto speed = std::ranges::find(items, MissionCommand::ChangeSpeed, &MissionItem::command);
        QVERIFY(speed != items.end());
        CHECK_NEAR(speed->parameters[1], *result.problem->scenario.flight.max_climb_mps, 0.002);
    }

    void px4sMissionsReachThePlansStartTogether() {
        const ExportReport report = exported(stopAndGo("px4"), "together.waypoints");
        QCOMPARE(report.warnings, Report());
        for (const UavReview& uav : report.simulated.value().review.uavs)
            CHECK_NEAR(uav.worst_late_s, 0, 0.65);
        CHECK_CONTAINS(report.notes.at(1), "start all missions at the same moment");
    }

    void aPlanHoldsItsGeofenceAndItsHomesElevation() {
        const Result result = flightAlong({{10, 10, 30}, {10, 25, 30}, {10, 40, 30}}, [](Scenario& scenario) {
            scenario.elevation_m = 412;
            scenario.no_fly_zones = {{box(70, 70, 90, 90, 100), "Stage"}, {box(5, 20, 15, 30, 10), "Low"}};
        });
        const ExportReport report = exported(result, "fence.plan");
        const QJsonDocument plan =
            QJsonDocument::fromJson(QByteArray::fromStdString(readBytes(report.files.at(0), 1 << 20)));
        QCOMPARE(plan["mission"]["plannedHomePosition"][2].toDouble(), 412);
        const QJsonValue fences = plan["geoFence"]["polygons"];
        QVERIFY(fences.toArray().size() == 2 && fences[0]["inclusion"].toBool() &&
                !fences[1]["inclusion"].toBool(true));
        const QJsonValue corner = fences[1]["polygon"][0];
        CHECK_LE(distance(LocalFrame({-33.9, 151.2}).toLocal({corner[0].toDouble(), corner[1].toDouble()}),
                          Vec2{70, 70}),
                 1e-3);
        CHECK_CONTAINS(report.warnings.at(1), "leaves out no-fly zone 'Low'");
        CHECK_CONTAINS(readBytes(exported(result, "fence.waypoints").files.at(0), 1 << 20),
                       "\t412.000000\t1\n1\t");
    }

    void theGeoidIsEgm96() {
        // Its deepest point, south of India, and its value at latitude and longitude 0.
        CHECK_NEAR(geoidHeightM({4.75, 78.75}), -107, 0.5);
        CHECK_NEAR(geoidHeightM({0, 0}), 17.16, 0.01);
    }

    void theSmoothCurveKeepsThePlansMotion() {
        const std::vector<Vec3> path{{0, 0, 20}, {4, 0, 20}, {12, 0, 21}, {16, 4, 21}, {16, 6, 21}};
        const SmoothPath curve(path, 2);
        QVERIFY(curve.at(0).position == path.front() && curve.at(0).velocity_mps == Vec3());
        CHECK_LE(distance(curve.at(10 - 1e-6).position, path.back()) + norm(curve.at(10 - 1e-6).velocity_mps),
                 1e-5);
        for (int t = 0; t < countOf(path); ++t) {
            const Vec3 change = legFrom(path, t) - legFrom(path, t - 1);
            const Motion at_slot = curve.at(curve.leadS() + 2 * t);
            CHECK_LE(distance(at_slot.position, path[t] + change * 0.125), 1e-9);
            CHECK_LE(distance(at_slot.acceleration_mps2, change * 0.25), 1e-9);
            CHECK_LE(distance(curve.piece(t).after(2).velocity_mps, curve.at(2 * t + 2).velocity_mps), 1e-9);
        }
    }

    void theSmoothCurveIsCheckedForClearance() {
        // Round the building's corner, which the curve cuts by an eighth of the turn.
        const auto cornerWith = [](double leg_m) {
            return flightAlong({{39, 29 + leg_m, 20}, {39, 29, 20}, {39 + leg_m, 29, 20}});
        };
        CHECK_CONTAINS(exported(cornerWith(4), "c.csv", {}, "timed").warnings.at(0),
                       "comes within 0.7 m of building 'Block'");
        CHECK_REFUSED(exported(cornerWith(16), "c.csv", {}, "crazyswarm"), "flies into building 'Block'");
        CHECK_REFUSED(exported(cornerWith(4), "c.txt", {.rate_hz = 0}), "the rate is 0 Hz");
    }

    void theFilesHaveTheShapeThatGroundStationsRead() {
        const Result result = flightAlong({{10, 10, 20}, {10, 25, 22}});
        const auto save = [&](const Result& what, const char* name) {
            return findExportFormat(name, "")
                .write({&what.problem->scenario, what.problem.get(), &what}, scratch_.path(name), {})
                .files.at(0);
        };
        QCOMPARE(save(result, "m.plan"), scratch_.path("m-1.plan"));
        const QJsonObject mission = QJsonDocument::fromJson(QByteArray::fromStdString(
            readBytes(scratch_.path("m-1.plan"), 1 << 20)))["mission"]
                                        .toObject();
        QCOMPARE(mission["firmwareType"].toInt(), 12);
        const QJsonArray items = mission["items"].toArray();
        for (const QJsonValue item : items)
            QVERIFY(item["params"].toArray().size() == 7 &&
                    item["frame"].toInt() == (item["command"].toInt() == 178 ? 2 : 3));
        const QJsonValue place = items[3]["params"];
        CHECK_LE(
            distance(atHeight(LocalFrame({-33.9, 151.2}).toLocal({place[4].toDouble(), place[5].toDouble()}),
                              place[6].toDouble()),
                     Vec3{10, 25, 22}),
            1e-3);

        const QStringList lines =
            QString::fromStdString(readBytes(save(result, "m.waypoints"), 1 << 20)).trimmed().split('\n');
        QCOMPARE(lines[0], "QGC WPL 110");
        for (int row = 1; row < lines.size(); ++row)
            QVERIFY(lines[row].split('\t').size() == 12 && lines[row].startsWith(QString::number(row - 1)));

        const Result nowhere =
            flightAlong({{10, 10, 20}, {10, 25, 22}}, [](Scenario& scenario) { scenario.origin.reset(); });
        for (const char* name : {"n.plan", "n.waypoints", "n.kml", "n.geojson"})
            CHECK_REFUSED(save(nowhere, name), "no geographic origin");
    }

private:
    ExportReport exported(const Result& result, const char* name, const ExportOptions& options = {},
                          const char* content = "") {
        return findExportFormat(name, content)
            .write({&result.problem->scenario, result.problem.get(), &result}, scratch_.path(name), options);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(MissionExportTest)
#include "mission_export_test.moc"
