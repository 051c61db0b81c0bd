// Nothing that the user has made is lost, mixed up or mislabelled.

#include <QComboBox>
#include <QListWidget>
#include <QScopeGuard>
#include <QScreen>
#include <QSpinBox>
#include <QStatusBar>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/study/study_file.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/charts/page_dialog.h"
#include "ui/files/file_commands.h"
#include "ui/study/study_window.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class LostWorkTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aSecondStudyDoesNotGoIntoTheFirstOnesFolderUnasked() {
        openSmall();
        createFolder(scratch_.path("study/figures"));
        saveStudy({.name = "First",
                   .sites = {bundledCampus()},
                   .radio_map = {},
                   .planners = {"joint"},
                   .sweeps = {},
                   .seeds = {1}},
                  scratch_.path("study/study.json"));
        const std::string figure = scratch_.write("study/figures/path-loss-ugv4.png", "of the first");
        press(Qt::Key_F8);
        StudyWindow& study = *window_->findChild<StudyWindow*>();
        const auto runAnswering = [&](const QString& button) {
            find<QLineEdit>("studyFolder")->setText(scratch_.path("study").c_str());
            answer({button});
            click("runStudy");
        };
        runAnswering("Cancel");
        CHECK_CONTAINS(asked_.back(), "“First”");
        QVERIFY(!study.isRunning());

        runAnswering("Use the New Folder");
        QTRY_VERIFY_WITH_TIMEOUT(std::filesystem::exists(scratch_.path("study-2/study.json")), kPatienceMs);
        QVERIFY(std::filesystem::exists(figure) &&
                loadStudy(scratch_.path("study/study.json")).name == "First");
        answer({"Cancel"});
        QVERIFY(!window_->close());
        CHECK_CONTAINS(asked_.back(), "A study is running");
        click("runStudy");

        // A study that is not started has no records, so the charts stay with the one that was.
        QComboBox& chart_group = *study.findChild<QComboBox*>(QString(), Qt::FindDirectChildrenOnly);
        const auto chartGroupCount = [&] {
            emit chart_group.activated(0);
            return chart_group.count();
        };
        const int groups_before = chartGroupCount();
        saveStudy(
            {.name = "Third",
             .sites = {smallScenario()},
             .radio_map = {},
             .planners = {"joint"},
             .sweeps = {parseSweep("radio.max_power_w=1,2"), parseSweep("radio.noise_dbm=-120,-110,-100")},
             .seeds = {1}},
            scratch_.path("third.json"));
        study.load(scratch_.path("third.json").c_str());
        runAnswering("Cancel");
        QCOMPARE(chartGroupCount(), groups_before);

        runAnswering("Set the Other Aside");
        QVERIFY(study.isRunning() && !std::filesystem::exists(figure));
        QCOMPARE(readBytes(scratch_.path("study/earlier-1/figures/path-loss-ugv4.png"), 99), "of the first");
    }

    void anEditDuringARunKeepsItsBestPlan() {
        startEndlessRun();
        type("name", "Renamed");
        type("radio.bandwidth_hz", "2 MHz");
        QVERIFY(studio().runner.isRunning());
        type("radio.max_power_w", "2 W");
        QVERIFY(!studio().runner.isRunning() && document().runs().size() == 1 &&
                !document().hasCurrentResult());
        document().undoStack().undo();
        QVERIFY(document().hasCurrentResult() && document().evaluation().feasible());
        QCOMPARE(document().result()->problem->scenario.name, "Renamed");
    }

    void aRunThatWaitsForItsMapsOutlivesARenaming() {
        document().start(smallScenario(), {}, false);
        studio().runner.start("joint", 1, PlanRunner::Cause::Edit);
        type("name", "Renamed");
        settle();
        QVERIFY(document().hasCurrentResult());
    }

    void leavingARunAsks() {
        startEndlessRun();
        for (const std::function<void()>& leave : std::vector<std::function<void()>>{
                 [&] { QVERIFY(!window_->close()); }, [&] { find<QAction>("new")->trigger(); }}) {
            answer({"Cancel"});
            leave();
            CHECK_CONTAINS(asked_.back(), "still under way");
            QVERIFY(studio().runner.isRunning());
        }
        answer({"Save"});
        const std::vector<StoredRun> runs = loadProject(withFile("new", "so-far.radiowing")).runs;
        QVERIFY(runs.size() == 1 && runs[0].was_stopped);
        CHECK_LE(1, runs[0].result.min_rate_bps_hz);
        QVERIFY(scenario().ugvs.empty() && !document().result() && !studio().replay.frame());
    }

    void everyPlanComesBackAfterACrash() {
        openSmall();
        plan();
        const Plan first = document().result()->plan;
        document().edit("trace on demand", [](Scenario& edited) { edited.radio.maps = MapExtent::Needed; });
        plan();
        const Result second = *document().result();
        document().renameRun(1, "First");
        const QDir folder(qEnvironmentVariable("XDG_DATA_HOME") + "/Radiowing/lost_work_test/recovery");
        QTRY_VERIFY_WITH_TIMEOUT(folder.entryList({"*.json.????????.h5"}).size() == 2, kPatienceMs);
        // What a crash leaves: the copies, with nobody holding their lock.
        for (const QString& file : folder.entryList({"*.json", "*.h5"}))
            QVERIFY(
                QFile::copy(folder.filePath(file), folder.filePath("crashed" + file.mid(file.indexOf('.')))));
        end();
        start();
        answer({"Open"});
        QVERIFY(window_->files().offerRecovery());
        CHECK_CONTAINS(asked_.back(), "2 plan(s)");
        settle();
        QVERIFY(document().hasCurrentResult() && document().hasUnsavedRuns() &&
                document().result()->plan == second.plan);
        CHECK_NEAR(document().evaluation().min_rate_bps_hz, second.min_rate_bps_hz, 1e-9);
        QVERIFY(document().runs().size() == 2 && document().runs().front().result.plan == first);
        QVERIFY(document().runs().front().name == "First" && document().runs().front().recording);
        withFile("save", "recovered.radiowing");
        QTRY_VERIFY_WITH_TIMEOUT(folder.entryList({"*.json", "*.h5"}).isEmpty(), kPatienceMs);
    }

    void onlyWhatChangesTheProblemOutdatesAPlan() {
        openSmall();
        plan();
        const double expected_bps_hz = document().outlook()->expected_min_rate_bps_hz;
        studio().state.select({ObjectId::Kind::Ugv, 0});
        type("name", "Rover");
        type("joint.effort", "3");
        type("errors.position_m", "15");
        settle();
        QVERIFY(document().hasCurrentResult() &&
                document().outlook()->expected_min_rate_bps_hz < expected_bps_hz);
        CHECK_CONTAINS(textOf("summary"), "Rover");
        // The file has the new name, and the effort that made the plan.
        const Scenario saved = loadAnyScenario(withFile("saveResult", "renamed.h5"));
        QVERIFY(saved.ugvs[0].name == "Rover" && saved.joint.effort == smallScenario().joint.effort);
        type("speed_mps", "1");
        QVERIFY(!document().hasCurrentResult());
    }

    void aFileHoldsTheFormatThatItsNameSays() {
        openSmall();
        for (const auto& [typed, written, head] : {std::array{"view.pdf", "view.pdf", "%PDF"},
                                                   {"view.svg", "view.svg", "<?xm"},
                                                   {"view.tif", "view.tif.png", "\x89PNG"}}) {
            whenAsked<PageDialog>([](PageDialog& options) { options.accept(); });
            withFile("exportPicture", typed);
            QCOMPARE(readHead(scratch_.path(written), 4), head);
        }
        QVERIFY(!std::filesystem::exists(withFile("saveScenarioAs", "site.h5")));
        QVERIFY(loadScenario(scratch_.path("site.h5.json")) == scenario());
        CHECK_STATUS(run(RADIOWING_BIN_DIR "/radiowing",
                         {scratch_.path("small.json"), "--screenshot", scratch_.path("shot.pdf")}),
                     0);
        QCOMPARE(readHead(scratch_.path("shot.pdf"), 4), "%PDF");
    }

    void aChartWithoutDataSaysWhy() {
        openSmall();
        plan();
        answer({"OK"});
        find<QAction>("export fitness")->trigger();
        CHECK_CONTAINS(asked_.back(), "see the convergence chart");
        const Finished exported = cli({"export", withFile("saveResult", "joint.h5"), "-o",
                                       scratch_.path("fitness.pdf"), "--content", "fitness"});
        CHECK_STATUS(exported, 0);
        CHECK_CONTAINS(exported.err, "warning: the chart is empty");
        CHECK_CONTAINS(run("pdftotext", {scratch_.path("fitness.pdf"), "-"}).out, "Only the paper's swarm");
    }

    void optimiseKeepsItsPlannerAfterThePapersSwarm() {
        openSmall();
        for (const auto& [button, algorithm] : {std::pair("swarm", "ws-pso-cm"), {"optimise", "joint"}}) {
            find<QAction>(button)->trigger();
            QTRY_VERIFY_WITH_TIMEOUT(!studio().runner.isRunning(), kPatienceMs);
            QCOMPARE(document().result()->algorithm, algorithm);
        }
    }

    void aClickOnALabelSelectsWhatItNames() {
        Scenario walled = smallScenario();
        // It fills the picture behind the first UAV's label.
        walled.buildings.push_back({box(0, 0, 100, 100, 2), Material::Concrete, "Floor"});
        openSmall(walled);
        const std::vector<PlacedLabel> labels = view().overlayOnScreen().labels();
        CHECK_LE(5, countOf(labels));
        for (const PlacedLabel& label : labels) {
            studio().state.select({});
            QTest::mouseClick(&view(), Qt::LeftButton, {}, label.box.center().toPoint());
            QVERIFY2(studio().state.selected() == label.object, qPrintable(label.lines[0]));
        }
    }

    void savingNamesTheWindowAndDialogsSuggestAName() {
        const auto suggestionOf = [&](const char* action) {
            QString name;
            whenAsked<QFileDialog>([&](QFileDialog& dialog) {
                name = dialog.findChild<QLineEdit*>("fileNameEdit")->text();
                dialog.reject();
            });
            find<QAction>(action)->trigger();
            return name;
        };
        Scenario site = smallScenario();
        site.name = "North/South yard";
        document().start(site, {}, true);
        plan();
        QCOMPARE(suggestionOf("save"), "North-South-yard.radiowing");
        QVERIFY(window_->isWindowModified());
        withFile("saveScenarioAs", "job.json");
        QVERIFY(!window_->isWindowModified());
        QCOMPARE(window_->windowTitle(), "job.json[*] (runs not saved) - Radiowing");
        QCOMPARE(suggestionOf("saveResult"), "job.h5");
        QCOMPARE(suggestionOf("export trajectories.csv"), "job-trajectories.csv");
        withFile("saveResult", "job.h5");
        QCOMPARE(window_->windowTitle(), "job.json[*] - Radiowing");
    }

    void theStatusBarIsOnASmallScreenUnderAWindowManager() {
        end();
        QProcess manager;
        launch(manager, "openbox", {"--sm-disable", "--startup", "touch " + scratch_.path("managing")});
        const auto stop = qScopeGuard([&] {
            window_.reset();
            manager.terminate();
            manager.waitForFinished();
        });
        QTRY_VERIFY_WITH_TIMEOUT(std::filesystem::exists(scratch_.path("managing")), kPatienceMs);
        // First as a new user has it, and then with a size that was stored without a frame.
        for (const bool has_habits : {false, true}) {
            if (has_habits) {
                QWidget unframed;
                unframed.resize(1366, 768);
                QSettings().setValue("geometry", unframed.saveGeometry());
            }
            window_ = std::make_unique<MainWindow>();
            window_->restoreHabits();
            window_->show();
            openSmall();
            plan();
            const QRect screen = window_->screen()->geometry();
            QCOMPARE(screen.size(), QSize(1366, 768));
            QTRY_VERIFY_WITH_TIMEOUT(window_->geometry().top() > 10, kPatienceMs);
            QTRY_VERIFY(screen.contains(
                window_->statusBar()->mapToGlobal(window_->statusBar()->rect().bottomRight())));
        }
    }

private:
    void startEndlessRun() {
        openEndless();
        click("optimiseButton");
        QTRY_VERIFY_WITH_TIMEOUT(studio().runner.bestSoFar(), kPatienceMs);
    }
};

QTEST_MAIN(LostWorkTest)
#include "lost_work_test.moc"
