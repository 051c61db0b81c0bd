#pragma once

#include "core/io/geo/features.h"

namespace radiowing::geo {

bool isCoastline(const Tags& tags);

/// The sea within `area`, as outlines without holes. OpenStreetMap draws only the coastline, with the sea on
/// its right. Where a gap in it joins sea and land, neither is returned.
std::vector<Ring> seaOutlines(const std::vector<Feature>& features, const Area& area);

}  // namespace radiowing::geo
