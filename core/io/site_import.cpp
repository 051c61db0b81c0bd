// Map data becomes a site in four steps. The readers give layers of features. The fields of GIS files are
// translated into OpenStreetMap's tags, so that one set of rules serves every format. The features are
// projected into metres around the site's centre. Their tags then make them buildings, structures, trees,
// roads or ground. City models take a path of their own (city/city_import.h).

#include "core/io/site_import.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/geometry/clipping.h"
#include "core/geometry/world.h"
#include "core/io/city/city_import.h"
#include "core/io/export/flight_log.h"
#include "core/io/files.h"
#include "core/io/geo/building_assembly.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/geo/gis_fields.h"
#include "core/io/geo/gis_reader.h"
#include "core/io/geo/sea.h"
#include "core/io/geo/structures.h"
#include "core/io/geo/trees.h"
#include "core/io/osm/osm_reader.h"
#include "core/io/plausibility.h"
#include "core/scenario/drive.h"
#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"
#include "core/scenario/shells.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

using namespace geo;

/// The file's own bounds, or else those of its buildings, or of everything.
Box extentOf(const Layer& map) {
    if (!map.bounds.empty()) return map.bounds;
    Box buildings;
    Box everything;
    for (const Feature& feature : map.features) {
        const bool is_building = feature.geometry->getDimension() > 0 && isBuiltObstacle(feature.tags, 2);
        const Box box = boxOf(feature);
        for (const Vec3 corner : {box.low, box.high}) {
            everything.include(corner);
            if (is_building) buildings.include(corner);
        }
    }
    return buildings.empty() ? everything : buildings;
}

/// Removes outliers: features that reach far from the median position. A failed geocoder or a typing error
/// can leave such a feature, and the site would be stretched to include it.
void dropStrays(Layer& map, Report& report) {
    // About 55 km of latitude. A smaller limit would drop real parts of a large extract.
    constexpr double kFarthestDeg = 0.5;
    if (!map.geographic || !map.bounds.empty() || map.features.size() < 3) return;
    Vec3 median;
    for (const int axis : {0, 1}) {
        std::vector<double> values;
        for (const Feature& feature : map.features) values.push_back(boxOf(feature).low[axis]);
        std::ranges::sort(values);
        median[axis] = values[values.size() / 2];
    }
    const std::size_t strays = std::erase_if(map.features, [&](const Feature& feature) {
        return std::max(distance(boxOf(feature).low, median), distance(boxOf(feature).high, median)) >
               kFarthestDeg;
    });
    if (strays > 0)
        noteWarning(
            report,
            fmt::format("skipped {} object(s) that reach more than half a degree from the rest", strays));
}

/// Chooses the origin and the area, and brings the features into metres.
void frameSite(Layer& map, ImportedSite& site) {
    const Box extent = extentOf(map);
    Box box = extent;
    if (map.geographic) {
        const auto middle = [](double low, double high) { return std::round((low + high) / 2 * 1e6) / 1e6; };
        site.scenario.origin =
            GeoPoint{.latitude_deg = middle(extent.low.y, extent.high.y),
                     .longitude_deg = longitudeNear(middle(extent.low.x, extent.high.x), 0)};
        const LocalFrame frame(*site.scenario.origin);
        box = {};
        for (const double latitude : {extent.low.y, extent.high.y}) {
            for (const double longitude : {extent.low.x, extent.high.x})
                box.include(atHeight(frame.toLocal({latitude, longitude}), 0));
        }
        for (Feature& feature : map.features) project(*feature.geometry, frame);
    }
    constexpr double kRoomAroundBuildingsM = 20;
    fitArea(site.scenario, map.bounds.empty() ? box.grown(kRoomAroundBuildingsM) : box, site.report);
}

void addRoad(Scenario& scenario, const OGRGeometry& line, double width_m, const std::string& name) {
    for (std::vector<Vec2>& piece : linesOf(*clipped(line, *rectangle(scenario.area))))
        scenario.roads.push_back({std::move(piece), width_m, name});
}

void addGround(Scenario& scenario, const OGRGeometry& surface, Cover cover) {
    for (Prism& patch : footprintsOf(*clipped(*repaired(surface), *rectangle(scenario.area)))) {
        // Other covers are drawn over their holes. Water is levelled, which must spare its islands.
        if (cover != Cover::Water) patch.holes.clear();
        for (Ring& outline : withoutHoles(patch)) scenario.ground.push_back({std::move(outline), cover});
    }
}

