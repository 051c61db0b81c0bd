#pragma once

#include <filesystem>

#include "core/io/geo/features.h"

namespace radiowing::geo {

/// The ways and multipolygons of an .osm or .osm.pbf file.
MapData readOsm(const std::filesystem::path& path);

/// OSM XML as GDAL needs it: UTF-8, without deleted objects, with positive ids, nodes first and in order.
/// Editors and Overpass queries save files that are none of these.
std::string tidyOsmXml(const std::string& bytes);

}  // namespace radiowing::geo
