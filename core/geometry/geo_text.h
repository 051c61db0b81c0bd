#pragma once

// Latitude and longitude, as people type and read them.

#include <optional>
#include <string>
#include <string_view>

#include "core/geometry/local_frame.h"

namespace radiowing {

/// Reads "39.0983, -77.1585", "39.0983 N 77.1585 W" or 39°05'54"N 77°09'31"W. Nothing for a text of another
/// shape. Throws InputError for a point that is not on Earth.
std::optional<GeoPoint> parseGeoPoint(std::string_view text);

/// Latitude first, to about a centimetre.
std::string geoText(GeoPoint point);

}  // namespace radiowing
