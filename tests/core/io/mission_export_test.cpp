#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/plan/rules.h"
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
    Paths paths(1, countOf(path));
    std::ranges::copy(path, paths.flat().begin());
    return {problem, problem->idlePlan(paths, 0), "joint"};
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
    void aMissionTakesOffKeepsThePaceHoldsAndLands() {
        const Result result =
            flightAlong({{10, 10, 20}, {10, 20, 22}, {10, 20, 22}, {10, 20, 22}, {10, 25, 21}, {15, 25, 21}});
        Report warnings;
        const AutopilotMission px4 = autopilotMissions(result, Autopilot::Px4, warnings).at(0);
        QVERIFY((px4.front().command == MissionCommand::TakeOff && px4.front().position == Vec3{10, 10, 20}));
        QVERIFY((px4.back().command == MissionCommand::Land && px4.back().position == Vec3{15, 25, 0}));
        CHECK_NEAR(flyingTimeS(px4), 5, 1e-9);
        QCOMPARE(std::ranges::count(px4, MissionCommand::ChangeSpeed, &MissionItem::command), 2);
        QCOMPARE(std::ranges::count(autopilotMissions(result, Autopilot::ArduPilot, warnings)[0],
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
        const AutopilotMission mission = autopilotMissions(result, Autopilot::Px4, warnings).at(0);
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
        const AutopilotMission mission = autopilotMissions(result, Autopilot::Px4, warnings).at(0);
        QVERIFY(countOf(mission) > 100 && countOf(mission) < 500);
        CHECK_NEAR(flyingTimeS(mission), 1499, 8);
        CHECK_CONTAINS(warnings.back(), "to fit in 490 items");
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
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(MissionExportTest)
#include "mission_export_test.moc"
