#pragma once

#include <cstdint>
#include <filesystem>

#include "core/io/import_options.h"
#include "core/io/input_file.h"
#include "core/scenario/scenario.h"

namespace radiowing {

struct ImportedSite {
    /// Buildings, roads and ground, without vehicles.
    Scenario scenario;
    Report report;
};

/// Reads OpenStreetMap XML, JSON or PBF, GeoJSON, KML, a Shapefile or a GeoPackage, or an archive of them.
/// Throws InputError, naming the file, if nothing can be made of it.
ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options = {});

/// Keeps the part within `area`, in the same frame. A building on the edge stays whole.
/// Throws InputError if the area is empty or misses the site.
void cropSite(ImportedSite& site, const Area& area);

/// Places a fleet that every preset can plan for, and warns if the site has no room for that.
void addFleet(ImportedSite& site, int uav_count, int ugv_count, std::uint64_t seed);

/// Sets the area to whole cells around `box`, with cells large enough for the maps to fit in memory.
void fitArea(Scenario& scenario, const Box& box, Report& report);

/// Of a GIS file: whether it is a site rather than routes.
bool holdsSite(const InputFile& file, const ImportOptions& options);

}  // namespace radiowing