void addRoadsAndGround(const std::vector<Feature>& features, Scenario& scenario) {
    for (const Feature& feature : features) {
        const bool is_line = feature.geometry->getDimension() == 1;
        if (const std::optional<double> width_m = roadWidthM(feature.tags); width_m && is_line) {
            addRoad(scenario, *feature.geometry, *width_m, tagOf(feature.tags, "name"));
        } else if (const std::optional<Cover> cover = coverOf(feature.tags);
                   cover && feature.geometry->getDimension() == 2 && !isBuilding(feature.tags)) {
            addGround(scenario, *feature.geometry, *cover);
        }
    }
    for (Ring& outline : seaOutlines(features, scenario.area))
        scenario.ground.push_back({std::move(outline), Cover::Water});
    // Large patches first, so that a pond in a park is drawn over it.
    std::ranges::stable_sort(scenario.ground, std::greater(),
                             [](const GroundPatch& patch) { return std::abs(signedArea(patch.outline)); });
}

std::string describeContents(const Scenario& scenario) {
    return fmt::format("{} buildings and {} roads in {:g} x {:g} m", scenario.buildings.size(),
                       scenario.roads.size(), scenario.area.x_max - scenario.area.x_min,
                       scenario.area.y_max - scenario.area.y_min);
}

/// Reads the layers of all the files, and gives their features OpenStreetMap's tags.
std::vector<Layer> readSiteLayers(const std::vector<InputFile>& files, const ImportOptions& options,
                                  bool are_trees, Report& report) {
    std::vector<Layer> osm_layers;
    std::vector<Layer> layers;
    LayerFilter filter(options);
    for (const InputFile& file : files) {
        const FileFormat format = formatOf(file);
        namingPackedFile(file, [&] {
            if (isOsmFormat(format) ||
                (!file.isPacked() && !isGisFormat(format) && file.extension() == ".xml")) {
                if (filter.wants(file.path().stem())) osm_layers.push_back(readOsm(file, format, report));
            } else if (isGisFormat(format) || !file.isPacked()) {
                std::ranges::move(readGis(file, options, filter, report), std::back_inserter(layers));
            }
        });
    }
    filter.requireAllFound();
    if (!layers.empty()) tagAsOsm(layers, options, are_trees, report);
    std::ranges::move(osm_layers, std::back_inserter(layers));
    return layers;
}

Layer merged(std::vector<Layer> layers) {
    Layer whole;
    for (Layer& layer : layers) {
        if (!whole.features.empty() && !layer.features.empty() && layer.geographic != whole.geographic)
            throw InputError(
                fmt::format("only some layers have a coordinate system, so '{}' cannot be placed beside the "
                            "others; give ⟦--crs⟧ or ⟦--layer⟧",
                            excerpt(layer.name)));
        if (!layer.features.empty()) whole.geographic = layer.geographic;
        if (layers.size() == 1) whole.bounds = layer.bounds;
        whole.is_from_osm = whole.is_from_osm || layer.is_from_osm;
        std::ranges::move(layer.features, std::back_inserter(whole.features));
    }
    return whole;
}

/// A site across the 180th meridian gets longitudes that go on past it.
void joinAcrossAntimeridian(Layer& map) {
    if (!map.geographic || map.features.empty()) return;
    const Box near = map.bounds.empty() ? boxOf(map.features[map.features.size() / 2]) : map.bounds;
    for (Feature& feature : map.features) moveLongitudesNear(*feature.geometry, near.low.x);
}

/// The error includes the report's warnings, since one of them may give the cause.
[[noreturn]] void refuseEmptySite(std::string message, const Report& report) {
    for (const Notice& warning : noticesOfKind(report, NoticeKind::Warning))
        message += ". Warning: " + warning.message.marked();
    throw InputError(message);
}

ImportedSite readSiteFile(const std::filesystem::path& path, const ImportOptions& options) {
    const std::vector<InputFile> files = filesIn(path);
    if (city::holdsCityModel(files)) {
        ImportedSite site = city::importCityModel(files, options);
        site.scenario.name = path.stem().stem().string();
        fitMapsToRelief(site.scenario, site.report);
        return site;
    }
    const ConfinedGdal gdal;
    ImportedSite site;
    Layer map = merged(readSiteLayers(files, options, false, site.report));
    joinAcrossAntimeridian(map);
    dropStrays(map, site.report);
    if (map.features.empty())
        refuseEmptySite("the file holds no buildings, roads or other shapes", site.report);

    Scenario& scenario = site.scenario;
    scenario.name = path.stem().stem().string();
    if (map.is_from_osm) scenario.attribution = kOsmCredit;
    frameSite(map, site);
    scenario.buildings = assembleBuildings(map.features, options.default_height_m, site.report);
    const int building_count = countOf(scenario.buildings);
    addStructures(map.features, scenario, site.report);
    addVegetation(map.features, options, scenario, site.report);
    addRoadsAndGround(map.features, scenario);
    if (scenario.buildings.empty() && scenario.roads.empty() && scenario.vegetation.empty())
        refuseEmptySite("the file holds no buildings and no roads", site.report);
    site.report.insert(site.report.begin(), "Read " + describeContents(scenario) + ".");
    requireWellFormed(scenario);
    checkSiteIsPlausible(scenario, building_count, site.report);
    return site;
}

}  // namespace

