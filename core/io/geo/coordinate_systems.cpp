#include "core/io/geo/coordinate_systems.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/text/text_table.h"

namespace radiowing::geo {

OGRSpatialReference namedSystem(const std::string& crs) {
    OGRSpatialReference system;
    const std::string name = parseNumber(crs) ? "EPSG:" + crs : crs;
    if (system.SetFromUserInput(name.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
        OGRERR_NONE)
        throw InputError(
            fmt::format("unknown coordinate system '{}'; give one such as EPSG:32633", excerpt(crs)));
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

Transformation toWgs84(const OGRSpatialReference& system) {
    const OGRSpatialReference wgs84 = namedSystem("EPSG:4326");
    Transformation transformation(OGRCreateCoordinateTransformation(&system, &wgs84));
    if (!transformation)
        throw InputError("its coordinate system cannot be turned into WGS 84: " + gdalMessage());
    return transformation;
}

Transformation fromWgs84(const OGRSpatialReference& system) {
    Transformation transformation(toWgs84(system)->GetInverse());
    if (!transformation)
        throw InputError("its coordinate system cannot be reached from WGS 84: " + gdalMessage());
    return transformation;
}

}  // namespace radiowing::geo
