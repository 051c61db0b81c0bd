#pragma once

#include <cstdint>
#include <filesystem>

#include "core/io/import_options.h"
#include "core/io/input_file.h"
#include "core/scenario/scenario.h"
#include "core/scenario/set_up.h"

namespace radiowing {

struct ImportedSite {
    /// Buildings, trees, roads and ground, without vehicles.
    Scenario scenario;
    Report report;
};

/// Has the scenario remember the guesses and warnings of an import, so that they reach whoever flies it.
void keepImportNotices(Scenario& scenario, const Report& report);

/// Reads OpenStreetMap XML, JSON or PBF, GeoJSON, KML, a Shapefile or a GeoPackage, or an archive of them.
/// Throws InputError, naming the file, if nothing can be made of it.
ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options = {});

/// Adds the trees of an OpenStreetMap file, or every feature of a GIS file as trees. Throws InputError,
/// naming the file, if there are none in the area, and then changes nothing.
Report importTrees(const std::filesystem::path& path, Scenario& scenario, const ImportOptions& options = {});

/// Keeps the part within `area`, in the same frame. A building or a tree on the edge stays whole.
/// Throws InputError if the area is empty or misses the site.
void cropSite(ImportedSite& site, const Area& area);

/// Places a fleet that every preset can plan for, and warns if the site has no room for that.
/// `drive` is one of kDriveNames; if it is empty, the UGVs get usualDriveFor() the scenario.
void addFleet(ImportedSite& site, int uav_count, int ugv_count, std::uint64_t seed,
              std::string_view drive = {});

/// As the window begins a site: with a set-up, and with a fleet that is ready to plan. Real UAVs get pads.
/// Either count may be 0, and UGVs that are there stay if `ugv_count` is.
void equipSite(ImportedSite& site, SetUp set_up, int uav_count, int ugv_count);

/// Sets the area to whole cells around `box`, with cells large enough for the maps to fit in memory.
void fitArea(Scenario& scenario, const Box& box, Report& report);

/// A radio map spans all the heights of a hillside. If that makes whole maps too large, this sets the
/// scenario to trace only the cells that a plan needs, and enlarges the cells if that is not enough.
void fitMapsToRelief(Scenario& scenario, Report& report);

/// Whether a GIS file holds a site rather than routes.
bool holdsSite(const InputFile& file, const ImportOptions& options);

}  // namespace radiowing
