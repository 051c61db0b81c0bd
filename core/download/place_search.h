#pragma once

#include <vector>

#include "core/download/settings.h"
#include "core/geometry/local_frame.h"

namespace radiowing::download {

/// Larger sites strain the public servers, and are slow to trace.
inline constexpr double kLongestSideM = 3000;
inline constexpr double kShortestSideM = 50;

/// A rectangle on Earth.
struct Place {
    std::string name;
    /// With its street, town and country.
    std::string address;
    GeoPoint centre;
    /// From west to east, and from south to north.
    Vec2 size_m;
};

/// The places of this name, the likeliest first, each with a size that suits it. Coordinates are a place too,
/// and need no network. Throws InputError if there is none.
std::vector<Place> findPlaces(std::string_view text, const Settings& settings);

}  // namespace radiowing::download
