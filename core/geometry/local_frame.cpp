#include "core/geometry/local_frame.h"

#include <geodesic.h>

namespace radiowing {

LocalFrame::LocalFrame(GeoPoint origin) : origin_(origin), ellipsoid_(std::make_shared<geod_geodesic>()) {
    constexpr double kEquatorRadiusM = 6378137;
    constexpr double kFlattening = 1 / 298.257223563;
    geod_init(ellipsoid_.get(), kEquatorRadiusM, kFlattening);
}

Vec2 LocalFrame::toLocal(GeoPoint point) const {
    double range_m = 0;
    double azimuth_deg = 0;
    geod_inverse(ellipsoid_.get(), origin_.latitude_deg, origin_.longitude_deg, point.latitude_deg,
                 point.longitude_deg, &range_m, &azimuth_deg, nullptr);
    return heading(toRadians(90 - azimuth_deg)) * range_m;
}

GeoPoint LocalFrame::toGeographic(Vec2 point) const {
    GeoPoint geo;
    geod_direct(ellipsoid_.get(), origin_.latitude_deg, origin_.longitude_deg,
                toDegrees(std::atan2(point.x, point.y)), norm(point), &geo.latitude_deg, &geo.longitude_deg,
                nullptr);
    return geo;
}

}  // namespace radiowing
