#pragma once

#include "core/geometry/local_frame.h"

namespace radiowing {

/// How far mean sea level lies above the WGS 84 ellipsoid, by EGM96. Throws InputError if PROJ lacks that
/// grid.
double geoidHeightM(GeoPoint point);

}  // namespace radiowing
