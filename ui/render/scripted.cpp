#include "ui/render/scripted.h"

#include <QDir>
#include <QFontDatabase>
#include <cstdio>

#include <utility>

#include "core/base/text.h"
#include "core/figure/calibration_figure.h"
#include "core/figure/result_figures.h"
#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/plan/overrides.h"
#include "core/plan/situation.h"
#include "core/solve/planner.h"
#include "core/study/study_file.h"
#include "core/study/study_report.h"
#include "ui/charts/briefing_pages.h"
#include "ui/charts/page.h"
#include "ui/render/plate.h"
#include "ui/render/video.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

using Options = QMap<QString, QString>;

/// The size of a view that is not on the screen. A larger one makes the text of a video smaller.
constexpr QSize kUnseenSize(960, 600);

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

PageOptions pageOptions(const Options& options, double usual_width_mm) {
    const QString family = options.value("font");
    if (options.contains("font") && !QFontDatabase::hasFamily(family))
        throw InputError(
            QString("--font is '%1', but no such family is installed; fc-list names those that are")
                .arg(family)
                .toStdString());
    return {.width_mm = numberOption(options, "width-mm", usual_width_mm, PageOptions::kLeastWidthMm,
                                     PageOptions::kMostWidthMm),
            .text_pt = numberOption(options, "font-pt", PageOptions().text_pt, PageOptions::kLeastTextPt,
                                    PageOptions::kMostTextPt),
            .font_family = family,
            .pixels = sizeOption(options)};
}

std::optional<std::pair<double, double>> colourRangeOption(const Options& options) {
    if (!options.contains("colour-range")) return std::nullopt;
    const QStringList ends = options["colour-range"].split(',');
    const double low = parseNumber(ends.value(0).toStdString()).value_or(kInfinity);
    const double high = parseNumber(ends.value(1).toStdString()).value_or(kInfinity);
    constexpr double kLeastSpan = 0.01;
    constexpr double kMostValue = 1000;
    if (ends.size() != 2 || !(high - low >= kLeastSpan && low >= -kMostValue && high <= kMostValue))
        throw InputError(
            QString("--colour-range is '%1', but must be a low and a higher value within ±%2, like 60,120")
                .arg(options["colour-range"])
                .arg(kMostValue)
                .toStdString());
    return std::pair(low, high);
}

