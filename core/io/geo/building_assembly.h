#pragma once

#include "core/io/geo/features.h"

namespace radiowing::geo {

/// Prisms from the projected outlines and parts among `features`. One bad object is skipped, not fatal.
std::vector<Building> assembleBuildings(const std::vector<Feature>& features, double default_height_m,
                                        std::vector<std::string>& report);

}  // namespace radiowing::geo
