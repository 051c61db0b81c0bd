#include <QComboBox>
#include <QLabel>
#include <QSlider>
#include <future>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/charts/figure_view.h"
#include "ui/files/background.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

namespace {

/// Whether a pixel near the projected point has the colour's hue, in any light.
bool showsColourAt(const QImage& picture, const Camera& camera, Vec3 point, const QColor& colour) {
    const QPoint centre = camera.project(point)->toPoint();
    for (int i = 0; i < 121; ++i) {
        const QColor pixel = picture.pixelColor(centre + QPoint(i % 11 - 5, i / 11 - 5));
        if (std::abs(pixel.hsvHue() - colour.hsvHue()) <= 4 &&
            std::abs(pixel.hsvSaturation() - colour.hsvSaturation()) <= 25)
            return true;
    }
    return false;
}

}  // namespace

class WindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    // This also solves with Ipopt beside VTK, whose MPI would abort it if it were linked first.
    void optimiseShowsTheSwarmThenTheFlightAndSavesIt() {
        open(kBundledCampus);
        press(Qt::Key_F6);
        SearchReplay& replay = studio().replay;
        QVERIFY(QTest::qWaitFor([&] { return replay.frame() && replay.frame()->particles.size() == 100; },
                                kPatienceMs));
        settle();
        // A slow machine skips frames, so the two that are compared are sought.
        const auto swarmAt = [&](int iteration) {
            int position = 0;
            for (const Recording& run = *studio().runner.recording(); position < replay.length();
                 ++position) {
                if (run.frameAt(position)->phase == Phase::Swarm &&
                    run.frameAt(position)->iteration >= iteration)
                    break;
            }
            find<QSlider>("searchSlider")->setValue(position);
            return bareView();
        };
        find<QSlider>("slotSlider")->setValue(19);
        const QImage scattered = swarmAt(0);
        CHECK_LE(3000, differingPixels(scattered, swarmAt(90)));
        QTest::keyClick(find<QSlider>("searchSlider"), Qt::Key_End);

        const Plan plan = document().result()->plan;
        find<QComboBox>("heatMapUgv")->setCurrentIndex(0);
        view().lookDown();
        const QImage flight = bareView();
        int drawn = 0;
        forEachLink(plan.schedule, [&](int m, int n, int t) {
            drawn += showsColourAt(flight, view().camera(), plan.paths(m, t), ugvColour(n)) ? 1 : -4;
        });
        CHECK_LE(0, drawn);
        CHECK_LE(100, countOf(find<FigureView>("convergenceChart")->figure().series.at(0).points));

        const Result saved = *loadPlannedFile(withFile("saveResult", "plan.h5")).result;
        QVERIFY(saved.plan == plan && evaluate(*saved.problem, saved.plan).feasible());
        CHECK_LE(5, saved.min_rate_bps_hz);
        CHECK_CONTAINS(readBytes(withFile("export trajectories.csv", "plan.csv"), 1 << 20),
                       "\nUAV 2,19,19,120,240,30,");
        whenAsked<QDialog>([](QDialog& options) { options.accept(); });
        QCOMPARE(QImage(QString::fromStdString(withFile("exportPicture", "view.png"))).width(),
                 qRound(88 / 25.4 * 600));
    }

    void optimiseDrawsAndSavesTheDefaultPlannersFlight() {
        openSmall();
        // The view shrinks when the charts open.
        const PictureOptions fixed{.size = {640, 480}, .legend = false};
        const QImage before = view().picture(fixed);
        click("optimiseButton");
        settle();
        QTest::keyClick(find<QSlider>("slotSlider"), Qt::Key_End);
        QTest::keyClick(find<QSlider>("slotSlider"), Qt::Key_Home);
        CHECK_LE(500, differingPixels(before, view().picture(fixed)));
        const Result saved = *loadPlannedFile(withFile("saveResult", "joint.h5")).result;
        QVERIFY(saved.algorithm == "joint" && saved.plan == document().result()->plan &&
                evaluate(*saved.problem, saved.plan).feasible());
        CHECK_CONTAINS(textOf("summary"), "% of the best possible");
    }

    void heatMapFollowsUgvSlotAndAltitude() {
        openSmall();
        view().lookDown();
        // Unfaded, Viridis grows lighter as the loss falls.
        find<QAbstractButton>("fades")->click();
        const auto lightAt = [&](Vec2 point) {
            return qGray(bareView().pixel(view().camera().project(atHeight(point, 0))->toPoint()));
        };
        const Vec2 south_west{30, 15};
        const Vec2 north_east{70, 80};
        CHECK_LE(lightAt(north_east) + 20, lightAt(south_west));
        find<QComboBox>("heatMapUgv")->setCurrentText("East");
        CHECK_LE(lightAt(south_west) + 20, lightAt(north_east));
        for (const char* slider : {"slotSlider", "altitudeSlider"}) {
            const QImage before = view().picture();
            QTest::keyClick(find<QSlider>(slider), Qt::Key_End);
            CHECK_LE(20'000, differingPixels(before, view().picture()));
        }
    }

    void mouseOrbitsPansAndZooms() {
        openSmall();
        const Camera before = view().camera();
        for (const Qt::MouseButton button : {Qt::LeftButton, Qt::RightButton}) {
            QTest::mousePress(&view(), button, {}, {200, 200});
            QTest::mouseMove(&view(), {260, 220});
            QTest::mouseRelease(&view(), button, {}, {260, 220});
        }
        QWheelEvent wheel({300, 200}, {}, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&view(), &wheel);
        const Camera& after = view().camera();
        QVERIFY(after.azimuth_rad < before.azimuth_rad && after.elevation_rad > before.elevation_rad &&
                after.range_m < before.range_m);
        CHECK_LE(5, distance(after.focus, before.focus));
    }

    void stopAnswersAtOnceWithTheBestPlanSoFar() {
        startEndlessRun();
        click("stopButton");
        QVERIFY(!studio().runner.isRunning() && !studio().replay.frame());
        QVERIFY(document().hasCurrentResult() && document().evaluation().feasible());
        CHECK_LE(1, document().evaluation().min_rate_bps_hz);
    }

    void stopKeepsTheNoticesOfTheRun() {
        Scenario robust = endlessScenario();
        robust.joint.robust = true;
        startEndlessRun(robust);
        click("stopButton");
        CHECK_CONTAINS(document().result()->notices.at(0), "pso does not plan for joint.robust");
        QTRY_VERIFY(textOf("summary").find("paper-algorithm") != std::string::npos);
        // The window words the parameter as its form does.
        CHECK_CONTAINS(textOf("summary"), "pso does not plan for “");
    }

    void theWindowsEventsGoOnWhileAFileIsRead() {
        // The reading cannot end until the window's thread has handled an event.
        const auto handled = std::make_shared<std::promise<int>>();
        QTimer::singleShot(0, [handled] { handled->set_value(7); });
        QCOMPARE(readInBackground("Reading", [handled] { return handled->get_future().get(); }), 7);
        CHECK_REFUSED(writeInBackground("Writing", [] { throw InputError("the disk is full"); }),
                      "the disk is full");
    }

    void aLongReadingCanBeCancelled() {
        const auto released = std::make_shared<std::promise<int>>();
        QTimer cancelling;
        connect(&cancelling, &QTimer::timeout, [] {
            if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) dialog->reject();
        });
        cancelling.start(20);
        const std::string refusal = refusalOf(
            [&] { readInBackground("Reading", [released] { return released->get_future().get(); }); });
        released->set_value(0);
        CHECK_CONTAINS(refusal, "cancelled");
    }

    void openingAnotherFileAbandonsARun() {
        startEndlessRun();
        open(kBundledCampus);
        QVERIFY(!studio().runner.isRunning() && !document().result() && !studio().replay.frame());
    }

    void formEditsAreCheckedAndUndone() {
        openSmall();
        click("optimiseButton");
        settle();
        type("slots", "1");
        QCOMPARE(find<QLabel>("parameterError")->text(), "“Slots” is 1, but must be from 2 to 2000");
        QCOMPARE(find<QLineEdit>("slots")->text(), "8");
        type("slots", "3");
        QVERIFY(!document().hasCurrentResult() && window_->isWindowModified());
        CHECK_CONTAINS(textOf("summary"), "out of date");
        QString refusal;
        whenAsked<QMessageBox>([&](QMessageBox& box) {
            refusal = box.text();
            box.accept();
        });
        click("optimiseButton");
        CHECK_CONTAINS(refusal.toStdString(), "out of reach");
        QVERIFY(loadScenario(withFile("saveScenarioAs", "edited.json")).slot_count == 3);
        document().undoStack().undo();
        QVERIFY(document().hasCurrentResult() && document().problem());

        whenAsked<QMessageBox>([](QMessageBox& box) { box.button(QMessageBox::Cancel)->click(); });
        QVERIFY(!window_->close());
    }

    void timelinePlaysTheMission() {
        openSmall();
        click("playButton");
        QTRY_VERIFY_WITH_TIMEOUT(find<QSlider>("slotSlider")->value() >= 1, kPatienceMs);
    }

    void programSavesAScreenshotOrSaysWhyNot() {
        const std::string program = RADIOWING_BIN_DIR "/radiowing";
        const std::string picture = scratch_.path("window.png");
        saveScenario(smallScenario(), scratch_.path("shot.json"));
        CHECK_STATUS(run(program, {scratch_.path("shot.json"), "--optimise", "--screenshot", picture}), 0);
        const QImage image(QString::fromStdString(picture));
        QSet<QRgb> colours;
        for (int x = 0; x < image.width(); ++x) colours << image.pixel(x, image.height() / 2);
        CHECK_LE(150, countOf(colours));
        const Finished refused = run(program, {scratch_.write("bad.json", "{"), "--screenshot", picture});
        CHECK_STATUS(refused, 2);
        CHECK_CONTAINS(refused.err, "bad.json: not valid JSON");
    }

private:
    void startEndlessRun(const Scenario& endless = endlessScenario()) {
        openEndless(endless);
        click("optimiseButton");
        QTRY_VERIFY_WITH_TIMEOUT(studio().runner.recording()->latest().phase == Phase::Swarm, kPatienceMs);
    }
};

QTEST_MAIN(WindowTest)
#include "window_test.moc"