void waitFor(const Studio& studio) {
    while (studio.isWorking()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    if (!studio.document.maps().failure().empty()) throw InputError(studio.document.maps().failure());
}

void openUnseen(Studio& studio, const QString& file) {
    studio.view->setAttribute(Qt::WA_DontShowOnScreen);
    studio.view->resize(kUnseenSize);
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

void chooseLayers(Display& display, const Options& options) {
    std::vector<std::string_view> keys;
    for (const LayerSwitch& layer : layerSwitches()) keys.emplace_back(layer.key);
    for (const QString& key : options.value("hide").split(',', Qt::SkipEmptyParts))
        display.*layerSwitches()[indexOfWord("layer", key.trimmed().toStdString(), keys)].field = false;
    display.prisms = options.contains("prisms");
}

/// `follows` says whether the map keeps up with a UAV where no option fixes it.
void chooseMap(Display& display, const Scenario& scenario, const Options& options, bool follows) {
    if (const QString whose = options.value("ugv"); whose == "worst" || whose == "best") {
        display.extreme = whose == "worst" ? Extreme::Worst : Extreme::Best;
    } else {
        display.ugv = static_cast<int>(numberOption(options, "ugv", 1, 0, countOf(scenario.ugvs))) - 1;
    }
    display.colour_range = colourRangeOption(options);
    display.opacity = numberOption(options, "opacity", 1, 0, 1);
    display.fades = !options.contains("no-fade");
    display.follows_ground = !options.contains("level");
    display.layer = layerAt(scenario, display, pointOfSlice(scenario, options));
    display.follows_link = follows && !options.contains("ugv");
    display.follows_height = follows && !options.contains("altitude") && !options.contains("level");

    std::vector<std::string_view> quantities(kQuantityNames.begin(), kQuantityNames.end());
    quantities.emplace_back("gain");
    const int quantity = indexOfWord("quantity", options.value("quantity", "loss").toStdString(), quantities);
    display.shows_gains = quantity == countOf(kQuantityNames);
    if (!display.shows_gains) display.quantity = static_cast<Quantity>(quantity);
}

ObjectId vehicleNamed(const Scenario& scenario, const QString& name) {
    std::vector<std::string_view> names;
    for (const Uav& uav : scenario.uavs) names.emplace_back(uav.name);
    for (const Ugv& ugv : scenario.ugvs) names.emplace_back(ugv.name);
    const int index = indexOfWord("vehicle", name.toStdString(), names);
    const int uavs = countOf(scenario.uavs);
    return index < uavs ? ObjectId{ObjectId::Kind::Uav, index} : ObjectId{ObjectId::Kind::Ugv, index - uavs};
}

void arrange(Studio& studio, const Options& options, bool is_video) {
    const Scenario& scenario = studio.document.scenario();
    const bool is_of_uav = options.contains("uav") || options.value("quantity") == "gain";
    if (is_of_uav && !studio.document.hasCurrentResult())
        throw InputError("--uav and --quantity gain need a file with a plan");
    constexpr std::array<std::string_view, 3> kViews{"front", "back", "top"};
    const std::array looks{&SceneView::lookFromFront, &SceneView::lookFromBack, &SceneView::lookDown};
    (studio.view->*looks[indexOfWord("view", options.value("view", "front").toStdString(), kViews)])();
    studio.state.setTime(numberOption(options, "slot", 0, 0, scenario.slot_count - 1));
    if (options.contains("uav"))
        studio.state.select({ObjectId::Kind::Uav, findUav(scenario, options["uav"].toStdString())});

    Display display = studio.state.display();
    chooseLayers(display, options);
    chooseMap(display, scenario, options, is_of_uav || (is_video && !options.contains("ugv")));
    studio.state.setDisplay(display);
    if (options.contains("follow")) studio.view->follow(vehicleNamed(scenario, options["follow"]));
    studio.finishHeatMap();
}

/// A project holds the search of its run. A result does not, but the same planner and seed usually make it
/// again.
void recallSearch(Studio& studio) {
    if (studio.runner.recording()) return;
    const std::optional<Result> stored = studio.document.result();
    if (stored) requireAlgorithm(stored->algorithm);
    Message failure;
    const auto listening = QObject::connect(&studio.runner, &PlanRunner::failed,
                                            [&](const Message& message) { failure = message; });
    studio.runner.start(stored ? stored->algorithm : "ws-pso-cm", stored ? stored->seed : 1,
                        PlanRunner::Cause::Edit);
    waitFor(studio);
    QObject::disconnect(listening);
    if (!failure.empty()) throw InputError(failure);
    if (!stored || stored->plan.paths == studio.document.result().value().plan.paths) return;
    std::fprintf(stderr,
                 "warning: the file does not hold its search, and planning again gave another plan, so the "
                 "video is of that new run, and says so. A project keeps the search itself.\n");
    studio.replay.setTitle(QObject::tr("%1: a new run, not the stored plan's").arg(studio.runner.title()));
}

Figure figureNamed(const std::string& name, const std::string& file) {
    if (name == kCalibrationChart) return calibrationFigure(loadAnyScenario(file));
    const auto chart = static_cast<Chart>(name.empty() ? 0 : indexOfWord("chart", name, kChartNames));
    return figureOf(*loadPlannedFile(file).result, chart);
}

/// As PNG and PDF.
void savePlate(Studio& studio, const QString& stem) {
    const Drawing plate = plateOf(studio);
    for (const char* extension : {".png", ".pdf"}) saveDrawing(plate, stem + extension);
}

void drawPlanFigures(const std::filesystem::path& file, const QString& planner, const QDir& folder,
                     bool with_maps) {
    Studio studio;
    openUnseen(studio, fromPath(file));
    studio.state.change([](Display& display) {
        display.ugv = -1;
        display.labels = false;
        // A paper may be printed in greyscale.
        display.fades = false;
    });
    const Result result = *studio.document.result();
    for (const Chart chart : {Chart::Timetable, Chart::Gantt, Chart::PlanView}) {
        const QString stem =
            folder.filePath(toQt(kChartNames[static_cast<std::size_t>(chart)]) + '-' + planner);
        for (const char* extension : {".pdf", ".png", ".csv"})
            saveFigure(figureOf(result, chart), stem + extension);
    }
    saveBytes(toPath(folder.filePath("trajectories-" + planner + ".csv")), trajectoryCsv(result));
    savePlate(studio, folder.filePath("trajectories-" + planner + "-front"));
    studio.view->lookFromBack();
    savePlate(studio, folder.filePath("trajectories-" + planner + "-back"));
    if (!with_maps) return;

    constexpr int kMostMaps = 4;
    studio.view->lookFromFront();
    studio.state.setTime(std::floor(result.problem->slotCount() / 2.0));
    // The table holds one layer of cells, so the picture beside it is level too.
    const Scenario& scenario = result.problem->scenario;
    studio.state.change([&](Display& display) {
        display.flights = false;
        display.follows_height = false;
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
    if (content == toQt(kBriefingContent)) return false;
    return isVideo(output) || content == "view" ||
           (content.isEmpty() && extensionOf(toPath(output)) == ".png");
}

void drawToFile(const QString& input, const QString& output, const QString& content, const Options& options) {
    requireWritablePath(toPath(output));
    if (!showsView(output, content)) {
        const PageOptions page = pageOptions(options, kColumnMm);
        const Figure figure = figureNamed(content.toStdString(), toPath(input));
        if (figure.isEmpty())
            std::fprintf(stderr, "warning: the chart is empty. %s\n", figure.why_empty.c_str());
        return saveFigure(figure, output, page);
    }
    // A picture that is asked for in pixels is for a screen, where a column's text would be far too large.
    const PageOptions page =
        pageOptions(options, options.contains("size") && extensionOf(toPath(output)) == ".png" ? kTwoColumnsMm
                                                                                               : kColumnMm);
    const bool has_legend = !options.contains("no-legend");
    Studio studio;
    openUnseen(studio, input);
    arrange(studio, options, isVideo(output));
    if (!isVideo(output)) return saveDrawing(plateOf(studio, {.legend = has_legend}), output, page);

    constexpr std::array<std::string_view, 2> kFilms{"flight", "search"};
    const auto film =
        static_cast<Film>(content.isEmpty() ? 0 : indexOfWord("video", content.toStdString(), kFilms));
    VideoOptions video{
        .picture = {.size = page.pixels, .white = options.contains("white"), .legend = has_legend}};
    if (options.contains("video-speed"))
        video.speed =
            numberOption(options, "video-speed", 1, VideoOptions::kLeastSpeed, VideoOptions::kMostSpeed);
    if (film == Film::Search) recallSearch(studio);
    saveVideo(studio, film, output, video);
}

void drawBriefing(const QString& input, const QString& output, const QString& missions,
                  const ExportChoices& choices) {
    requireWritablePath(toPath(output));
    const BriefingRequest request{.missions_path = toPath(missions), .options = optionsOf(choices)};
    const Result result = withExportOverrides(*loadPlannedFile(toPath(input)).result, choices.overrides);
    writeBriefing(result, request, output);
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
    // Flights are drawn for the study's first planner, the paper's planner and the joint planner. The radio
    // maps are the same for all, and are drawn once.
    bool with_maps = true;
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        const bool wanted = planner == 0 || isOneOf(study.planners[planner], {"joint", "ws-pso-cm"});
        if (!wanted || !std::filesystem::exists(folder.planFile(planner))) continue;
        drawPlanFigures(folder.planFile(planner), toQt(study.planners[planner]), figures, with_maps);
        with_maps = false;
    }
}

}  // namespace radiowing::ui
