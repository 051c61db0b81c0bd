#pragma once

// A site from a place. The download makes ordinary files, which the importers then read.

#include "core/download/place_search.h"
#include "core/io/site_import.h"

namespace radiowing::download {

struct DownloadedSite {
    Place place;
    /// Overpass's JSON.
    std::filesystem::path map_file;
    /// A GeoTIFF; empty if no terrain was asked for.
    std::filesystem::path terrain_file{};
    Report report{};
};

/// Buildings, masts, roads, trees and ground from OpenStreetMap, and perhaps the terrain. Throws InputError
/// unless all of it comes: a part of a map would hide obstacles.
DownloadedSite downloadSite(const Place& place, bool with_terrain, const Settings& settings);

/// Needs no network.
ImportedSite importDownloadedSite(const DownloadedSite& downloaded, const ImportOptions& options = {});

/// What the command line and the library ask for.
struct SiteRequest {
    std::string place;
    /// Which of the places of that name, from 1.
    int match = 1;
    /// Without one, the size suits the place.
    std::optional<Vec2> size_m{};
    bool with_terrain = true;
};

/// All three steps: the search, the download and the import. The report names the other matches.
ImportedSite siteOfPlace(const SiteRequest& request, const ImportOptions& options, const Settings& settings);

}  // namespace radiowing::download
