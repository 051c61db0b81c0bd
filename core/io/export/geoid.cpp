#include "core/io/export/geoid.h"

#include <proj.h>

#include "core/base/error.h"

namespace radiowing {

double geoidHeightM(GeoPoint point) {
    const std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context(proj_context_create(),
                                                                               proj_context_destroy);
    proj_context_set_enable_network(context.get(), 0);
    proj_log_level(context.get(), PJ_LOG_NONE);
    const std::unique_ptr<PJ, decltype(&proj_destroy)> shift(
        proj_create(context.get(), "+proj=vgridshift +grids=egm96_15.gtx +multiplier=1"), proj_destroy);
    const PJ_COORD sea_level =
        proj_coord(toRadians(point.longitude_deg), toRadians(point.latitude_deg), 0, 0);
    const double height_m = shift ? proj_trans(shift.get(), PJ_FWD, sea_level).xyz.z : kInfinity;
    if (std::isfinite(height_m)) return height_m;
    throw InputError(
        "heights above the ellipsoid need PROJ's grid egm96_15.gtx; install the package proj-data");
}

}  // namespace radiowing
