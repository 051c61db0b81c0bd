#include <QDoubleSpinBox>
#include <QInputDialog>

#include "core/scenario/drive.h"
#include "tests/support/window.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class WhatIfWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aWhatIfShowsBothFuturesAndCanBeUndone() {
        openSmall(smallJob());
        QVERIFY(!find<QAction>("whatIf")->isEnabled());
        plan();
        const Plan before = document().result().value().plan;
        studio().state.setTime(4);
        askWhatIf([](QDialog& dialog) {
            dialog.findChild<QComboBox*>("heldUgv")->setCurrentText("West");
            dialog.findChild<QDoubleSpinBox*>("hold")->setValue(9);
            dialog.findChild<QComboBox*>("withdrawnUav")->setCurrentText("Bravo");
        });
        QVERIFY(document().hasCurrentResult() && !document().result()->problem->mayServe(1, 4));
        QVERIFY(scenario().ugvs[0].delays == (std::vector<UgvDelay>{{.at_s = 4, .by_s = 9}}));
        CHECK_CONTAINS(textOf("summary"), "and carrying on ");

        // An edit that leaves the problem as it is must leave the flight under way.
        document().edit("rename", [](Scenario& edited) { edited.uavs[0].name = "Lead"; });
        QCOMPARE(document().result()->problem->firstSlot(), 4);
        document().undoStack().setIndex(0);
        settle();
        QVERIFY(scenario() == smallJob() && document().hasCurrentResult() &&
                document().result()->plan == before);
    }

    void aZoneThatIsDrawnAfterPlanningIsANewOne() {
        openSmall(smallJob());
        plan();
        document().edit("zone",
                        [](Scenario& edited) { edited.no_fly_zones.push_back({box(0, 95, 4, 99, 100)}); });
        settle();
        askWhatIf([](QDialog& dialog) { dialog.findChild<QDoubleSpinBox*>("moment")->setValue(10); });
        QVERIFY(document().hasCurrentResult() && document().result()->problem->firstSlot() == 10);
        QCOMPARE(scenario().no_fly_zones.size(), 1U);
        document().edit("move", [](Scenario& edited) { edited.ugvs[2].route.front().x += 5; });
        QVERIFY(!find<QAction>("whatIf")->isEnabled());
    }

    void aUgvIsGivenLimitsInItsForm() {
        openSmall();
        studio().state.select({.kind = ObjectId::Kind::Ugv, .index = 0});
        QVERIFY(!find<QLineEdit>("accel_mps2")->isVisible());
        find<QAbstractButton>("has_drive")->click();
        QVERIFY(scenario().ugvs[0].drive == kArduRover);
        type("accel_mps2", "0.5");
        type("accel_mps2", "0");
        QCOMPARE(scenario().ugvs[0].drive->accel_mps2, 0.5);
    }

    void theStressTestSetsThePoliciesSideBySide() {
        openSmall(smallJob());
        plan();
        find<QAction>("stress")->trigger();
        settle();
        CHECK_CONTAINS(textOf("summary"), "By timetable");
        CHECK_CONTAINS(textOf("summary"), "By need");
    }

    void aRobotsLogIsTimedByTheStartTimeAndPlannedFrom() {
        openSmall(smallJob());
        plan();
        whenAsked<QInputDialog>([](QInputDialog& dialog) {
            dialog.setTextValue("2030-05-17T09:30:00Z");
            dialog.accept();
        });
        find<QAction>("startTime")->trigger();
        regainFocus();
        scratch_.write("west.csv", "time,x,y\n2030-05-17T09:30:03Z,20,10\n2030-05-17T09:30:11Z,20,70\n");
        withFile("openFlightLogs", "west.csv");
        CHECK_NEAR(document().loggedFlight().value().review.ugvs.at(0).value().final_late_s, 3, 0.1);
        CHECK_CONTAINS(textOf("summary"), "and the UGVs ");
        askWhatIf([](QDialog& dialog) { dialog.findChild<QDoubleSpinBox*>("moment")->setValue(8); });
        QCOMPARE(scenario().ugvs[0].delays.at(0).by_s, 3.0);
    }

private:
    void askWhatIf(const std::function<void(QDialog&)>& fill_in) {
        QVERIFY(find<QAction>("whatIf")->isEnabled());
        whenAsked<QDialog>([fill_in](QDialog& dialog) {
            fill_in(dialog);
            dialog.accept();
        });
        find<QAction>("whatIf")->trigger();
        settle();
    }
};

QTEST_MAIN(WhatIfWindowTest)
#include "what_if_window_test.moc"
