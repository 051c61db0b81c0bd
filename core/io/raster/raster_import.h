#pragma once

// Terrain and ground pictures from raster files, which may be packed. ImportOptions::crs stands in where a
// file names no coordinate system. All of these throw InputError, naming the file, and then change nothing.

#include "core/io/file_kind.h"
#include "core/io/site_import.h"

namespace radiowing {

/// FileKind::Terrain or FileKind::Picture; nothing for a file that is no raster.
std::optional<FileKind> kindOfRaster(const InputFile& file);

/// From a GeoTIFF, an SRTM tile or an ESRI grid, or an archive of several. z = 0 becomes the lowest ground in
/// the area, and all that the scenario holds is stood on the ground.
Report importTerrain(const std::filesystem::path& path, Scenario& scenario,
                     const ImportOptions& options = {});

/// From a GeoTIFF, or a PNG or JPEG file with a world file.
Report importPicture(const std::filesystem::path& path, Scenario& scenario,
                     const ImportOptions& options = {});

/// An empty site of the raster's place and extent, which can be cropped before the raster is read into it.
ImportedSite siteOfRaster(const std::filesystem::path& path, const ImportOptions& options = {});

inline ImportedSite importTerrainAlone(const std::filesystem::path& path, const ImportOptions& options = {}) {
    ImportedSite site = siteOfRaster(path, options);
    std::ranges::move(importTerrain(path, site.scenario, options), std::back_inserter(site.report));
    return site;
}

inline ImportedSite importPictureAlone(const std::filesystem::path& path, const ImportOptions& options = {}) {
    ImportedSite site = siteOfRaster(path, options);
    std::ranges::move(importPicture(path, site.scenario, options), std::back_inserter(site.report));
    return site;
}

}  // namespace radiowing