void keepImportNotices(Scenario& scenario, const Report& report) {
    for (const NoticeKind kind : {NoticeKind::Warning, NoticeKind::Guess})
        noteAll(scenario.import_notices, noticesOfKind(report, kind));
    // So that the order is the same whether the files are imported together or one by one.
    std::stable_partition(scenario.import_notices.begin(), scenario.import_notices.end(),
                          [](const Notice& notice) { return notice.kind == NoticeKind::Warning; });
}

ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options) {
    if (std::isnan(options.default_height_m) || options.default_height_m < 1 ||
        options.default_height_m > limits::kHeightM) {
        throw InputError(fmt::format("the default height is {:g}, but must be from 1 to {:g} m",
                                     options.default_height_m, limits::kHeightM));
    }
    return namingFile(path, [&] { return readSiteFile(path, options); });
}

Report importTrees(const std::filesystem::path& path, Scenario& scenario, const ImportOptions& options) {
    return namingFile(path, [&] {
        const ConfinedGdal gdal;
        Report report;
        Layer map = merged(readSiteLayers(filesIn(path), options, true, report));
        if (map.geographic && !map.features.empty()) {
            const LocalFrame frame = requireFrame(scenario, "a layer in degrees");
            for (Feature& feature : map.features) project(*feature.geometry, frame);
        }
        Scenario planted = scenario;
        if (addVegetation(map.features, options, planted, report) == 0)
            refuseEmptySite("the file holds no trees in the scenario's area", report);
        if (map.is_from_osm && planted.attribution.find(kOsmCredit) == std::string::npos)
            planted.attribution += std::string(planted.attribution.empty() ? "" : "; ") + kOsmCredit;
        requireWellFormed(planted);
        scenario = std::move(planted);
        return report;
    });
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
    std::erase_if(scenario.vegetation,
                  [&](const Vegetation& trees) { return !boundsOf(trees.shape).overlaps(kept); });
    dropFallenShells(scenario);
    for (const Road& road : std::exchange(scenario.roads, {}))
        addRoad(scenario, *lineOf(road.points), road.width_m, road.name);
    for (const GroundPatch& patch : std::exchange(scenario.ground, {}))
        addGround(scenario, *polygonOf(patch.outline), patch.cover);
    fitMapsToRelief(scenario, site.report);
    site.report.push_back("Cropped to " + describeContents(scenario) + ".");
}

void addFleet(ImportedSite& site, int uav_count, int ugv_count, std::uint64_t seed, std::string_view drive) {
    if (!placeFleetForEveryPreset(site.scenario, uav_count, ugv_count, seed,
                                  drive.empty() ? usualDriveFor(site.scenario) : driveNamed(drive)))
        noteWarning(site.report,
                    "the UAVs have room only under the scenario's own limits, and a preset may refuse their "
                    "starts; raise ⟦flight.max_altitude_m⟧");
}

void equipSite(ImportedSite& site, SetUp set_up, int uav_count, int ugv_count) {
    constexpr std::uint64_t kSeed = 1;
    Scenario& scenario = site.scenario;
    applySetUp(scenario, set_up);
    // A higher ceiling makes the maps larger.
    fitMapsToRelief(scenario, site.report);
    if (uav_count == 0 && ugv_count == 0) return;
    // The UAVs are placed near the UGVs, so one of each is placed even if it is not kept.
    const bool lacks_ugvs = scenario.ugvs.empty() && ugv_count == 0;
    addFleet(site, std::max(uav_count, 1), lacks_ugvs ? 1 : ugv_count, kSeed);
    const Vec2 near = scenario.ugvs.front().route.front();
    if (lacks_ugvs) scenario.ugvs.clear();
    scenario.uavs.resize(uav_count);
    if (set_up != SetUp::Real || uav_count == 0) return;
    try {
        placePads(scenario, near);
    } catch (const InputError& error) {
        noteWarning(site.report, error.message().marked() + ", so the UAVs start in the air");
    }
}

bool holdsSite(const InputFile& file, const ImportOptions& options) {
    const FileFormat format = formatOf(file);
    if (format == FileFormat::GeoJson && containsAny(file.headText(), {"Polygon\""})) return true;
    const ConfinedGdal gdal;
    Report ignored;
    LayerFilter filter(options);
    bool has_polygons = false;
    bool has_lines = false;
    bool has_heights = false;
    for (const Layer& layer : readGis(file, options, filter, ignored)) {
        for (const Feature& feature : layer.features) {
            const int dimension = feature.geometry->getDimension();
            has_lines = has_lines || dimension == 1;
            has_polygons = has_polygons || dimension == 2;
            has_heights = has_heights || (dimension == 2 && heightOf(feature.tags));
        }
    }
    // Beside a path in Google Earth, a flat polygon is more likely the edge of a field than a building.
    return has_polygons && (format != FileFormat::Kml || has_heights || !has_lines);
}

}  // namespace radiowing
