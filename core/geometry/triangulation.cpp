#include "core/geometry/triangulation.h"

#include "core/geometry/geos_session.h"

namespace radiowing {

std::vector<std::array<Vec2, 3>> triangulate(const Prism& prism) {
    const GeosSession session;
    GEOSContextHandle_t geos = session.get();
    const GeosSession::Shape footprint = session.footprintOf(prism);
    const GeosSession::Shape pieces =
        session.own(footprint ? GEOSConstrainedDelaunayTriangulation_r(geos, footprint.get()) : nullptr);

    std::vector<std::array<Vec2, 3>> triangles(pieces ? GEOSGetNumGeometries_r(geos, pieces.get()) : 0);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const GEOSGeometry* piece = GEOSGetGeometryN_r(geos, pieces.get(), static_cast<int>(i));
        const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(geos, GEOSGetExteriorRing_r(geos, piece));
        std::array<Vec2, 3>& triangle = triangles[i];
        for (unsigned k = 0; k < 3; ++k)
            GEOSCoordSeq_getXY_r(geos, points, k, &triangle[k].x, &triangle[k].y);
        if (cross(triangle[1] - triangle[0], triangle[2] - triangle[0]) < 0)
            std::swap(triangle[1], triangle[2]);
    }
    return triangles;
}

std::vector<std::array<Vec3, 3>> surfaceOf(const Prism& prism) {
    const Prism solid = normalised(prism);
    const auto low = [&](Vec2 point) { return atHeight(point, solid.min_height_m); };
    const auto high = [&](Vec2 point) { return atHeight(point, solid.height_m); };
    std::vector<std::array<Vec3, 3>> surface;
    for (const auto& [a, b, c] : triangulate(solid)) {
        surface.push_back({high(a), high(b), high(c)});
        if (solid.min_height_m > 0) surface.push_back({low(c), low(b), low(a)});
    }
    if (solid.height_m == solid.min_height_m) return surface;
    forEachEdge(solid, [&](Vec2 a, Vec2 b) {
        surface.insert(surface.end(), {{low(a), low(b), high(b)}, {low(a), high(b), high(a)}});
    });
    return surface;
}

}  // namespace radiowing
