#pragma once

#include <filesystem>

#include "core/io/geo/features.h"
#include "core/io/import_options.h"

namespace radiowing::geo {

/// Every feature of a GeoJSON file, a Shapefile or a GeoPackage, with its fields as tags.
MapData readGis(const std::filesystem::path& path, const ImportOptions& options, Report& report);

/// Gives such features the OpenStreetMap tags that their fields stand for: polygons become buildings
/// with heights, and lines roads.
void tagAsOsm(std::vector<Feature>& features, const ImportOptions& options, Report& report);

/// From easting and northing in a system such as "EPSG:32633" to longitude and latitude.
void toLongitudeLatitude(const std::string& crs, std::vector<Vec2>& points);

/// Between the items of a field that holds a list.
inline constexpr char kListSeparator = '\x1f';

}  // namespace radiowing::geo
