#include "core/io/site_import.h"

#include <fmt/core.h>

#include "core/io/files.h"
#include "core/io/geo/building_assembly.h"
#include "core/io/geo/osm_reader.h"
#include "core/io/geo/osm_tags.h"
#include "core/scenario/limits.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

using namespace geo;

/// Longitude and latitude: the file's own bounds, or else those of its buildings, or of everything.
OGREnvelope geographicExtent(const MapData& map) {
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

void frameSite(const MapData& map, ImportedSite& site) {
    const OGREnvelope extent = geographicExtent(map);
    const auto middle = [](double low, double high) { return std::round((low + high) / 2 * 1e6) / 1e6; };
    Scenario& scenario = site.scenario;
    scenario.origin = {middle(extent.MinY, extent.MaxY), middle(extent.MinX, extent.MaxX)};
    const LocalFrame frame(*scenario.origin);
    Box box;
    for (const double latitude : {extent.MinY, extent.MaxY}) {
        for (const double longitude : {extent.MinX, extent.MaxX})
            box.include(atHeight(frame.toLocal({latitude, longitude}), 0));
    }
    constexpr double kRoomAroundBuildingsM = 20;
    if (!map.bounds) box = box.grown(kRoomAroundBuildingsM);

    // Keeps the maps of a four-UGV mission within a few hundred megabytes.
    constexpr double kMostCellsInAMap = 1.2e6;
    double& cell_m = scenario.radio.cell_m;
    const double usual_cell_m = cell_m;
    const double band_m = scenario.flight.max_altitude_m - scenario.flight.min_altitude_m;
    while (box.size().x * box.size().y / square(cell_m) * Grid::cellsAcross(band_m, cell_m) >
           kMostCellsInAMap)
        cell_m += usual_cell_m;
    if (cell_m > usual_cell_m)
        site.report.push_back(fmt::format("The site is large, so radio.cell_m is {:g} m.", cell_m));
    scenario.area = {std::floor(box.low.x / cell_m) * cell_m, std::ceil(box.high.x / cell_m) * cell_m,
                     std::floor(box.low.y / cell_m) * cell_m, std::ceil(box.high.y / cell_m) * cell_m};
}

void addRoadsAndGround(const std::vector<Feature>& features, Scenario& scenario) {
    const Geometry area = rectangle(scenario.area);
    for (const Feature& feature : features) {
        const bool is_line = feature.geometry->getDimension() == 1;
        if (const std::optional<double> width_m = roadWidthM(feature.tags); width_m && is_line) {
            for (std::vector<Vec2>& line : linesOf(*clipped(*feature.geometry, *area)))
                scenario.roads.push_back({std::move(line), *width_m, tagOf(feature.tags, "name")});
        } else if (const std::optional<Cover> cover = coverOf(feature.tags);
                   cover && !is_line && !isBuilding(feature.tags)) {
            for (Prism& patch : footprintsOf(*clipped(*repaired(*feature.geometry), *area)))
                scenario.ground.push_back({std::move(patch.footprint), *cover});
        }
    }
    // Large patches first, so that a pond in a park is drawn over it.
    std::ranges::stable_sort(scenario.ground, std::greater(),
                             [](const GroundPatch& patch) { return std::abs(signedArea(patch.outline)); });
}

ImportedSite import(const std::filesystem::path& path, const ImportOptions& options) {
    if (!isSiteFile(path)) throw InputError("the extension must be .osm or .osm.pbf");
    const QuietGdal quiet;
    MapData map = readOsm(path);
    if (map.features.empty()) throw InputError("the file holds no buildings, roads or other shapes");

    ImportedSite site;
    Scenario& scenario = site.scenario;
    scenario.name = path.stem().stem().string();
    scenario.attribution = map.attribution;
    frameSite(map, site);
    const LocalFrame frame(*scenario.origin);
    for (Feature& feature : map.features) project(*feature.geometry, frame);
    scenario.buildings = assembleBuildings(map.features, options.default_height_m, site.report);
    addRoadsAndGround(map.features, scenario);
    if (scenario.buildings.empty() && scenario.roads.empty())
        throw InputError("the file holds no buildings and no roads");
    site.report.insert(site.report.begin(), fmt::format("Read {} buildings and {} roads in {:g} x {:g} m.",
                                                        scenario.buildings.size(), scenario.roads.size(),
                                                        scenario.area.x_max - scenario.area.x_min,
                                                        scenario.area.y_max - scenario.area.y_min));
    requireWellFormed(scenario);
    return site;
}

}  // namespace

bool isSiteFile(const std::filesystem::path& path) {
    return extensionOf(path) == ".osm" || extensionOf(path) == ".pbf";
}

ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options) {
    if (std::isnan(options.default_height_m) || options.default_height_m < 1 ||
        options.default_height_m > limits::kHeightM) {
        throw InputError(fmt::format("the default height is {:g}, but must be from 1 to {:g} m",
                                     options.default_height_m, limits::kHeightM));
    }
    return namingFile(path, [&] { return import(path, options); });
}

}  // namespace radiowing
