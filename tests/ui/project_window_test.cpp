// A project keeps every run, however the window is left.

#include <QDockWidget>
#include <QInputDialog>
#include <QTreeWidget>

#include "core/io/result_file.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/files/file_commands.h"
#include "ui/support/text.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class ProjectWindowTest : public QObject, WindowDriver {
    Q_OBJECT

private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void everyWayOfLeavingOffersToKeepAllRuns() {
        saveScenario(smallScenario(), scratch_.path("other.json"));
        const std::string site = scratch_.write("site.geojson",
                                                "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":"
                                                "\"Feature\",\"geometry\":{\"type\":\"Polygon\"}}]}");
        openSmall();
        for (int run = 0; run < 5; ++run) planWithSeed(run);
        document().showRun(2);
        // Saving the one in view as a result does not make the others safe.
        withFile("saveResult", "shown.h5");
        for (const std::function<void()>& leave : std::vector<std::function<void()>>{
                 [&] { find<QAction>("new")->trigger(); }, [&] { window_->close(); },
                 [&] { window_->files().open(toQt(scratch_.path("other.json"))); },
                 [&] { window_->files().open(kBundledCampus); },
                 [&] { window_->files().openAll({toQt(site)}); }}) {
            answer({"Cancel"});
            leave();
            CHECK_CONTAINS(asked_.back(), "all 5 runs");
            asked_.clear();
            QVERIFY(window_->isVisible() && document().runs().size() == 5);
        }
        answer({"Save"});
        const Project project = loadProject(withFile("new", "five.radiowing"));
        QVERIFY(project.runs.size() == 5 && project.run_in_view == 2 && document().runs().empty());
    }

    void quittingDuringARunKeepsTheFinishedPlanToo() {
        openEndless();
        plan();
        const Plan finished = document().result()->plan;
        click("optimiseButton");
        QTRY_VERIFY_WITH_TIMEOUT(studio().runner.bestSoFar(), kPatienceMs);
        answer({"Save"});
        const Project project = loadProject(withFile("quit", "both.radiowing"));
        QVERIFY(!window_->isVisible() && project.runs.size() == 2);
        QVERIFY(project.runs[0].result.plan == finished && !project.runs[0].was_stopped &&
                project.runs[1].was_stopped);
    }

    void aSaveThatIsCancelledOrFailsLosesNothing() {
        openSmall();
        plan();
        answer({"Save"});
        whenAsked<QFileDialog>([](QFileDialog& dialog) { dialog.reject(); });
        find<QAction>("new")->trigger();
        QCOMPARE(countOf(document().runs()), 1);

        std::filesystem::create_directory(scratch_.path("stick"));
        withFile("save", "stick/job.radiowing");
        plan();
        std::filesystem::remove_all(scratch_.path("stick"));
        answer({"Save", "OK"});
        find<QAction>("new")->trigger();
        CHECK_CONTAINS(asked_.back(), "cannot write");
        QVERIFY(document().runs().size() == 2 && document().hasUnsavedRuns());
    }

    void noRunThatWasAskedForIsDropped() {
        openSmall();
        plan();
        const Result result = *document().result();
        document().renameRun(1, "Named");
        for (int run = 0; run < 30; ++run) document().addResult(result, {.is_automatic = run % 2 == 0});
        // The named one, fifteen that were asked for, and the last twelve of Auto-Plan.
        QCOMPARE(countOf(document().runs()), 1 + 15 + 12);
    }

    void aPlanThatWasEditedByHandIsARunOfItsOwn() {
        openSmall();
        plan();
        Plan edited = document().result()->plan;
        for (int edit = 0; edit < 2; ++edit) {
            edited.paths(0, 3).z += 0.5;
            document().editPlan("lift", edited);
        }
        plan();
        QVERIFY(document().runs().size() == 3 && document().runs()[1].result.plan == edited);
    }

    void runsAreNamedAndDeletedAndTheListMarksThem() {
        openEndless();
        plan();
        click("optimiseButton");
        QTRY_VERIFY_WITH_TIMEOUT(studio().runner.bestSoFar(), kPatienceMs);
        click("stopButton");
        find<QDockWidget>("runsDock")->raise();
        auto* list = find<QTreeWidget>("runs");
        QCOMPARE(list->topLevelItem(1)->text(0), "2 Plain swarm, stopped (in view)");

        list->setCurrentItem(list->topLevelItem(0));
        whenAsked<QInputDialog>([](QInputDialog& dialog) {
            dialog.setTextValue("Morning");
            dialog.accept();
        });
        find<QAction>("nameRun")->trigger();
        find<QAction>("showRun")->trigger();
        QCOMPARE(list->topLevelItem(0)->text(0), "1 Morning (in view)");
        QVERIFY(studio().runner.recording() == document().runs()[0].recording);

        regainFocus();
        studio().state.select({ObjectId::Kind::Ugv, 0});
        list->setFocus();
        QTest::keyClick(list, Qt::Key_Delete);
        QVERIFY(list->topLevelItemCount() == 1 && !document().result() && scenario() == endlessScenario());
        document().undoStack().undo();
        QCOMPARE(list->topLevelItem(0)->text(0), "1 Morning (in view)");
    }

    void aProjectOpensAsItWasLeft() {
        openSmall();
        plan("ws-pso-cm");
        type("radio.max_power_w", "1 W");
        plan();
        document().renameRun(1, "Swarm 群");
        document().showRun(1);
        studio().state.compare(2, true);
        studio().state.setTime(3);
        press(Qt::Key_T);
        studio().state.change([](ui::Display& display) { display.quantity = Quantity::Sinr; });
        studio().state.change([](ui::Display& display) { display.colour_range = {5, 40}; });
        drag(QPoint(30, 200), QPoint(90, 230));
        document().setPlanStart(PlanStart{.seconds = 2e9, .is_utc = true});
        settle();
        const std::deque<KeptRun> runs = document().runs();
        const ui::Display display = studio().state.display();
        const Vec3 eye = view().camera().eye();
        const std::string file = withFile("save", "job.radiowing");
        QCOMPARE(window_->windowTitle(), "job.radiowing[*] - Radiowing");

        end();
        start();
        QVERIFY(window_->files().open(toQt(file)));
        settle();
        QVERIFY(document().hasCurrentResult() && !document().hasUnsavedRuns() &&
                !document().hasUnsavedScenario());
        QVERIFY(document().shownRun()->name == "Swarm 群" &&
                document().runs().at(1).result.plan == runs[1].result.plan);
        QVERIFY(document().runs()[1].outlook && document().planStart()->seconds == 2e9);
        QVERIFY(studio().state.display() == display && studio().state.slot() == 3 &&
                studio().state.comparedRuns().contains(2));
        QVERIFY(find<QAction>("seeThrough")->isChecked());
        CHECK_NEAR(distance(view().camera().eye(), eye), 0, 1e-6);
        QCOMPARE(studio().replay.length(), runs[0].recording->iterationCount());
        studio().replay.seek(studio().replay.length() / 2);
        QVERIFY(studio().replay.frame()->leader ==
                runs[0].recording->frameAt(studio().replay.position())->leader);

        // The command line takes the run in view, or the one that is named.
        CHECK_STATUS(cli({"check", file}), 0);
        CHECK_CONTAINS(cli({"runs", file}).err, "Swarm 群");
        CHECK_STATUS(cli({"runs", file, "--run", "2", "-o", scratch_.path("second.h5")}), 0);
        QVERIFY(loadPlannedFile(scratch_.path("second.h5")).result->plan == runs[1].result.plan);
        CHECK_CONTAINS(cli({"plan", scratch_.path("small.json"), "-o", file}).err,
                       "whose runs would be lost");
    }

    void importedMapsStayWithAProject() {
        openSmall();
        RadioMap map = document().problem()->map;
        map.source = "survey";
        saveRadioMap(scenario(), map, scratch_.path("maps.h5"));
        open(toQt(scratch_.path("maps.h5")));
        plan();
        const std::string file = withFile("save", "maps.radiowing");
        std::filesystem::remove(scratch_.path("maps.h5"));
        open(kBundledCampus);
        open(toQt(file));
        QVERIFY(document().hasCurrentResult() && document().maps().mapSet());
    }

private:
    void planWithSeed(int seed) {
        studio().runner.start("joint", seed);
        QTRY_VERIFY_WITH_TIMEOUT(!studio().runner.isRunning(), kPatienceMs);
    }
};

QTEST_MAIN(ProjectWindowTest)
#include "project_window_test.moc"
