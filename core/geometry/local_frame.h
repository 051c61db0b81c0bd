#pragma once

#include <memory>

#include "core/geometry/vector.h"

struct geod_geodesic;

namespace radiowing {

/// WGS 84.
struct GeoPoint {
    double latitude_deg = 0;
    double longitude_deg = 0;
    bool operator==(const GeoPoint&) const = default;
};

/// Metres east and north of an origin: the azimuthal equidistant projection on the WGS 84 ellipsoid.
class LocalFrame {
public:
    explicit LocalFrame(GeoPoint origin);

    Vec2 toLocal(GeoPoint point) const;
    GeoPoint toGeographic(Vec2 point) const;

private:
    GeoPoint origin_;
    std::shared_ptr<geod_geodesic> ellipsoid_;
};

}  // namespace radiowing
