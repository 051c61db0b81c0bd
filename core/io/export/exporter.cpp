#include "core/io/export/exporter.h"

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/figure/calibration_figure.h"
#include "core/figure/result_figures.h"
#include "core/io/export/geographic.h"
#include "core/io/export/mat_file.h"
#include "core/io/export/mission_export.h"
#include "core/io/export/mission_names.h"
#include "core/io/export/ns3_files.h"
#include "core/io/export/robot_files.h"
#include "core/io/export/sionna_scene.h"
#include "core/io/export/tables.h"
#include "core/io/export/timed_trajectories.h"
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
    return {.files = {path}, .warnings = {}};
}

Path besideWith(const Path& path, const std::string& ending) {
    return path.parent_path() / (path.stem().string() + ending);
}

template <std::string (*Text)(const Result&)>
ExportReport writeText(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, Text(*source.result));
}

ExportReport writeTransmissions(const ExportSource& source, const Path& path, const ExportOptions& options) {
    ExportReport report = saved(path, transmitCsv(*source.result, options.start_s));
    if (source.scenario->radio.link_policy == LinkPolicy::Need)
        report.notes.emplace_back(
            "⟦radio.link_policy⟧ is need, so the radios will not follow this table; it is what the plan's "
            "own figures rest on");
    return report;
}

template <Chart Which>
ExportReport writeChart(const ExportSource& source, const Path& path, const ExportOptions&) {
    const Figure figure = figureOf(*source.result, Which);
    ExportReport report = saved(path, figureCsv(figure));
    if (figure.isEmpty()) noteWarning(report.warnings, "the table has no rows. " + figure.why_empty);
    return report;
}

template <Chart Which>
constexpr ExportFormat chartData(std::string_view title) {
    return {.extension = ".csv",
            .content = kChartNames[static_cast<std::size_t>(Which)],
            .title = title,
            .need = Need::Plan,
            .write = writeChart<Which>};
}

ExportReport writeScene(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, sceneVtp(*source.problem, source.result != nullptr ? &source.result->plan : nullptr));
}

ExportReport writeVolumes(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, mapsVti(*source.problem));
}

std::vector<Path> paraViewParts(const ExportSource&, const Path& path) {
    return {besideWith(path, "-maps.vti"), besideWith(path, "-scene.vtp")};
}

ExportReport writeParaView(const ExportSource& source, const Path& path, const ExportOptions& options) {
    const std::vector<Path> parts = paraViewParts(source, path);
    // The maps first: they may be refused for their size.
    const Path maps = writeVolumes(source, parts[0], options).files[0];
    const Path scene = writeScene(source, parts[1], options).files[0];
    saveBytes(path, indexVtm(scene.filename(), maps.filename()));
    return {.files = {path, scene, maps}, .warnings = {}};
}

ExportReport writeGeoJson(const ExportSource& source, const Path& path, const ExportOptions&) {
    ExportReport report = saved(path, flightGeoJson(*source.result));
    if (!source.scenario->elevation_m)
        noteWarning(report.warnings,
                    "GeoJSON's heights are above the ellipsoid, and the ground is taken to be at sea "
                    "level; set ⟦elevation_m⟧. The property z_m has the plan's own heights");
    else if (source.scenario->terrain.hasNodes())
        report.notes.emplace_back(
            "GeoJSON's heights are above the WGS 84 ellipsoid, by way of the EGM96 geoid");
    return report;
}

ExportReport writeKml(const ExportSource& source, const Path& path, const ExportOptions& options) {
    constexpr double kYear2000S = 946'684'800;
    ExportReport report = saved(path, flightKml(*source.result, options.start_s.value_or(kYear2000S)));
    if (source.scenario->terrain.hasNodes())
        report.notes.emplace_back(hasKmlAboveSea(*source.scenario)
                                      ? "KML's heights are above mean sea level (EGM96)"
                                      : "KML's heights are above the ground, since ⟦elevation_m⟧ is not set");
    return report;
}

ExportReport writeMatArrays(const ExportSource& source, const Path& path, const ExportOptions&) {
    saveMat(*source.result, path);
    return {.files = {path}, .warnings = {}};
}

ExportReport writeLossTable(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, lossCsv(*source.problem));
}

ExportReport writeMapFile(const ExportSource& source, const Path& path, const ExportOptions&) {
    saveRadioMap(*source.scenario, source.problem->map, path);
    return {.files = {path}, .warnings = {}};
}

ExportReport writeScenarioFile(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, scenarioToJson(*source.scenario));
}

ExportReport writeSionnaFiles(const ExportSource& source, const Path& path, const ExportOptions&) {
    return {.files = {path}, .warnings = saveSionnaScene(*source.scenario, path)};
}

