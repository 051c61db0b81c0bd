// Times the real window on the bundled campus, and on the long mission named or else the bundled one. With
// --job it times the steps of a job instead, and with --swarm only the animations, on the site named or else
// the hillside. It needs a display, such as xvfb-run's.

#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QTemporaryDir>
#include <QTest>

#include <utility>
#include "ui/panels/timeline.h"

#include "core/base/statistics.h"
#include "core/base/stopwatch.h"
#include "core/scenario/radios.h"
#include "ui/charts/briefing_pages.h"
#include "ui/files/background.h"
#include "ui/main_window.h"

namespace {

using namespace radiowing;
using namespace radiowing::ui;

void runUntil(const std::function<bool()>& done) {
    while (!done()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
}

/// How long the event loop takes to come back to a timer that is due every millisecond.
class StallWatch {
public:
    StallWatch() {
        QObject::connect(&timer_, &QTimer::timeout,
                         [this] { stalls_ms_.push_back(1000 * std::exchange(clock_, {}).seconds()); });
        timer_.start(1);
    }

    double longestMs() const { return std::ranges::max(stalls_ms_); }

private:
    QTimer timer_;
    Stopwatch clock_;
    std::vector<double> stalls_ms_;
};

/// Over the frames that show the swarm, first while the planner runs and then in a replay.
void timeSwarm(MainWindow& window) {
    Studio& studio = window.studio();
    for (const bool planning : {true, false}) {
        int frames = 0;
        double shown_s = 0;
        Stopwatch since_frame;
        const auto counting = QObject::connect(&studio.view->canvas(), &Canvas::pictureChanged, [&] {
            const double frame_s = std::exchange(since_frame, {}).seconds();
            if (!studio.replay.frame() || studio.replay.frame()->particles.size() != 100) return;
            ++frames;
            shown_s += frame_s;
        });
        const StallWatch stalls;
        if (planning) {
            window.findChild<QAction*>("swarm")->trigger();
        } else {
            studio.replay.setPlaying(true);
        }
        runUntil([&] { return planning ? !studio.runner.isRunning() : !studio.replay.frame(); });
        std::printf("100 particles, %s: %.1f frames a second, longest stall %.0f ms\n",
                    planning ? "while planning" : "replayed", frames / shown_s, stalls.longestMs());
        QObject::disconnect(counting);
        studio.replay.seek(studio.replay.length());
    }
}

/// With the first UAV selected, so that the heat map follows its link and each slot is explained.
void timePlayback(MainWindow& window) {
    Studio& studio = window.studio();
    runUntil([&] { return window.isSettled(); });
    studio.state.select({ObjectId::Kind::Uav, 0});
    studio.state.setTime(0);
    QTest::qWait(500);
    int frames = 0;
    int with_curtains = 0;
    const auto counting = QObject::connect(&studio.view->canvas(), &Canvas::pictureChanged, [&] {
        ++frames;
        with_curtains += studio.view->canvas().pictured().shows(Layer::Curtains) ? 1 : 0;
    });
    const StallWatch stalls;
    const Stopwatch clock;
    window.findChild<Timeline*>()->setPlaying(true);
    runUntil([&] { return clock.seconds() > 5; });
    std::printf("a flight, explained: %.1f frames a second, %d%% with curtains, longest stall %.0f ms\n",
                frames / clock.seconds(), 100 * with_curtains / frames, stalls.longestMs());
    QObject::disconnect(counting);
    studio.state.select({});
    studio.state.setTime(0);
}

/// Each drag moves the waypoint that the shown UGV stands on, so its heat map is new.
void timeEdits(MainWindow& window) {
    Studio& studio = window.studio();
    SceneView& view = *studio.view;
    studio.runner.start("joint", 1, PlanRunner::Cause::Edit);
    runUntil([&] { return !studio.isWorking(); });
    window.findChild<QAction*>("autoPlan")->trigger();
    studio.state.setTime(0);
    std::vector<double> to_map_ms;
    std::vector<double> to_plan_s;
    const StallWatch stalls;
    for (int edit = 0; edit < 7; ++edit) {
        const Vec2 from = studio.document.scenario().ugvs[0].route[0];
        const QPoint to =
            view.camera().project(atHeight(from + Vec2{0, edit % 2 == 0 ? -13.0 : 10.0}, 0))->toPoint();
        QTest::mousePress(&view, Qt::LeftButton, {}, view.camera().project(atHeight(from, 0))->toPoint());
        QTest::mouseMove(&view, to);
        QTest::qWait(200);

        const Stopwatch clock;
        bool drawn = false;
        const auto before = view.canvas().pictured().layers.at(Layer::LevelSlice);
        const auto watching = QObject::connect(&view.canvas(), &Canvas::pictureChanged, [&] {
            drawn = view.canvas().pictured().layers.at(Layer::LevelSlice) != before;
        });
        QTest::mouseRelease(&view, Qt::LeftButton, {}, to);
        runUntil([&] { return drawn; });
        to_map_ms.push_back(1000 * clock.seconds());
        QObject::disconnect(watching);
        runUntil([&] { return studio.document.hasCurrentResult(); });
        to_plan_s.push_back(clock.seconds());
    }
    std::printf(
        "releasing a waypoint, median of 7: heat map on screen after %.0f ms, new plan after %.2f s; longest "
        "stall %.0f ms\n",
        quantile(to_map_ms, 0.5), quantile(to_plan_s, 0.5), stalls.longestMs());
}

/// From opening a long mission, through planning it on needed maps, to the end of its playback.
void timeLongPlan(MainWindow& window, const QString& file) {
    Studio& studio = window.studio();
    window.findChild<QAction*>("autoPlan")->setChecked(false);
    const StallWatch stalls;
    const Stopwatch clock;
    studio.document.open(file);
    runUntil([&] { return window.isSettled(); });
    const double shown_s = clock.seconds();
    studio.document.edit("trace on demand",
                         [](Scenario& scenario) { scenario.radio.maps = MapExtent::Needed; });
    window.optimise();
    auto* speed = window.findChild<QComboBox*>("playbackSpeed");
    speed->setCurrentIndex(speed->findData(100.0));
    runUntil([&] {
        return studio.document.hasCurrentResult() &&
               studio.state.slot() == studio.document.scenario().slot_count - 1;
    });
    std::printf(
        "a long mission: heat map after %.2f s; longest stall while it is planned and played %.0f ms\n",
        shown_s, stalls.longestMs());
}

/// The steps of a real job, each with its longest stall. The dialogs are left out, since they wait for the
/// user.
void timeJob(MainWindow& window, const QString& file, const QString& folder) {
    Studio& studio = window.studio();
    Document& document = studio.document;
    const auto step = [&](const char* name, const std::function<void()>& act) {
        const StallWatch stalls;
        const Stopwatch clock;
        act();
        runUntil([&] { return window.isSettled(); });
        QTest::qWait(300);
        std::printf("a job, %s: %.1f s, longest stall %.0f ms\n", name, clock.seconds(), stalls.longestMs());
    };
    const auto openInBackground = [&](const QString& path) {
        studio.open(readInBackground({}, [path] { return readFile(path); }));
    };
    step("opening", [&] { openInBackground(file); });
    step("choosing the radio",
         [&] { document.edit("", [](Scenario& scenario) { useRadio(scenario, "wifi-n"); }); });
    step("selecting a robot", [&] { studio.state.select({ObjectId::Kind::Ugv, 0}); });
    step("editing its speed",
         [&] { document.edit("", [](Scenario& scenario) { scenario.ugvs[0].speed_mps *= 1.01; }); });
    step("planning", [&] { window.optimise(); });
    step("renaming the site", [&] { document.edit("", [](Scenario& scenario) { scenario.name += "!"; }); });
    step("sizing the fleet", [&] { studio.runner.startSizing(0.5, 1); });
    step("showing the first run", [&] { document.showRun(1); });
    const QString project = folder + "/job.radiowing";
    step("saving the project", [&] {
        writeInBackground({}, [&, snapshot = document.snapshot()] {
            saveProject(snapshot.project, project.toStdString());
        });
    });
    step("opening the project", [&] { openInBackground(project); });
    step("writing the briefing", [&] {
        writeInBackground({}, [&, result = *document.result(), outlook = document.outlook()] {
            saveBriefing(briefingOf(result, *outlook), folder + "/briefing.pdf");
        });
    });
}

}  // namespace

int main(int argc, char** argv) {
    // No cache, settings or recovery files of the user's.
    const QTemporaryDir home;
    for (const char* name : {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(name, home.path().toUtf8());
    const QApplication application(argc, argv);
    MainWindow window;
    window.resize(1366, 768);
    window.show();
    window.studio().document.open(kBundledCampus);
    runUntil([&] { return window.isSettled(); });
    QTest::qWait(500);
    if (QApplication::arguments().value(1) == "--job") {
        timeJob(window, QApplication::arguments().value(2, ":/scenes/patrol-video.json"), home.path());
        return 0;
    }
    if (QApplication::arguments().value(1) == "--swarm") {
        window.studio().document.open(QApplication::arguments().value(2, ":/scenes/hillside.json"));
        runUntil([&] { return window.isSettled(); });
        timeSwarm(window);
        timePlayback(window);
        return 0;
    }
    timeSwarm(window);
    timePlayback(window);
    timeEdits(window);
    timeLongPlan(window, QApplication::arguments().value(1, ":/scenes/ten-minutes.json"));
}
