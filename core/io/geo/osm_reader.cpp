#include "core/io/geo/osm_reader.h"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <atomic>

#include "core/io/files.h"
#include "core/scenario/limits.h"

namespace radiowing::geo {
namespace {

/// Bytes that GDAL can open by name. It never sees a user's path, which it might take for a URL.
class MemoryFile {
public:
    MemoryFile(std::string bytes, std::string_view extension) : bytes_(std::move(bytes)) {
        static std::atomic<int> count = 0;
        name_ = fmt::format("/vsimem/radiowing-{}{}", ++count, extension);
        VSIFCloseL(VSIFileFromMemBuffer(name_.c_str(), reinterpret_cast<GByte*>(bytes_.data()), bytes_.size(),
                                        FALSE));
    }
    ~MemoryFile() { VSIUnlink(name_.c_str()); }
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;

    const std::string& name() const { return name_; }

private:
    std::string bytes_;
    std::string name_;
};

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
    const MemoryFile file(binary ? std::move(bytes) : tidyOsmXml(bytes), binary ? ".osm.pbf" : ".osm");
    const MemoryFile configuration(driverConfiguration(), ".ini");

    RegisterOGROSM();
    const std::string configuration_option = "CONFIG_FILE=" + configuration.name();
    const std::array<const char*, 3> options{configuration_option.c_str(), "USE_CUSTOM_INDEXING=NO", nullptr};
    const std::array<const char*, 2> drivers{"OSM", nullptr};
    const GDALDatasetUniquePtr dataset(
        GDALDataset::Open(file.name().c_str(), GDAL_OF_VECTOR, drivers.data(), options.data()));
    if (!dataset) throw InputError("this is not an OpenStreetMap file");

    MapData map{{}, std::nullopt, "© OpenStreetMap contributors"};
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
