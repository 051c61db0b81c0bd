#include "ui/render/scripted.h"

#include <QDir>

#include <utility>

#include "core/base/text.h"
#include "core/figure/calibration_figure.h"
#include "core/figure/result_figures.h"
#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/study/study_file.h"
#include "core/study/study_report.h"
#include "ui/charts/page.h"
#include "ui/render/studio.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

using Options = QMap<QString, QString>;

bool isVideo(const QString& path) {
    return isOneOf(extensionOf(toPath(path)), {".mp4", ".webm", ".gif"});
}

double numberOption(const Options& options, const char* name, double otherwise, double low, double high) {
    if (!options.contains(name)) return otherwise;
    const double value = parseNumber(options[name].toStdString()).value_or(kInfinity);
    if (value < low || value > high)
        throw InputError(QString("--%1 is '%2', but must be from %3 to %4")
                             .arg(name, options[name])
                             .arg(low)
                             .arg(high)
                             .toStdString());
    return value;
}

QSize sizeOption(const Options& options) {
    if (!options.contains("size")) return {};
    const QStringList sides = options["size"].toLower().split('x');
    const QSize size(sides.value(0).toInt(), sides.value(1).toInt());
    if (sides.size() != 2 || size.isEmpty() ||
        std::max(size.width(), size.height()) > PageOptions::kMostPixelsASide)
        throw InputError(QString("--size is '%1', but must be like 1920x1080, with at most %2 a side")
                             .arg(options["size"])
                             .arg(PageOptions::kMostPixelsASide)
                             .toStdString());
    return size;
}

void waitFor(const Studio& studio) {
    while (studio.isWorking()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    if (!studio.document.maps().failure().isEmpty())
        throw InputError(studio.document.maps().failure().toStdString());
}

/// `size` sets how large the text is in the picture.
void openUnseen(Studio& studio, const QString& file, QSize size) {
    studio.view->setAttribute(Qt::WA_DontShowOnScreen);
    studio.view->resize(size);
    studio.view->show();
    studio.document.open(file);
    waitFor(studio);
}

/// A point that the heat map is to pass through.
Vec3 pointOfSlice(const Scenario& scenario, const Options& options) {
    const Box volume = flightVolume(scenario);
    const FlightSettings& flight = scenario.flight;
    if (!options.contains("level")) {
        // The ground's level is added and taken away again, and rounding must not cost a layer.
        constexpr double kNudgeM = 1e-9;
        return scenario.terrain.above(volume.centre().xy(),
                                      numberOption(options, "altitude", flight.min_altitude_m,
                                                   flight.min_altitude_m, flight.max_altitude_m) +
                                          kNudgeM);
    }
    if (options.contains("altitude")) throw InputError("give --altitude or --level, but not both");
    return atHeight(volume.centre().xy(), numberOption(options, "level", 0, volume.low.z, volume.high.z));
}

void arrange(Studio& studio, const Options& options) {
    const Scenario& scenario = studio.document.scenario();
    constexpr std::array<std::string_view, 3> kViews{"front", "back", "top"};
    const std::array looks{&SceneView::lookFromFront, &SceneView::lookFromBack, &SceneView::lookDown};
    (studio.view->*looks[indexOfWord("view", options.value("view", "front").toStdString(), kViews)])();
    studio.state.setTime(numberOption(options, "slot", 0, 0, scenario.slot_count - 1));
    studio.state.change([&](Display& display) {
        display.ugv = static_cast<int>(numberOption(options, "ugv", 1, 0, countOf(scenario.ugvs))) - 1;
        display.follows_ground = !options.contains("level");
        display.layer = layerAt(scenario, display, pointOfSlice(scenario, options));
        display.quantity = static_cast<Quantity>(
            indexOfWord("quantity", options.value("quantity", "loss").toStdString(), kQuantityNames));
    });
}

/// A result does not hold its search, but the same planner and seed make it again.
void repeatSearch(Studio& studio) {
    const std::optional<Result> stored = studio.document.result();
    if (stored) requireAlgorithm(stored->algorithm);
    QString failure;
    const auto listening = QObject::connect(&studio.runner, &PlanRunner::failed,
                                            [&](const QString& message) { failure = message; });
    studio.runner.start(stored ? stored->algorithm : "ws-pso-cm", stored ? stored->seed : 1,
                        PlanRunner::Cause::Edit);
    waitFor(studio);
    QObject::disconnect(listening);
    if (!failure.isEmpty()) throw InputError(failure.toStdString());
}

/// As PNG and PDF.
void savePlate(Studio& studio, const QString& stem) {
    studio.view->editOverlay().headline.clear();
    const QImage image = studio.view->picture({studio.view->size() * 3, true});
    savePixels(image, stem + ".png");
    savePictureAsPdf(image, stem + ".pdf");
}

void drawPlanFigures(const std::filesystem::path& file, const QString& planner, const QDir& folder,
                     bool with_maps) {
    Studio studio;
    openUnseen(studio, fromPath(file), {620, 430});
    studio.state.change([](Display& display) {
        display.ugv = -1;
        display.labels = false;
    });
    const Result result = *studio.document.result();
    for (const char* extension : {".pdf", ".png", ".csv"})
        saveFigure(figureOf(result, Chart::Timetable), folder.filePath("schedule-" + planner + extension));
    saveBytes(toPath(folder.filePath("trajectories-" + planner + ".csv")), trajectoryCsv(result));
    savePlate(studio, folder.filePath("trajectories-" + planner + "-front"));
    studio.view->lookFromBack();
    savePlate(studio, folder.filePath("trajectories-" + planner + "-back"));
    if (!with_maps) return;

    constexpr int kMostMaps = 4;
    studio.view->lookFromFront();
    studio.view->canvas().set(Layer::Paths, Mesh());
    studio.state.setTime(std::floor(result.problem->slotCount() / 2.0));
    // The table holds one layer of cells, so the picture beside it is level too.
    const Scenario& scenario = result.problem->scenario;
    studio.state.change([&](Display& display) {
        display.follows_ground = false;
        display.layer = layerAt(scenario, display, pointOfSlice(scenario, {}));
    });
    for (int n = 0; n < std::min(result.problem->ugvCount(), kMostMaps); ++n) {
        studio.state.change([n](Display& display) { display.ugv = n; });
        const QString stem = folder.filePath(QString("path-loss-ugv%1").arg(n + 1));
        savePlate(studio, stem);
        saveBytes(toPath(stem + ".csv"),
                  lossLayerCsv(*result.problem, n, studio.state.slot(), studio.state.display().layer));
    }
}

}  // namespace

