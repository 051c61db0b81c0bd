#include "core/io/site_import.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/text.h"
#include "core/geometry/world.h"
#include "core/io/files.h"
#include "core/io/geo/building_assembly.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/geo/gis_reader.h"
#include "core/io/geo/osm_reader.h"
#include "core/scenario/limits.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

using namespace geo;

/// The file's own bounds, or else those of its buildings, or of everything.
OGREnvelope extentOf(const MapData& map) {
    if (map.bounds) return *map.bounds;
    OGREnvelope buildings;
    OGREnvelope everything;
    for (const Feature& feature : map.features) {
        OGREnvelope own;
        feature.geometry->getEnvelope(&own);
        everything.Merge(own);
        if (isBuilding(feature.tags) || isBuildingPart(feature.tags)) buildings.Merge(own);
    }
    return buildings.IsInit() != 0 ? buildings : everything;
}

/// A failed geocoder or a slip of the hand leaves one object far from the rest, and would stretch the site to
/// it.
void dropStrays(MapData& map, Report& report) {
    constexpr double kFarthestDeg = 0.5;
    if (!map.geographic || map.bounds || map.features.size() < 3) return;
    const auto cornerOf = [](const Feature& feature) {
        OGREnvelope own;
        feature.geometry->getEnvelope(&own);
        return Box{{own.MinX, own.MinY, 0}, {own.MaxX, own.MaxY, 0}};
    };
    Vec3 median;
    for (const int axis : {0, 1}) {
        std::vector<double> values;
        for (const Feature& feature : map.features) values.push_back(cornerOf(feature).low[axis]);
        std::ranges::sort(values);
        median[axis] = values[values.size() / 2];
    }
    const std::size_t strays = std::erase_if(map.features, [&](const Feature& feature) {
        return std::max(distance(cornerOf(feature).low, median), distance(cornerOf(feature).high, median)) >
               kFarthestDeg;
    });
    if (strays > 0)
        report.push_back(
            fmt::format("Skipped {} object(s) that reach more than half a degree from the rest.", strays));
}

/// Chooses the origin and the area, and brings the features into metres.
void frameSite(MapData& map, ImportedSite& site) {
    const OGREnvelope extent = extentOf(map);
    Box box{{extent.MinX, extent.MinY, 0}, {extent.MaxX, extent.MaxY, 0}};
    if (map.geographic) {
        const auto middle = [](double low, double high) { return std::round((low + high) / 2 * 1e6) / 1e6; };
        site.scenario.origin = {middle(extent.MinY, extent.MaxY), middle(extent.MinX, extent.MaxX)};
        const LocalFrame frame(*site.scenario.origin);
        box = {};
        for (const double latitude : {extent.MinY, extent.MaxY}) {
            for (const double longitude : {extent.MinX, extent.MaxX})
                box.include(atHeight(frame.toLocal({latitude, longitude}), 0));
        }
        for (Feature& feature : map.features) project(*feature.geometry, frame);
    }
    constexpr double kRoomAroundBuildingsM = 20;
    fitArea(site.scenario, map.bounds ? box : box.grown(kRoomAroundBuildingsM), site.report);
}

void addRoad(Scenario& scenario, const OGRGeometry& line, double width_m, const std::string& name) {
    for (std::vector<Vec2>& piece : linesOf(*clipped(line, *rectangle(scenario.area))))
        scenario.roads.push_back({std::move(piece), width_m, name});
}

void addGround(Scenario& scenario, const OGRGeometry& surface, Cover cover) {
    for (Prism& patch : footprintsOf(*clipped(*repaired(surface), *rectangle(scenario.area))))
        scenario.ground.push_back({std::move(patch.footprint), cover});
}

void addRoadsAndGround(const std::vector<Feature>& features, Scenario& scenario) {
    for (const Feature& feature : features) {
        const bool is_line = feature.geometry->getDimension() == 1;
        if (const std::optional<double> width_m = roadWidthM(feature.tags); width_m && is_line) {
            addRoad(scenario, *feature.geometry, *width_m, tagOf(feature.tags, "name"));
        } else if (const std::optional<Cover> cover = coverOf(feature.tags);
                   cover && !is_line && !isBuilding(feature.tags)) {
            addGround(scenario, *feature.geometry, *cover);
        }
    }
    // Large patches first, so that a pond in a park is drawn over it.
    std::ranges::stable_sort(scenario.ground, std::greater(),
                             [](const GroundPatch& patch) { return std::abs(signedArea(patch.outline)); });
}

