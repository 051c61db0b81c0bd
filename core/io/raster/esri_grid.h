#pragma once

#include <string>

namespace radiowing::raster {

/// The text of an ESRI ASCII grid, made safe for GDAL, which reads any word as a level of 0 and ignores
/// values that are too many. Words for a missing value become a level that counts as a void. Throws
/// InputError for any other word, and if the values do not fill the grid exactly.
std::string checkedEsriGrid(std::string_view text);

}  // namespace radiowing::raster