bool showsView(const QString& output, const QString& content) {
    return isVideo(output) || content == "view" ||
           (content.isEmpty() && extensionOf(toPath(output)) == ".png");
}

void drawToFile(const QString& input, const QString& output, const QString& content, const Options& options) {
    requireWritablePath(toPath(output));
    const double width_mm = numberOption(options, "width-mm", kColumnMm, 40, 600);
    PictureOptions picture{sizeOption(options), options.contains("white"), !options.contains("no-legend")};
    if (content.toStdString() == kCalibrationChart && !isVideo(output))
        return saveFigure(calibrationFigure(loadAnyScenario(toPath(input))), output,
                          {.width_mm = width_mm, .pixels = picture.size});
    if (!showsView(output, content)) {
        const auto chart = static_cast<Chart>(
            content.isEmpty() ? 0 : indexOfWord("chart", content.toStdString(), kChartNames));
        return saveFigure(figureOf(*loadPlannedFile(toPath(input)).result, chart), output,
                          {.width_mm = width_mm, .pixels = picture.size});
    }
    if (extensionOf(toPath(output)) == ".svg")
        throw InputError(toPath(output) + ": the view is saved as .png or .pdf");

    Studio studio;
    openUnseen(studio, input, {960, 600});
    arrange(studio, options);
    if (isVideo(output)) {
        constexpr std::array<std::string_view, 2> kFilms{"flight", "search"};
        const auto film =
            static_cast<Film>(content.isEmpty() ? 0 : indexOfWord("video", content.toStdString(), kFilms));
        if (film == Film::Search) repeatSearch(studio);
        saveVideo(studio, film, output, picture);
        return;
    }
    if (!picture.size.isValid()) picture.size = studio.view->size() * 2;
    const QImage image = studio.view->picture(picture);
    extensionOf(toPath(output)) == ".pdf" ? savePictureAsPdf(image, output, width_mm)
                                          : savePixels(image, output);
}

void drawStudyFigures(const QString& study_file) {
    const Study study = loadStudy(toPath(study_file));
    const StudyFolder folder(study, std::filesystem::absolute(toPath(study_file)).parent_path());
    createFolder(folder.path() / "figures");
    const QDir figures(fromPath(folder.path() / "figures"));
    for (const NamedFigure& named : studyFigures(study, folder.readAll())) {
        for (const char* extension : {".pdf", ".png"})
            saveFigure(named.figure, figures.filePath(toQt(named.name) + extension));
    }
    // The paper shows its own method's flight; ours goes beside it.
    bool first = true;
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        const bool wanted = planner == 0 || isOneOf(study.planners[planner], {"joint", "ws-pso-cm"});
        if (wanted && std::filesystem::exists(folder.planFile(planner)))
            drawPlanFigures(folder.planFile(planner), toQt(study.planners[planner]), figures,
                            std::exchange(first, false));
    }
}

}  // namespace radiowing::ui
