#pragma once

#include <filesystem>

#include "core/io/import_options.h"
#include "core/scenario/scenario.h"

namespace radiowing {

struct ImportedSite {
    /// Buildings, roads and ground, without vehicles.
    Scenario scenario;
    Report report;
};

/// Reads OpenStreetMap XML or PBF, GeoJSON, a Shapefile or a GeoPackage. Throws InputError, naming the
/// file, if nothing can be made of it.
ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options = {});

/// Keeps the part within `area`, in the same frame. A building on the edge stays whole.
/// Throws InputError if the area is empty or misses the site.
void cropSite(ImportedSite& site, const Area& area);

/// Sets the area to whole cells around `box`, with cells large enough for the maps to fit in memory.
void fitArea(Scenario& scenario, const Box& box, Report& report);

/// Of a GIS file: whether it is a site rather than routes.
bool holdsPolygons(const std::filesystem::path& path, const ImportOptions& options);

}  // namespace radiowing
