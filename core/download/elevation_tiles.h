#pragma once

#include <filesystem>

#include "core/download/settings.h"
#include "core/geometry/local_frame.h"

namespace radiowing::download {

inline constexpr const char* kElevationCredit = "terrain: Mapzen, USGS, NOAA and others";

struct GeoBox {
    GeoPoint south_west;
    GeoPoint north_east;
};

/// A GeoTIFF in the cache, joined from the "Terrarium" tiles that cover the box. The tiles give the sea's
/// bed, so by the sea all that is below its level is raised to that. Throws InputError.
std::filesystem::path downloadElevation(const GeoBox& box, bool is_by_the_sea, const Settings& settings);

}  // namespace radiowing::download
