#include <QLabel>
#include <QMenu>
#include <QSlider>

#include "core/plan/moment.h"
#include "tests/support/window.h"
#include "ui/charts/figure_view.h"
#include "ui/panels/side_by_side.h"
#include "ui/render/video.h"
#include "ui/view/heat_map.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class DebuggerWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aClickOnAUavExplainsItAndTheMapFollowsItsLink() {
        openSmall();
        plan();
        const Result result = *document().result();
        const auto rates = document().evaluation().link_rate_bps_hz.row(1);
        const int slot = static_cast<int>(std::ranges::max_element(rates) - rates.begin());
        studio().state.setTime(slot);
        clickAt(result.plan.paths(1, slot));
        const std::string goodput =
            QString("%1 Mbit/s").arg(toMbps(scenario().radio, rates[slot]), 0, 'f', 2).toStdString();
        QTRY_VERIFY(textOf("why").find(goodput) != std::string::npos);
        CHECK_CONTAINS(textOf("why"), "serves " + scenario().ugvs[result.plan.schedule(1, slot)].name);
        const HeardSender served = explainMoment(*result.problem, result.plan, 1, slot).link->served;
        CHECK_NEAR(studio().state.linkRays()->trace.loss_db, served.loss_db, 0.01);
        QCOMPARE(studio().state.display().ugv, served.ugv);
        CHECK_NEAR(levelPlane(scenario(), studio().state.display()).at_m, result.plan.paths(1, slot).z,
                   scenario().radio.cell_m / 2);

        click("mapGains");
        settle();
        CHECK_CONTAINS(view().overlay().scale_caption.toStdString(),
                       "Gain in the min rate (bps/Hz) if Bravo were there");
        const RadioPresenter::Reading reading = studio().radio->readingAt(pixelOf({15, 20, 0})).value();
        QCOMPARE(reading.value, placeGainsOf(*result.problem, result.plan, 1, slot)
                                    .gains[result.problem->map.grid.indexAt(reading.point)]);

        find<QSlider>("altitudeSlider")->setValue(5);
        studio().state.setTime(0);
        QVERIFY(studio().state.display().layer == 5 && !find<QAbstractButton>("followLink")->isChecked());
    }

    void pausingHoldsThePlannerAndChangesNoPlan() {
        openSmall();
        plan("ws-pso-cm");
        const Plan unpaused = document().result()->plan;
        debug();
        QVERIFY(!document().result() && find<FigureView>("ganttChart")->figure().isEmpty());
        QVERIFY(textOf("summary").find("Min rate") == std::string::npos);
        step("nextStage");
        QVERIFY(studio().replay.frame()->phase == Phase::Scheduling &&
                !find<FigureView>("sharesChart")->isHidden());
        const int iterations = studio().replay.length();
        QTest::qWait(200);
        QCOMPARE(studio().replay.length(), iterations);
        step("nextIteration");
        QCOMPARE(studio().replay.length(), iterations + 1);

        click("breakOnBetter");
        click("searchPlay");
        waitForHold();
        QCOMPARE(find<QLabel>("searchState")->text(), "Held: it has found a better plan");
        click("breakOnBetter");
        click("searchPlay");
        settle();
        QVERIFY(document().runs().size() == 2 && document().result()->plan == unpaused);
    }

    void aRunThatComesToNothingGivesThePlanBeforeItBack() {
        openSmall();
        plan();
        studio().runner.startBranch(
            {.frame = studio().runner.recording()->frameAt(0), .leader = document().result()->plan.paths},
            {{.uav = 0, .slot = 1, .position = {90, 90, 20}}});
        answer({"OK"});
        QTRY_VERIFY(!asked_.empty());
        CHECK_CONTAINS(asked_.front(), "passes through the pins");
        QVERIFY(document().shownRun() == &document().runs().front());
    }

    void aBranchTakesAPinAndANewLimitAndTheOldRunIsFinishedBesideIt() {
        openSmall();
        plan("ws-pso-cm");
        const Plan unbranched = document().result()->plan;
        debug();
        while (studio().replay.frame()->phase != Phase::Swarm) step("nextStage");
        step("nextIteration");
        studio().state.pickParticle(3);
        CHECK_CONTAINS(textOf("inspection"), "from the swarm's best");

        const std::shared_ptr<const Frame> frame = studio().replay.frame();
        document().edit("", [](Scenario& edited) { edited.flight.max_speed_mps = 25; });
        settle();
        QVERIFY(studio().replay.frame() == frame);
        view().lookDown();
        const Vec3 from = frame->leader(0, 4);
        drag(from, from + Vec3{-5, 2, 0});
        const Vec3 moved = studio().replay.draft().leader()(0, 4);
        CHECK_NEAR(moved.x, from.x - 5, 0.5);
        QTest::mouseClick(&view(), Qt::RightButton, {}, pixelOf(moved));
        find<QAction>("pinWaypoint")->trigger();
        find<QMenu>("contextMenu")->close();
        click("branch");
        settle();

        QCOMPARE(document().runs().size(), 3);
        QVERIFY(document().runs()[1].result.plan == unbranched && !document().runs()[1].was_stopped);
        QCOMPARE(document().shownRun()->name, "Branch");
        QVERIFY(document().hasCurrentResult() && document().evaluation().feasible());
        CHECK_NEAR(distance(document().result()->plan.paths(0, 4), moved), 0, 1e-6);
    }

    void takingVehiclesFromAPausedSearchEndsItsPictureAndKeepsItsPlan() {
        openSmall();
        debug();
        step("nextStage");
        document().edit("", [](Scenario& edited) {
            edited.ugvs.resize(1);
            edited.uavs.resize(1);
        });
        QVERIFY(!studio().replay.frame());
        settle();
        QVERIFY(document().result() && !document().hasCurrentResult() && !document().shownRun()->was_stopped);
    }

    void aVideoIsOfTheRunShownAndNamesIt() {
        openSmall();
        plan("ga");
        const std::shared_ptr<Recording> first = studio().runner.recording();
        plan("joint");
        QVERIFY(!find<FigureView>("descentChart")->isHidden());
        document().showRun(1);
        std::vector<std::shared_ptr<const Frame>> filmed;
        QStringList headlines;
        const auto watch = [&](int, int) {
            if (!studio().replay.frame()) return true;
            filmed.push_back(studio().replay.frame());
            headlines << view().overlay().headline.section('\n', 0, 0);
            return true;
        };
        QVERIFY(saveVideo(studio(), Film::Search, scratch_.path("search.mp4").c_str(),
                          {.picture = {.size = {160, 90}}, .speed = 16}, watch));
        QVERIFY(filmed.size() > 5);
        for (const std::shared_ptr<const Frame>& frame : filmed)
            QCOMPARE(std::ranges::count(first->search().frames, frame), 1);
        QCOMPARE(headlines.count("Genetic search (ga), seed 1"), headlines.size());
    }

    void twoRunsAreReplayedWithOneCamera() {
        openSmall();
        plan("ga");
        plan("joint");
        QVERIFY(!find<QAbstractButton>("showSideBySide")->isEnabled());
        for (const int run : {1, 2}) studio().state.compare(run, true);
        click("showSideBySide");
        SideBySide& both = *find<SideBySide>("sideBySide");
        find<QSlider>("sideBySideSlider")->setValue(100);
        for (const int side : {0, 1}) {
            const Recording& recording = *document().runs()[side].recording;
            QVERIFY(both.studio(side).replay.frame() ==
                    recording.frameAt(qRound(recording.iterationCount() / 4.0)));
        }
        SceneView* right = both.studio(1).view;
        const double before_rad = right->camera().azimuth_rad;
        QTest::mousePress(right, Qt::LeftButton, {}, {100, 100});
        QTest::mouseMove(right, {160, 100});
        QTest::mouseRelease(right, Qt::LeftButton, {}, {160, 100});
        QVERIFY(right->camera().azimuth_rad != before_rad &&
                both.studio(0).view->camera().eye() == right->camera().eye());
    }

private:
    void waitForHold() {
        QVERIFY(QTest::qWaitFor(
            [this] {
                const SearchReplay& replay = studio().replay;
                return studio().runner.heldFor() && replay.isPaused() &&
                       replay.position() + 1 == replay.length();
            },
            kPatienceMs));
    }

    void debug() {
        find<QComboBox>("algorithm")->setCurrentText("Paper's swarm");
        find<QAction>("debug")->trigger();
        waitForHold();
    }

    void step(const char* button) {
        click(button);
        waitForHold();
    }
};

QTEST_MAIN(DebuggerWindowTest)
#include "debugger_window_test.moc"
