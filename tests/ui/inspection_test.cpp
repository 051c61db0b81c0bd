#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QListWidget>
#include <QProgressBar>
#include <QSlider>
#include <QSpinBox>
#include <QTreeWidget>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/charts/figure_view.h"
#include "ui/study/study_window.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class InspectionTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void hoverReadsTheMapAndRaysAddUpToIt() {
        openSmall();
        const Vec3 point{27.5, 52.5, 12.5};
        const double loss_db =
            document().problem()->map.lossDb(0, 0, document().problem()->map.grid.indexAt(point));
        press(Qt::Key_R);
        // The map of that altitude is painted on the ground.
        const Vec3 beneath = atHeight(point.xy(), 0);
        clickAt(beneath);
        CHECK_CONTAINS(find<QLabel>("reading")->text().toStdString(),
                       QString("Path loss (dB) %1 at").arg(loss_db, 0, 'f', 1).toStdString());
        QTRY_VERIFY_WITH_TIMEOUT(studio().state.probe().has_value(), kPatienceMs);
        CHECK_NEAR(studio().state.probe()->trace.loss_db, loss_db, 0.01);
        for (const char* kind : {"direct", "ground", "wall"}) CHECK_CONTAINS(textOf("inspection"), kind);

        find<QComboBox>("quantity")->setCurrentText("Signal (SINR)");
        CHECK_NEAR(studio().radio->readingAt(pixelOf(beneath))->value, 10 * std::log10(500) + 120 - loss_db,
                   1e-3);
    }

    void slicesAreDraggedAndEveryDisplayChangesThePicture() {
        openSmall();
        drag(Vec3{50, 0, 12.5}, {50, 0, 32.5});
        QCOMPARE(find<QSlider>("altitudeSlider")->value(), 4);
        for (const std::function<void()>& change : std::vector<std::function<void()>>{
                 [&] { find<QComboBox>("uprightSlice")->setCurrentIndex(1); },
                 [&] {
                     drag(Vec3{52.5, 50, 40}, {12.5, 50, 40});
                 },
                 [&] { find<QAbstractButton>("altitudeSliderShown")->click(); },
                 [&] { find<QAbstractButton>("isoSliderShown")->click(); },
                 [&] { find<QAction>("Magma")->trigger(); }, [&] { press(Qt::Key_T); }}) {
            const QImage before = view().picture();
            change();
            CHECK_LE(2000, differingPixels(before, view().picture()));
        }
        CHECK_CONTAINS(view().overlay().scale_caption.toStdString(), "x = 12.5 m");
    }

    void aParticleIsPickedAndSteppedThrough() {
        // Repair would leave no broken rule to flag.
        Scenario scenario = smallScenario();
        scenario.swarm.repair_sweeps = 0;
        openSmall(scenario);
        plan("pso-cm");
        SearchReplay& replay = studio().replay;
        for (replay.seek(0); replay.frame()->phase != Phase::Swarm;) click("nextIteration");
        const std::shared_ptr<const Frame> frame = replay.frame();
        const Particle& worst = *std::ranges::min_element(
            frame->particles, {}, [](const Particle& particle) { return particle.fitness.total; });
        clickAt(worst.paths(0, 4));
        const Fitness picked = frame->particles.at(studio().state.particle().value()).fitness;
        CHECK_CONTAINS(textOf("inspection"), QString::number(picked.total, 'f', 2).toStdString());
        QVERIFY(!picked.flyable() && !view().overlay().flags.empty());
        click("nextIteration");
        QCOMPARE(replay.frame()->iteration, frame->iteration + 1);
    }

    void chartsShareTheTimeCursorAndTheSummaryGivesData() {
        openSmall();
        plan();
        find<QDockWidget>("chartsDock")->raise();
        auto* schedule = find<FigureView>("scheduleChart");
        schedule->grab();
        QTest::mouseClick(schedule, Qt::LeftButton, {}, {schedule->width() - 12, 90});
        QVERIFY(find<QSlider>("slotSlider")->value() == 7 && find<FigureView>("turnChart")->cursorX() == 7);
        const Series& lowest =
            find<FigureView>("rateChart")->figure().series[document().evaluation().worst_ugv];
        QVERIFY(lowest.name.ends_with("(lowest)"));
        CHECK_NEAR(lowest.points.back().y, document().evaluation().min_rate_bps_hz, 1e-9);
        type("radio.bandwidth_hz", "20");
        CHECK_CONTAINS(textOf("summary"),
                       QString::number(document().evaluation().min_rate_bps_hz * 20, 'f', 2).toStdString());

        // So large that some legs must hit the building.
        type("errors.position_m", "10");
        press(Qt::Key_F7);
        settle();
        CHECK_CONTAINS(textOf("summary"), "Stress test of 1000");
        QVERIFY(!document().stress()->fragile.empty() &&
                view().overlay().flags.size() == document().stress()->fragile.size());
    }

    void runsAreKeptComparedAndBroughtBack() {
        openSmall();
        plan();
        const Plan first = document().result()->plan;
        type("radio.max_power_w", "2 W");
        plan("pso");
        auto* runs = find<QTreeWidget>("runs");
        QCOMPARE(runs->topLevelItem(1)->text(8), "Max power 33.01 dBm");
        const QImage alone = view().picture();
        runs->topLevelItem(0)->setCheckState(0, Qt::Checked);
        CHECK_LE(100, differingPixels(alone, view().picture()));
        QCOMPARE(countOf(find<FigureView>("runsChart")->figure().series), 1);
        runs->setCurrentItem(runs->topLevelItem(0));
        QTest::keyClick(runs, Qt::Key_Return);
        QVERIFY(scenario() == smallScenario() && document().hasCurrentResult() &&
                document().result()->plan == first);
    }

    void aLargePictureIsTheSmallOneInMoreDetail() {
        openSmall();
        const QImage small = view().picture({{750, 500}, true, false});
        const QImage large = view()
                                 .picture({{3000, 2000}, true, false})
                                 .scaled(small.size(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
        QCOMPARE(small.pixel(0, 0), qRgb(255, 255, 255));
        int unlike = 0;
        for (int i = 0; i < 750 * 500; ++i)
            unlike +=
                std::abs(qGray(small.pixel(i % 750, i / 750)) - qGray(large.pixel(i % 750, i / 750))) > 40
                    ? 1
                    : 0;
        CHECK_LE(unlike, 750 * 500 / 200.0);
    }

    void everyExportIsTheSameInGermanAndKeepsNamesPlain() {
        CHECK_STATUS(run("localedef", {"-i", "de_DE", "-f", "UTF-8", scratch_.path("de_DE.UTF-8")}), 0);
        const auto inGerman = [this](std::vector<std::string> command) {
            command.insert(command.begin(),
                           {"LOCPATH=" + scratch_.path(""), "LC_ALL=de_DE.UTF-8", "LANGUAGE=de"});
            return run("env", command);
        };
        QCOMPARE(inGerman({"printf", "%.1f", "1"}).out, "1,0");
        openSmall(awkwardlyNamed());
        plan();
        CHECK_CONTAINS(textOf("summary"), "<b>&");
        const std::string result = withFile("saveResult", "named.h5");
        for (const std::string name : {"a.csv", "a.mat", "a.kml", "a.geojson", "a.vtp", "a.plan",
                                       "a.waypoints", "a.svg", "a.pdf", "a.png"}) {
            const std::string written =
                scratch_.path(name == "a.plan" || name == "a.waypoints" ? "a-2" + name.substr(1) : name);
            CHECK_STATUS(cli({"export", result, "-o", scratch_.path(name), "--size", "640x400"}), 0);
            const std::string english = readBytes(written, 1 << 24);
            CHECK_STATUS(inGerman({kCli, "export", result, "-o", scratch_.path(name), "--size", "640x400"}),
                         0);
            QVERIFY2(readBytes(written, 1 << 24) == english, name.c_str());
        }
        CHECK_CONTAINS(readBytes(scratch_.path("a.svg"), 1 << 24), ">&lt;b&gt;&amp;");

        for (const auto& [content, frames] : {std::pair("flight", 70), {"search", 20}}) {
            CHECK_STATUS(cli({"export", result, "-o", scratch_.path("a.mp4"), "--content", content, "--size",
                              "161x100"}),
                         0);
            CHECK_LE(frames, std::stoi(run("ffprobe", {"-v", "error", "-show_entries", "stream=nb_frames",
                                                       "-of", "csv=p=0", scratch_.path("a.mp4")})
                                           .out));
        }
        CHECK_STATUS(cli({"export", result, "-o", scratch_.path("a.png"), "--size", "0x5"}), 2);
    }

    void aStudyRunsIsCancelledResumesAndDrawsThePapersFigures() {
        openSmall();
        press(Qt::Key_F8);
        auto* study = window_->findChild<StudyWindow*>();
        for (int row = 2; row < 7; ++row)
            find<QListWidget>("studyPlanners")->item(row)->setCheckState(Qt::Unchecked);
        find<QLineEdit>("sweepValues")->setText("0.5, 2");
        find<QSpinBox>("studySeeds")->setValue(2);
        find<QLineEdit>("studyFolder")->setText(scratch_.path("study").c_str());
        click("runStudy");
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>("studyProgress")->value() >= 1, kPatienceMs);
        click("runStudy");
        QVERIFY(!study->isRunning() && !find<FigureView>("studyRate")->figure().series.back().points.empty());
        click("runStudy");
        QTRY_VERIFY_WITH_TIMEOUT(!study->isRunning(), kPatienceMs);
        QCOMPARE(countOf(find<FigureView>("studyRate")->figure().series.at(1).ci95), 2);
        for (const std::string name :
             {"min-rate", "mean-power", "fitness-by-iteration", "min-rate-by-iteration", "schedule-ws-pso-cm",
              "gantt-joint", "plan-view-joint", "path-loss-ugv3"}) {
            for (const char* extension : {".pdf", ".png", ".csv"})
                CHECK_LE(100,
                         countOf(readBytes(scratch_.path("study/figures/" + name + extension), 1 << 24)));
        }
        QVERIFY(!QImage(scratch_.path("study/figures/trajectories-joint-back.png").c_str()).isNull());
    }
};

QTEST_MAIN(InspectionTest)
#include "inspection_test.moc"