std::string describeContents(const Scenario& scenario) {
    return fmt::format("{} buildings and {} roads in {:g} x {:g} m", scenario.buildings.size(),
                       scenario.roads.size(), scenario.area.x_max - scenario.area.x_min,
                       scenario.area.y_max - scenario.area.y_min);
}

MapData readMapData(const std::filesystem::path& path, const ImportOptions& options, Report& report) {
    if (isOneOf(extensionOf(path), {".osm", ".pbf", ".xml"})) return readOsm(path);
    MapData map = readGis(path, options, report);
    tagAsOsm(map.features, options, report);
    return map;
}

ImportedSite readSiteFile(const std::filesystem::path& path, const ImportOptions& options) {
    const ConfinedGdal gdal;
    ImportedSite site;
    MapData map = readMapData(path, options, site.report);
    dropStrays(map, site.report);
    if (map.features.empty()) throw InputError("the file holds no buildings, roads or other shapes");

    Scenario& scenario = site.scenario;
    scenario.name = path.stem().stem().string();
    scenario.attribution = map.attribution;
    frameSite(map, site);
    scenario.buildings = assembleBuildings(map.features, options.default_height_m, site.report);
    addRoadsAndGround(map.features, scenario);
    if (scenario.buildings.empty() && scenario.roads.empty())
        throw InputError("the file holds no buildings and no roads");
    site.report.insert(site.report.begin(), "Read " + describeContents(scenario) + ".");
    requireWellFormed(scenario);
    return site;
}

}  // namespace

void fitArea(Scenario& scenario, const Box& box, Report& report) {
    // Keeps the maps of a four-UGV mission within a few hundred megabytes.
    constexpr double kMostCellsInAMap = 1.2e6;
    const double usual_cell_m = RadioSettings().cell_m;
    const double band_m = scenario.flight.max_altitude_m - scenario.flight.min_altitude_m;
    double& cell_m = scenario.radio.cell_m = usual_cell_m;
    while (box.size().x * box.size().y / square(cell_m) * Grid::cellsAcross(band_m, cell_m) >
               kMostCellsInAMap &&
           cell_m < 100 * usual_cell_m)
        cell_m += usual_cell_m;
    std::erase_if(report, [](const std::string& line) { return line.starts_with("The site is large"); });
    if (cell_m > usual_cell_m)
        report.push_back(fmt::format("The site is large, so radio.cell_m is {:g} m.", cell_m));
    scenario.area = {std::floor(box.low.x / cell_m) * cell_m, std::ceil(box.high.x / cell_m) * cell_m,
                     std::floor(box.low.y / cell_m) * cell_m, std::ceil(box.high.y / cell_m) * cell_m};
}

ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options) {
    if (std::isnan(options.default_height_m) || options.default_height_m < 1 ||
        options.default_height_m > limits::kHeightM) {
        throw InputError(fmt::format("the default height is {:g}, but must be from 1 to {:g} m",
                                     options.default_height_m, limits::kHeightM));
    }
    return namingFile(path, [&] { return readSiteFile(path, options); });
}

void cropSite(ImportedSite& site, const Area& area) {
    const Area& whole = site.scenario.area;
    const Box box{{std::max(area.x_min, whole.x_min), std::max(area.y_min, whole.y_min), 0},
                  {std::min(area.x_max, whole.x_max), std::min(area.y_max, whole.y_max), kInfinity}};
    if (!(box.low.x < box.high.x && box.low.y < box.high.y)) {
        throw InputError(fmt::format(
            "the crop leaves nothing of the site, which spans x {:g} to {:g} and y {:g} to {:g} m",
            whole.x_min, whole.x_max, whole.y_min, whole.y_max));
    }
    const ConfinedGdal gdal;
    Scenario& scenario = site.scenario;
    fitArea(scenario, box, site.report);
    const Box kept{atHeight(flightVolume(scenario).low.xy(), 0),
                   atHeight(flightVolume(scenario).high.xy(), kInfinity)};
    std::erase_if(scenario.buildings,
                  [&](const Building& building) { return !boundsOf(building.shape).overlaps(kept); });
    for (const Road& road : std::exchange(scenario.roads, {}))
        addRoad(scenario, *lineOf(road.points), road.width_m, road.name);
    for (const GroundPatch& patch : std::exchange(scenario.ground, {}))
        addGround(scenario, *polygonOf(patch.outline), patch.cover);
    site.report.push_back("Cropped to " + describeContents(scenario) + ".");
}

bool holdsPolygons(const std::filesystem::path& path, const ImportOptions& options) {
    const ConfinedGdal gdal;
    Report unsaid;
    return std::ranges::any_of(readGis(path, options, unsaid).features,
                               [](const Feature& feature) { return feature.geometry->getDimension() == 2; });
}

}  // namespace radiowing
