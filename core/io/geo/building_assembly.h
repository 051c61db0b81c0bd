#pragma once

#include "core/io/geo/features.h"
#include "core/io/import_options.h"

namespace radiowing::geo {

/// Prisms from the projected outlines and parts among `features`. One bad object is skipped, not fatal.
std::vector<Building> assembleBuildings(const std::vector<Feature>& features, double default_height_m,
                                        Report& report);

}  // namespace radiowing::geo
