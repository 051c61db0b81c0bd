#include <QInputDialog>
#include <QTreeWidget>

#include "tests/support/window.h"
#include "ui/charts/figure_view.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class JobWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void theFirstSensorMakesAJob() {
        openSmall();
        QVERIFY(!find<QAction>("sizeFleet")->isVisible());
        press(Qt::Key_D);
        clickAt({80, 15, 0});
        QVERIFY(scenario().ugvs.back().isSensor() && scenario().objective == ObjectiveKind::Data);
        QVERIFY(find<QAction>("sizeFleet")->isVisible());
        const QTreeWidgetItem* listed = find<QTreeWidget>("sceneTree")->currentItem();
        QVERIFY(listed->text(0) == "Sensor 1" && listed->parent()->text(0) == "Sensors (1)");
        type("stored_mb", "25");
        find<QAbstractButton>("has_deadline")->click();
        type("deadline_s", "6");
        type("weight", "0");
        QVERIFY(scenario().ugvs.back() == (Ugv{.name = "Sensor 1",
                                               .route = scenario().ugvs.back().route,
                                               .stored_mbit = 200,
                                               .deadline_s = 6}));
        document().undoStack().setIndex(0);
        QVERIFY(scenario() == smallScenario());
    }

    void aPlanLeadsWithTheAnswer() {
        openSmall(smallJob());
        plan();
        QVERIFY(textOf("summary").starts_with("All data arrives; the oldest is "));
        CHECK_CONTAINS(textOf("summary"), "What flying buys");
        CHECK_CONTAINS(view().overlay().headline.toStdString(), "All data arrives");
        QCOMPARE(find<FigureView>("convergenceChart")->figure().y_label, "Delivered (%)");
        QCOMPARE(find<QTreeWidget>("runs")->topLevelItem(0)->text(1), "100.0%");
        QVERIFY(!find<FigureView>("backlogChart")->isHidden() &&
                find<FigureView>("fleet-sizeChart")->isHidden());
        studio().state.setTime(29);
        QCOMPARE(view().overlay().labels.vehicles.back().text, "Node: 0.0 MB");
        find<QAction>("stress")->trigger();
        settle();
        CHECK_CONTAINS(textOf("summary"), "9 flights in 10");
    }

    void aRatePlanShowsWhatFlyingBuys() {
        openSmall();
        plan();
        CHECK_CONTAINS(textOf("summary"), "What flying buys");
        CHECK_CONTAINS(textOf("summary"), "Parking");
    }

    void stoppingTheSizingKeepsTheBestFleet() {
        Scenario job = smallJob();
        job.radio.bandwidth_hz = 1e4;
        openSmall(job);
        PlanRunner& runner = studio().runner;
        runner.startSizing(0.99, 1);
        // The stop comes with the first news of the second fleet, so that the search cannot end before it.
        QObject listener;
        connect(&runner, &PlanRunner::runningChanged, &listener, [&] {
            if (runner.sizedFleet() == 2) runner.stop();
        });
        settle();
        QVERIFY(scenario().uavs.size() == 1 && document().hasCurrentResult());
        CHECK_CONTAINS(textOf("summary"), "stopped before it had tried 2 UAVs");
    }

    void sizingTheFleetIsAnEditThatCanBeUndone() {
        openSmall(smallJob());
        whenAsked<QInputDialog>([](QInputDialog& dialog) {
            dialog.setDoubleValue(60);
            dialog.accept();
        });
        find<QAction>("sizeFleet")->trigger();
        settle();
        QVERIFY(scenario().uavs.size() == 1 && document().hasCurrentResult());
        CHECK_CONTAINS(textOf("summary"), "The smallest fleet found for 60% in flight is 1 UAV.");
        QVERIFY(!find<FigureView>("fleet-sizeChart")->isHidden());
        document().undoStack().undo();
        QVERIFY(scenario() == smallJob());
    }
};

QTEST_MAIN(JobWindowTest)
#include "job_window_test.moc"
