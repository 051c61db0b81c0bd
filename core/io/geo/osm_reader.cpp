#include "core/io/geo/osm_reader.h"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include "core/io/files.h"
#include "core/io/geo/gdal_access.h"
#include "core/scenario/limits.h"

namespace radiowing::geo {
namespace {

/// Has the driver report the tags that osm_tags.cpp reads as fields.
std::string driverConfiguration() {
    constexpr std::string_view kKeys =
        "name,building,building:part,height,building:height,est_height,building:levels,levels,min_height,"
        "building:min_height,building:min_level,building:material,location,parking,highway,tunnel,indoor,"
        "natural,landuse,leisure,amenity";
    // GDAL 3.6 takes no closed way for a polygon unless the list also has a long key=value entry.
    std::string text =
        "closed_ways_are_polygons=building,building:part,natural,landuse,leisure,amenity,public_transport="
        "platform\nattribute_name_laundering=no\n";
    for (const char* layer : {"lines", "multipolygons"})
        text += fmt::format("[{}]\nattributes={}\nother_tags=no\n", layer, kKeys);
    return text;
}

Feature takeFeature(OGRFeature& source) {
    Feature feature{Geometry(source.StealGeometry()), {}};
    for (int field = 0; field < source.GetFieldCount(); ++field) {
        if (source.IsFieldSetAndNotNull(field))
            feature.tags[source.GetFieldDefnRef(field)->GetNameRef()] = source.GetFieldAsString(field);
    }
    return feature;
}

}  // namespace

MapData readOsm(const std::filesystem::path& path) {
    std::string bytes = readBytes(path, limits::kMapFileBytes);
    const bool binary = extensionOf(path) == ".pbf";
    MemoryFolder folder;
    const GDALDatasetUniquePtr dataset = openVectors(
        binary ? folder.add("site.osm.pbf", std::move(bytes)) : folder.add("site.osm", tidyOsmXml(bytes)),
        "OSM", {"CONFIG_FILE=" + folder.add("osm.ini", driverConfiguration()), "USE_CUSTOM_INDEXING=NO"});
    if (!dataset) throw InputError("this is not an OpenStreetMap file");

    MapData map{{}, std::nullopt, kOsmCredit};
    OGRLayer* layer = nullptr;
    while (const OGRFeatureUniquePtr source{dataset->GetNextFeature(&layer, nullptr, nullptr, nullptr)}) {
        const std::string_view layer_name = layer->GetName();
        const OGRGeometry* geometry = source->GetGeometryRef();
        if ((layer_name == "lines" || layer_name == "multipolygons") && geometry != nullptr &&
            geometry->IsEmpty() == 0)
            map.features.push_back(takeFeature(*source));
    }
    if (std::string_view(CPLGetLastErrorMsg()).find("parsing") != std::string_view::npos)
        throw InputError("the file is truncated or damaged");
    if (OGREnvelope bounds; dataset->GetLayer(0)->GetExtent(&bounds, FALSE) == OGRERR_NONE &&
                            bounds.MinX < bounds.MaxX && bounds.MinY < bounds.MaxY)
        map.bounds = bounds;
    return map;
}

}  // namespace radiowing::geo
