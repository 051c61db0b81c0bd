#include "core/io/geo/gis_reader.h"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/text/encoding.h"
#include "core/scenario/limits.h"

namespace radiowing::geo {
namespace {

using Transformation = std::unique_ptr<OGRCoordinateTransformation>;

OGRSpatialReference namedSystem(const std::string& crs) {
    OGRSpatialReference system;
    const std::string name = parseNumber(crs) ? "EPSG:" + crs : crs;
    if (system.SetFromUserInput(name.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
        OGRERR_NONE)
        throw InputError(
            fmt::format("unknown coordinate system '{}'; give one such as EPSG:32633", excerpt(crs)));
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

Transformation toWgs84(const OGRSpatialReference& system) {
    const OGRSpatialReference wgs84 = namedSystem("EPSG:4326");
    Transformation transformation(OGRCreateCoordinateTransformation(&system, &wgs84));
    if (!transformation)
        throw InputError("its coordinate system cannot be turned into WGS 84: " + gdalMessage());
    return transformation;
}

/// A Shapefile is several files of one name, whose extensions may be in either case.
std::string loadShapefile(const std::filesystem::path& path, MemoryFolder& folder, Report& report) {
    for (const auto& [lower, upper] :
         {std::pair(".shx", ".SHX"), {".dbf", ".DBF"}, {".prj", ".PRJ"}, {".cpg", ".CPG"}}) {
        std::filesystem::path side = std::filesystem::path(path).replace_extension(lower);
        if (!std::filesystem::exists(side)) side.replace_extension(upper);
        if (std::filesystem::exists(side)) {
            folder.add(std::string("site") + lower,
                       namingFile(side, [&] { return readBytes(side, limits::kMapFileBytes); }));
        } else if (std::string_view(lower) == ".shx") {
            throw InputError("its .shx file is missing; a Shapefile needs .shp, .shx and .dbf together");
        } else if (std::string_view(lower) == ".dbf") {
            report.emplace_back("There is no .dbf file, so there are no names or heights.");
        }
    }
    return folder.add("site.shp", readBytes(path, limits::kMapFileBytes));
}

GDALDatasetUniquePtr openGis(const std::filesystem::path& path, MemoryFolder& folder, Report& report) {
    requireReadableFile(path);
    const std::string extension = extensionOf(path);
    if (extension == ".shp") return openVectors(loadShapefile(path, folder, report), "ESRI Shapefile");
    std::string bytes = readBytes(path, limits::kMapFileBytes);
    if (extension == ".gpkg")
        return openVectors(folder.add("site.gpkg", std::move(bytes)), "GPKG", {"LIST_ALL_TABLES=NO"});
    return openVectors(folder.add("site.geojson", decodeTable(bytes, "", report)), "GeoJSON",
                       {"DATE_AS_STRING=YES"});
}

Tags fieldsOf(OGRFeature& source, const ImportOptions& options) {
    Tags tags;
    for (int field = 0; field < source.GetFieldCount(); ++field) {
        std::string& value = tags[source.GetFieldDefnRef(field)->GetNameRef()];
        if (!source.IsFieldSetAndNotNull(field)) continue;
        int count = 0;
        if (char** items = source.GetFieldAsStringList(field)) {
            for (; *items != nullptr; ++items) value += std::string(*items) + kListSeparator;
        } else if (value = source.GetFieldAsString(field);
                   std::sscanf(value.c_str(), "(%9d:", &count) == 1 && value.ends_with(')')) {
            value = replaced(value.substr(value.find(':') + 1, value.size() - value.find(':') - 2) + ",", ",",
                             {&kListSeparator, 1});
        }
        // Old Shapefiles do not say what their text is in.
        Report unsaid;
        if (CPLIsUTF8(value.c_str(), -1) == 0) value = decodeTable(value, options.encoding, unsaid);
    }
    return tags;
}

bool fitsDegrees(const OGREnvelope& extent) {
    return std::max(-extent.MinX, extent.MaxX) <= 180 && std::max(-extent.MinY, extent.MaxY) <= 90;
}

/// Returns how many features had to be left out.
int readLayer(OGRLayer& layer, const ImportOptions& options, MapData& map, Report& report) {
    std::optional<OGRSpatialReference> system;
    if (const OGRSpatialReference* own = layer.GetSpatialRef(); own != nullptr && own->IsLocal() == 0)
        system = *own;
    if (!options.crs.empty()) system = namedSystem(options.crs);
    Transformation transformation;
    if (system && system->IsGeographic() == 0) {
        const char* name = system->GetName();
        report.push_back(
            fmt::format("Coordinates are in {}.", name != nullptr ? name : "a projected system"));
    }
    if (system) transformation = toWgs84(*system);

    std::vector<Feature> features;
    int skipped = 0;
    int off_earth = 0;
    OGREnvelope extent;
    for (const OGRFeatureUniquePtr& source : layer) {
        const OGRGeometry* geometry = source->GetGeometryRef();
        OGREnvelope own;
        if (geometry != nullptr) geometry->getEnvelope(&own);
        if (geometry == nullptr || geometry->IsEmpty() != 0 ||
            !std::isfinite(own.MinX + own.MaxX + own.MinY + own.MaxY)) {
            ++skipped;
            continue;
        }
        extent.Merge(own);
        off_earth += fitsDegrees(own) ? 0 : 1;
        features.push_back({Geometry(geometry->getLinearGeometry()), fieldsOf(*source, options)});
    }
    // GeoJSON claims degrees by default, whatever it holds.
    constexpr double kWidestSiteDeg = 2;
    const bool in_metres = system ? system->IsGeographic() != 0 && 2 * off_earth > countOf(features)
                                  : !fitsDegrees(extent) || extent.MaxX - extent.MinX > kWidestSiteDeg;
    if (!features.empty() && (in_metres || !system)) {
        report.push_back(
            fmt::format("The file names no coordinate system that fits its numbers; they are taken as {}. "
                        "--crs names one.",
                        in_metres ? "metres, with no place on Earth" : "longitude and latitude"));
        map.geographic = !in_metres;
    }
    for (Feature& feature : features) {
        feature.geometry->flattenTo2D();
        const bool placed =
            in_metres || !transformation || feature.geometry->transform(transformation.get()) == OGRERR_NONE;
        OGREnvelope own;
        feature.geometry->getEnvelope(&own);
        if (placed && (in_metres || fitsDegrees(own))) {
            map.features.push_back(std::move(feature));
        } else {
            ++skipped;
        }
    }
    return skipped;
}

}  // namespace

MapData readGis(const std::filesystem::path& path, const ImportOptions& options, Report& report) {
    MemoryFolder folder;
    const GDALDatasetUniquePtr dataset = openGis(path, folder, report);
    if (!dataset) {
        throw InputError("this is not a readable GeoJSON file, Shapefile or GeoPackage" +
                         (gdalMessage().empty() ? "" : ": " + gdalMessage()));
    }
    MapData map;
    int skipped = 0;
    for (OGRLayer* layer : dataset->GetLayers()) skipped += readLayer(*layer, options, map, report);
    if (skipped > 0)
        report.push_back(
            fmt::format("Skipped {} feature(s) whose shape is missing, damaged or off the Earth.", skipped));
    const auto cameFromOsm = [](const Feature& feature) {
        return feature.tags.contains("osm_id") || feature.tags.contains("@id") ||
               feature.tags.contains("osm_way_id");
    };
    if (std::ranges::any_of(map.features, cameFromOsm)) map.attribution = kOsmCredit;
    return map;
}

void toLongitudeLatitude(const std::string& crs, std::vector<Vec2>& points) {
    const Transformation transformation = toWgs84(namedSystem(crs));
    for (Vec2& point : points) {
        const Vec2 given = point;
        if (transformation->Transform(1, &point.x, &point.y) == 0)
            throw InputError(fmt::format("the point ({}, {}) lies outside {}", given.x, given.y, crs));
    }
}

}  // namespace radiowing::geo
