#include <QComboBox>
#include <QLabel>

#include "core/io/result_file.h"
#include "core/scenario/route.h"
#include "tests/support/window.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class LongMissionWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aNewScenesMissionFollowsItsRoutes() {
        find<QAction>("newPaper")->trigger();
        press(Qt::Key_2, Qt::ControlModifier);
        press(Qt::Key_G);
        for (const Vec3 point : {Vec3{10, 100, 0}, {285, 100, 0}}) clickAt(point);
        press(Qt::Key_Return);
        CHECK_NEAR(planDurationS(scenario()), routeDurationS(scenario().ugvs.at(0)) + 0.5, 0.5);
        CHECK_CONTAINS(find<QLabel>("routeExtent")->text().toStdString(), " m in 1:01");
        QVERIFY(find<QWidget>("fitOffer")->isHidden());

        // A length that is set by hand stays, and fitting is then only offered.
        type("slots", "20");
        type("speed_mps", "2 m/s");
        QVERIFY(scenario().slot_count == 20 && !find<QWidget>("fitOffer")->isHidden());
        click("fitOffer");
        QVERIFY(scenario().slot_count > 130 && find<QWidget>("fitOffer")->isHidden());
        emit find<QComboBox>("repeat")->activated(2);
        QCOMPARE(scenario().ugvs[0].repeat, RouteRepeat::Shuttle);
    }

    void anUndrivenPartIsDrawnDifferently() {
        openSmall();
        studio().state.change([](ui::Display& display) { display.ugv = -1; });
        const QImage driven = bareView();
        document().edit("slow down", [](Scenario& edited) { edited.ugvs[0].speed_mps /= 10; });
        settle();
        CHECK_LE(200, differingPixels(driven, bareView()));
    }

    void neededMapsAreTracedForTheViewAndThePlanner() {
        Scenario small = smallScenario();
        small.radio.maps = MapExtent::Needed;
        openSmall(small);
        QVERIFY(document().problem()->uses_exact_positions && !document().problem()->map.fields(0, 0));
        QVERIFY(studio().radio->grid() != nullptr);
        for (const int slot : {3, 5, 7}) studio().state.setTime(slot);
        settle();
        CHECK_CONTAINS(view().editOverlay().scale_caption.toStdString(), "slot 7");

        plan();
        CHECK_CONTAINS(textOf("summary"), "It may be much nearer");
        const double rate = document().evaluation().min_rate_bps_hz;
        open(QString::fromStdString(withFile("saveResult", "needed.h5")));
        QVERIFY(document().hasCurrentResult() && document().evaluation().min_rate_bps_hz == rate);
    }

    void largeWholeMapsWaitUntilTheyArePlannedOn() {
        Scenario wide = smallScenario();
        wide.area = {0, 1500, 0, 1500};
        wide.joint.effort = 0.1;
        wide.joint.bound_effort = 0.1;
        openSmall(wide);
        QVERIFY(!document().problem()->map.holdsEverything() && studio().radio->grid() != nullptr);
        plan();
        QVERIFY(document().hasCurrentResult() && document().result()->problem->map.holdsEverything());
        QVERIFY(!loadResultFile(withFile("saveResult", "whole.h5")).problem->uses_exact_positions);
    }
};

QTEST_MAIN(LongMissionWindowTest)
#include "long_mission_window_test.moc"
