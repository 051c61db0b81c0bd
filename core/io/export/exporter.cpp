#include "core/io/export/exporter.h"

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/figure/calibration_figure.h"
#include "core/figure/result_figures.h"
#include "core/io/export/flight_log.h"
#include "core/io/export/geographic.h"
#include "core/io/export/mat_file.h"
#include "core/io/export/sionna_scene.h"
#include "core/io/export/tables.h"
#include "core/io/export/vtk_files.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"

namespace radiowing {
namespace {

using Need = ExportSource::Need;
using Path = std::filesystem::path;

ExportReport saved(const Path& path, std::string_view bytes) {
    saveBytes(path, bytes);
    return {{path}, {}};
}

Path besideWith(const Path& path, const std::string& ending) {
    return path.parent_path() / (path.stem().string() + ending);
}

template <std::string (*Text)(const Result&)>
ExportReport writeText(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, Text(*source.result));
}

template <Chart Which>
ExportReport writeChart(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, figureCsv(figureOf(*source.result, Which)));
}

template <Chart Which>
constexpr ExportFormat chartData(std::string_view title) {
    return {".csv", kChartNames[static_cast<std::size_t>(Which)], title, Need::Plan, writeChart<Which>};
}

ExportReport writeScene(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, sceneVtp(*source.problem, source.result != nullptr ? &source.result->plan : nullptr));
}

ExportReport writeVolumes(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, mapsVti(*source.problem));
}

ExportReport writeParaView(const ExportSource& source, const Path& path, const ExportOptions& options) {
    // The maps first: they may be refused for their size.
    const Path maps = writeVolumes(source, besideWith(path, "-maps.vti"), options).files[0];
    const Path scene = writeScene(source, besideWith(path, "-scene.vtp"), options).files[0];
    saveBytes(path, indexVtm(scene.filename(), maps.filename()));
    return {{path, scene, maps}, {}};
}

/// Files are numbered, so that no vehicle's name reaches the file system.
ExportReport writeMissions(const ExportSource& source, const Path& path, const ExportOptions& options) {
    const bool is_plan = extensionOf(path) == ".plan";
    const Autopilot autopilot = options.autopilot.value_or(is_plan ? Autopilot::Px4 : Autopilot::ArduPilot);
    const LocalFrame frame = requireFrame(*source.scenario, "a mission");
    ExportReport report;
    for (const AutopilotMission& mission : autopilotMissions(*source.result, autopilot, report.warnings)) {
        report.files.push_back(
            besideWith(path, fmt::format("-{}{}", report.files.size() + 1, path.extension().string())));
        saveBytes(report.files.back(),
                  is_plan ? qGroundControlPlan(mission, autopilot, frame) : waypointsFile(mission, frame));
    }
    return report;
}

constexpr std::array<ExportFormat, 22> kExportFormats{{
    {".csv", "trajectories", "Trajectories", Need::Plan, writeText<trajectoryCsv>},
    {".csv", "transmit", "Transmit schedule", Need::Plan, writeText<transmitCsv>},
    {".mat", "trajectories", "Trajectories for MATLAB", Need::Plan,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         saveMat(*source.result, path);
         return ExportReport{{path}, {}};
     }},
    {".geojson", "trajectories", "GeoJSON", Need::Plan, writeText<flightGeoJson>},
    {".kml", "trajectories", "KML for Google Earth", Need::Plan,
     [](const ExportSource& source, const Path& path, const ExportOptions& options) {
         return saved(path, flightKml(*source.result, options.start_s));
     }},
    {".plan", "missions", "Missions for QGroundControl", Need::Plan, writeMissions},
    {".waypoints", "missions", "Missions for Mission Planner", Need::Plan, writeMissions},
    {".vtm", "everything", "Scene, paths and maps for ParaView", Need::Maps, writeParaView},
    {".vtp", "scene", "Scene and paths for ParaView", Need::Maps, writeScene},
    {".vti", "maps", "Radio maps for ParaView", Need::Maps, writeVolumes},
    {".csv", "maps", "Radio maps as a table", Need::Maps,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         return saved(path, lossCsv(*source.problem));
     }},
    {".h5", "maps", "Radio maps", Need::Maps,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         saveRadioMap(*source.scenario, source.problem->map, path);
         return ExportReport{{path}, {}};
     }},
    {".json", "scenario", "Scenario", Need::Scenario,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         return saved(path, scenarioToJson(*source.scenario));
     }},
    {".xml", "scene", "Scene for Sionna RT", Need::Scenario,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         saveSionnaScene(*source.scenario, path);
         return ExportReport{{path}, {}};
     }},
    chartData<Chart::Timetable>("Schedule chart's data"),
    chartData<Chart::Rate>("Rate chart's data"),
    chartData<Chart::Power>("Power chart's data"),
    chartData<Chart::Speed>("Speed chart's data"),
    chartData<Chart::Turn>("Turn chart's data"),
    chartData<Chart::Convergence>("Convergence chart's data"),
    chartData<Chart::Fitness>("Fitness chart's data"),
    {".csv", kCalibrationChart, "Calibration chart's data", Need::Scenario,
     [](const ExportSource& source, const Path& path, const ExportOptions&) {
         return saved(path, figureCsv(calibrationFigure(*source.scenario)));
     }},
}};

}  // namespace

std::span<const ExportFormat> exportFormats() {
    return kExportFormats;
}

bool isDrawn(const Path& path) {
    return isOneOf(extensionOf(path), {".png", ".pdf", ".svg", ".mp4", ".webm", ".gif"});
}

const ExportFormat& findExportFormat(const Path& path, std::string_view content) {
    std::vector<std::string_view> contents;
    std::string extensions;
    for (const ExportFormat& format : kExportFormats) {
        if (extensions.find(std::string(format.extension) + ",") == std::string::npos)
            extensions += fmt::format("{}, ", format.extension);
        if (format.extension != extensionOf(path)) continue;
        if (content.empty() || format.content == content) return format;
        contents.push_back(format.content);
    }
    if (!contents.empty())
        throw InputError(path.string() + ": " + unknownWordMessage("content", content, contents));
    throw InputError(fmt::format("{}: the extension must be one of {}.png, .pdf, .svg, .mp4, .webm or .gif",
                                 path.string(), extensions));
}

}  // namespace radiowing