std::vector<Path> sionnaParts(const ExportSource&, const Path& path) {
    return {sionnaMeshFolder(path)};
}

ExportReport writeCalibrationData(const ExportSource& source, const Path& path, const ExportOptions&) {
    return saved(path, figureCsv(calibrationFigure(*source.scenario)));
}

std::vector<Path> missionParts(const ExportSource& source, const Path& path) {
    return MissionNames(path).all(*source.result);
}

std::vector<Path> trajectoryParts(const ExportSource& source, const Path& path) {
    return fileForEachUav(*source.scenario, path);
}

/// The columns are: extension, content, title, need, writer, other files, and usual rate. The first row with
/// an extension is the default for that extension.
constexpr std::array<ExportFormat, 38> kExportFormats{{
    {".csv", "trajectories", "Trajectories", Need::Plan, writeText<trajectoryCsv>},
    {".csv", "transmit", "Transmit schedule", Need::Plan, writeTransmissions},
    {".mat", "trajectories", "Trajectories for MATLAB", Need::Plan, writeMatArrays},
    {".geojson", "trajectories", "GeoJSON", Need::Plan, writeGeoJson},
    {".kml", "trajectories", "KML for Google Earth", Need::Plan, writeKml},
    {".plan", "missions", "Missions for QGroundControl", Need::Plan, writeMissions, missionParts},
    {".waypoints", "missions", "Missions for Mission Planner", Need::Plan, writeMissions, missionParts},
    {".plan", "rovers", "Rovers' missions for QGroundControl", Need::Plan, writeRoverMissions, robotFiles},
    {".waypoints", "rovers", "Rovers' missions for Mission Planner", Need::Plan, writeRoverMissions,
     robotFiles},
    {".yaml", "nav2", "Robots' waypoints for Nav2", Need::Plan, writeNav2Waypoints, robotFiles},
    {".csv", "timed", "Timed trajectories", Need::Plan, writeTimedTable, nullptr, kTimedTableHz},
    {".zip", "skybrush", "Trajectories for Skybrush", Need::Plan, writeSkybrush, nullptr, kSkybrushHz},
    {".csv", "crazyswarm", "Trajectories for Crazyswarm", Need::Plan, writeCrazyswarm, trajectoryParts},
    {".txt", "mrs", "Trajectories for the MRS UAV system", Need::Plan, writeMrs, trajectoryParts, kMrsHz},
    {".ns_movements", "ns3", "Movements, losses and links for ns-3", Need::Plan, writeNs3Files, ns3Tables},
    {".vtm", "everything", "Scene, paths and maps for ParaView", Need::Maps, writeParaView, paraViewParts},
    {".vtp", "scene", "Scene and paths for ParaView", Need::Maps, writeScene},
    {".vti", "maps", "Radio maps for ParaView", Need::Maps, writeVolumes},
    {".csv", "maps", "Radio maps as a table", Need::Maps, writeLossTable},
    {".h5", "maps", "Radio maps", Need::Maps, writeMapFile},
    {".json", "scenario", "Scenario", Need::Scenario, writeScenarioFile},
    {".xml", "scene", "Scene for Sionna RT", Need::Scenario, writeSionnaFiles, sionnaParts},
    chartData<Chart::Timetable>("Schedule chart's data"),
    chartData<Chart::Rate>("Rate chart's data"),
    chartData<Chart::Power>("Power chart's data"),
    chartData<Chart::Speed>("Speed chart's data"),
    chartData<Chart::Turn>("Turn chart's data"),
    chartData<Chart::Convergence>("Convergence chart's data"),
    chartData<Chart::Fitness>("Fitness chart's data"),
    chartData<Chart::Spread>("Spread chart's data"),
    chartData<Chart::Backlog>("Backlog chart's data"),
    chartData<Chart::Delivery>("Delivery chart's data"),
    chartData<Chart::FleetSize>("Fleet size chart's data"),
    chartData<Chart::Gantt>("Gantt chart's data"),
    chartData<Chart::SlotRate>("Each link's rate"),
    chartData<Chart::SlotSinr>("Each link's SINR"),
    chartData<Chart::PlanView>("Plan view's data"),
    {".csv", kCalibrationChart, "Calibration chart's data", Need::Scenario, writeCalibrationData},
}};

}  // namespace

bool ExportFormat::isFlown() const {
    return isOneOf(content, {"missions", "timed", "skybrush", "crazyswarm", "mrs", "trajectories"});
}

bool ExportFormat::takesStartTime() const {
    return extension == ".kml" || isOneOf(content, {"missions", "rovers", "nav2", "transmit"});
}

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
