#include "core/download/elevation_tiles.h"

#include <fmt/core.h>
#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include "core/base/text.h"
#include "core/download/client.h"
#include "core/io/files.h"
#include "core/io/geo/gdal_access.h"

// The tiles are squares of the Web Mercator map, which zoom z cuts into 2^z by 2^z. They count from its
// north-west corner. The format is described in github.com/tilezen/joerd, docs/formats.md.
namespace radiowing::download {
namespace {

constexpr int kTilePixels = 256;
constexpr double kEquatorM = 2 * kPi * 6378137;
constexpr std::size_t kMostTileBytes = 1 << 20;

/// Pixels of 7 to 14 m. Most of the world is surveyed at 30 m, so finer tiles would only add requests.
int zoomAt(double latitude_deg) {
    constexpr double kLeastPixelM = 7;
    return static_cast<int>(
        std::log2(kEquatorM * std::cos(toRadians(latitude_deg)) / kTilePixels / kLeastPixelM));
}

std::array<int, 2> tileAt(GeoPoint point, int zoom) {
    const double tiles = std::exp2(zoom);
    const double east = point.longitude_deg / 360 + 0.5;
    const double south = 0.5 - std::asinh(std::tan(toRadians(point.latitude_deg))) / (2 * kPi);
    return {static_cast<int>(std::clamp(east * tiles, 0.0, tiles - 1)),
            static_cast<int>(std::clamp(south * tiles, 0.0, tiles - 1))};
}

/// Row by row from the north.
std::vector<float> levelsOfTileM(std::string png) {
    constexpr int kPixels = kTilePixels * kTilePixels;
    const geo::ConfinedGdal gdal;
    geo::MemoryFolder folder;
    const GDALDatasetUniquePtr tile = geo::openRaster(folder.add("tile.png", std::move(png)), "PNG");
    std::vector<float> colours(3 * kPixels);
    if (!tile || tile->GetRasterXSize() != kTilePixels || tile->GetRasterYSize() != kTilePixels ||
        tile->GetRasterCount() < 3 ||
        tile->RasterIO(GF_Read, 0, 0, kTilePixels, kTilePixels, colours.data(), kTilePixels, kTilePixels,
                       GDT_Float32, 3, nullptr, 0, 0, 0, nullptr) != CE_None)
        throw InputError("sent something that is no Terrarium tile of 256 by 256 pixels");
    std::vector<float> levels_m(kPixels);
    for (int i = 0; i < kPixels; ++i)
        levels_m[i] = colours[i] * 256 + colours[kPixels + i] + colours[2 * kPixels + i] / 256 - 32768;
    return levels_m;
}

std::vector<float> downloadTileM(int zoom, int x, int y, const Settings& settings) {
    std::string url = settings.urlOf(Service::Elevation);
    for (const auto& [field, number] : {std::pair("{z}", zoom), {"{x}", x}, {"{y}", y}}) {
        if (!containsAny(url, {field}))
            throw InputError("the elevation server's address must hold {z}, {x} and {y}");
        url = replaced(url, field, std::to_string(number));
    }
    const auto checked = [](std::string png) {
        levelsOfTileM(png);
        return png;
    };
    const std::filesystem::path file =
        ask(Service::Elevation, {.url = url, .most_bytes = kMostTileBytes}, checked, settings).file;
    return levelsOfTileM(readBytes(file, kMostTileBytes));
}

std::string geoTiffOf(GDALDataset& mosaic) {
    const geo::MemoryFolder folder;
    const std::string path = folder.pathOf("terrain.tif");
    GDALDatasetUniquePtr(GetGDALDriverManager()->GetDriverByName("GTiff")->CreateCopy(
                             path.c_str(), &mosaic, TRUE, nullptr, nullptr, nullptr))
        .reset();
    vsi_l_offset size = 0;
    const GByte* bytes = VSIGetMemFileBuffer(path.c_str(), &size, FALSE);
    if (bytes == nullptr) throw InputError("the elevation tiles cannot be joined: " + geo::gdalMessage());
    return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

}  // namespace

std::filesystem::path downloadElevation(const GeoBox& box, bool is_by_the_sea, const Settings& settings) {
    const int zoom = zoomAt(box.south_west.latitude_deg);
    const auto [west, south] = tileAt(box.south_west, zoom);
    const auto [east, north] = tileAt(box.north_east, zoom);
    const int columns = east - west + 1;
    const int rows = south - north + 1;

    const geo::ConfinedGdal gdal;
    const GDALDatasetUniquePtr mosaic =
        geo::rasterInMemory(columns * kTilePixels, rows * kTilePixels, 1, GDT_Float32);
    const double tile_m = kEquatorM / std::exp2(zoom);
    std::array<double, 6> to_world{
        west * tile_m - kEquatorM / 2, tile_m / kTilePixels, 0, kEquatorM / 2 - north * tile_m, 0,
        -tile_m / kTilePixels};
    OGRSpatialReference web_mercator;
    web_mercator.importFromEPSG(3857);
    mosaic->SetGeoTransform(to_world.data());
    mosaic->SetSpatialRef(&web_mercator);
    for (int i = 0; i < columns * rows; ++i) {
        if (settings.on_status)
            settings.on_status(fmt::format("downloading the terrain, tile {} of {}", i + 1, columns * rows));
        std::vector<float> levels_m = downloadTileM(zoom, west + i % columns, north + i / columns, settings);
        if (is_by_the_sea)
            std::ranges::replace_if(
                levels_m, [](float level_m) { return level_m < 0; }, 0.0F);
        if (mosaic->GetRasterBand(1)->RasterIO(GF_Write, i % columns * kTilePixels, i / columns * kTilePixels,
                                               kTilePixels, kTilePixels, levels_m.data(), kTilePixels,
                                               kTilePixels, GDT_Float32, 0, 0, nullptr) != CE_None)
            throw InputError("the elevation tiles cannot be joined: " + geo::gdalMessage());
    }
    const std::string bytes = geoTiffOf(*mosaic);
    std::filesystem::path file = cacheFileFor(bytes).replace_extension(".tif");
    saveBytes(file, bytes);
    return file;
}

}  // namespace radiowing::download
