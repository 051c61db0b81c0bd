#include "core/geometry/triangulation.h"

#include <geos_c.h>

#include <functional>
#include <memory>

namespace radiowing {
namespace {

GEOSGeometry* makeRing(GEOSContextHandle_t geos, const Ring& ring) {
    const auto corners = static_cast<unsigned>(ring.size());
    GEOSCoordSequence* points = GEOSCoordSeq_create_r(geos, corners + 1, 2);
    for (unsigned i = 0; i <= corners; ++i)
        GEOSCoordSeq_setXY_r(geos, points, i, ring[i % corners].x, ring[i % corners].y);
    return GEOSGeom_createLinearRing_r(geos, points);
}

}  // namespace

std::vector<std::array<Vec2, 3>> triangulate(const Prism& prism) {
    const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> context(GEOS_init_r(),
                                                                                       GEOS_finish_r);
    GEOSContextHandle_t geos = context.get();
    const auto destroy = [geos](GEOSGeometry* geometry) { GEOSGeom_destroy_r(geos, geometry); };
    using Owned = std::unique_ptr<GEOSGeometry, decltype(destroy)>;

    std::vector<GEOSGeometry*> holes;
    holes.reserve(prism.holes.size());
    for (const Ring& hole : prism.holes) holes.push_back(makeRing(geos, hole));
    const Owned polygon(GEOSGeom_createPolygon_r(geos, makeRing(geos, prism.footprint), holes.data(),
                                                 static_cast<unsigned>(holes.size())),
                        destroy);
    const Owned valid(polygon ? GEOSMakeValid_r(geos, polygon.get()) : nullptr, destroy);
    const Owned pieces(valid ? GEOSConstrainedDelaunayTriangulation_r(geos, valid.get()) : nullptr, destroy);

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
