// From the window to an aircraft, and back.

#include <QPushButton>

#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "tests/support/window.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class FieldWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void theWayToAMissionLeadsThroughAPreset() {
        Scenario small = awkwardlyNamed();
        small.joint.effort = 0.05;
        openSmall(small);
        plan();
        CHECK_CONTAINS(textOf("summary"), "on a timed trajectory");
        answer({"Plan for ArduCopter"});
        find<QAction>("export missions.plan")->trigger();
        settle();
        QVERIFY(scenario().autopilot.kind == AutopilotKind::ArduPilot &&
                scenario().slot_count > small.slot_count);
        QVERIFY(document().hasCurrentResult() && !document().result()->plan.missions.empty());
        CHECK_CONTAINS(textOf("summary"), "legs on ArduCopter");

        answer({"OK"});
        withFile("export missions.plan", "first.plan");
        CHECK_CONTAINS(asked_.back(), "As ArduCopter flies it");
        CHECK_CONTAINS(readBytes(scratch_.path("first-2.plan"), 1 << 20), "\"firmwareType\": 3");

        // A waypoint that is moved by hand is on no mission any more.
        Plan moved = document().result()->plan;
        moved.paths(0, 3).z += 0.1;
        document().editPlan("move", moved);
        QVERIFY(document().result()->plan.missions.empty());
    }

    void oneClickPlacesThePads() {
        Scenario small = smallMission("ardupilot");
        small.slot_s = 2;
        small.joint.effort = 0.01;
        openSmall(small);
        press(Qt::Key_P);
        clickAt({15, 15, 0});
        CHECK_LE(distance(scenario().uavs[0].pad.value(), {15, 15}), 1);
        CHECK_LE(10, distance(*scenario().uavs[0].pad, scenario().uavs[1].pad.value()));
        type("pad_y", "12");
        QCOMPARE(scenario().uavs[0].pad->y, 12.0);
        plan();
        for (const char* words : {"When things go wrong", "A failsafe must return at", "% of a battery"})
            CHECK_CONTAINS(textOf("summary"), words);
        answer({"OK"});
        withFile("export missions.plan", "pads.plan");
        CHECK_CONTAINS(readBytes(scratch_.path("pads-instructions.txt"), 1 << 20),
                       "waits for that on the ground");
        find<QAbstractButton>("start")->click();
        QVERIFY(scenario().uavs[0].start && !scenario().uavs[0].pad);
    }

    void noFileIsReplacedUnasked() {
        openSmall(smallMission("px4"));
        plan();
        const std::string old = scratch_.write("kept-2.waypoints", "precious");
        answer({"Cancel"});
        withFile("export missions.waypoints", "kept.waypoints");
        CHECK_CONTAINS(asked_.back(), "kept-2.waypoints");
        QVERIFY(readBytes(old, 1 << 20) == "precious" &&
                !std::filesystem::exists(scratch_.path("kept-1.waypoints")));
        answer({"Replace", "OK"});
        withFile("export missions.waypoints", "kept.waypoints");
        CHECK_CONTAINS(readBytes(old, 1 << 20), "QGC WPL 110");
    }

    void anOldPlanIsNotWrittenThroughANewObstacleUnasked() {
        openSmall(smallMission("ardupilot"));
        plan();
        const auto addZone = [this](Vec3 at) {
            document().edit("zone", [&](Scenario& edited) {
                edited.no_fly_zones.push_back({box(at.x - 1, at.y - 1, at.x + 1, at.y + 1, 100), "New"});
            });
        };
        addZone({300, 300, 0});
        answer({"OK"});
        withFile("export missions.plan", "far.plan");
        CHECK_CONTAINS(asked_.back(), "before the latest edits");
        CHECK_CONTAINS(readBytes(scratch_.path("far-1.plan"), 1 << 20), "\"inclusion\": false");

        addZone(document().result()->plan.paths(0, 30));
        for (const char* action : {"export missions.plan", "export skybrush.zip"}) {
            answer({"Cancel"});
            find<QAction>(action)->trigger();
            CHECK_CONTAINS(asked_.back(), "is too close to no-fly zone 'New'");
        }
        answer({"Export Anyway", "OK"});
        withFile("export missions.plan", "anyway.plan");
        // The zone that is not in the way stays in the fence.
        const QString anyway = QString::fromStdString(readBytes(scratch_.path("anyway-1.plan"), 1 << 20));
        QCOMPARE(anyway.count("\"inclusion\": false"), 1);
    }

    void anOldPlanIsSimulatedWithTheAutopilotsNewLimits() {
        openSmall(smallMission("px4"));
        plan();
        document().edit("tune", [](Scenario& edited) { edited.autopilot.max_speed_mps = 0.5; });
        answer({"OK"});
        withFile("export missions.plan", "slow.plan");
        CHECK_CONTAINS(asked_.back(), "Plan again with the px4 preset");
    }

    void aLogIsShownBesideItsPlan() {
        openSmall();
        plan();
        const QImage without = bareView();
        FlightTrack slow;
        for (int t = 0; t < 8; ++t)
            slow.add(2 * t, document().result()->plan.paths(0, t) + Vec3{0, 0, 0.5 * t});
        scratch_.write("flown.csv", trackCsv(slow, 0.2));
        withFile("openFlightLogs", "flown.csv");
        settle();
        for (const char* part : {"As flown", "flown.csv is Alpha", "Bravo has no log"})
            CHECK_CONTAINS(textOf("summary"), part);
        CHECK_LE(100, differingPixels(without, bareView()));
        plan();
        QVERIFY(!document().loggedFlight() && !find<QAction>("closeFlightLogs")->isEnabled());
    }
};

QTEST_MAIN(FieldWindowTest)
#include "field_window_test.moc"
