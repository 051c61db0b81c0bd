#include "core/geometry/clipping.h"

#include "core/geometry/geos_session.h"

namespace radiowing {
namespace {

Ring ringOfGeos(const GeosSession& geos, const GEOSGeometry* closed) {
    const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(geos.get(), closed);
    unsigned count = 0;
    GEOSCoordSeq_getSize_r(geos.get(), points, &count);
    Ring ring;
    for (unsigned i = 1; i < count; ++i) {
        Vec2 point;
        GEOSCoordSeq_getXY_r(geos.get(), points, i, &point.x, &point.y);
        ring.push_back(toCentimetre(point));
    }
    return ring;
}

}  // namespace

std::vector<Prism> partsWithin(const Prism& prism, const Box& box) {
    const GeosSession geos;
    const GeosSession::Shape whole = geos.footprintOf(prism);
    const GeosSession::Shape window = geos.footprintOf(
        {.footprint = {box.low.xy(), {box.high.x, box.low.y}, box.high.xy(), {box.low.x, box.high.y}}});
    const GeosSession::Shape within =
        geos.own(whole && window ? GEOSIntersection_r(geos.get(), whole.get(), window.get()) : nullptr);
    std::vector<Prism> parts;
    if (!within) return parts;
    for (int i = 0; i < GEOSGetNumGeometries_r(geos.get(), within.get()); ++i) {
        const GEOSGeometry* polygon = GEOSGetGeometryN_r(geos.get(), within.get(), i);
        if (GEOSGeomTypeId_r(geos.get(), polygon) != GEOS_POLYGON) continue;
        Prism part{.footprint = ringOfGeos(geos, GEOSGetExteriorRing_r(geos.get(), polygon)),
                   .min_height_m = prism.min_height_m,
                   .height_m = prism.height_m};
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos.get(), polygon); ++hole)
            part.holes.push_back(ringOfGeos(geos, GEOSGetInteriorRingN_r(geos.get(), polygon, hole)));
        // Parts with a smaller area are artefacts of clipping and rounding.
        constexpr double kSliverM2 = 1e-3;
        if (std::abs(signedArea(part.footprint)) > kSliverM2) parts.push_back(std::move(part));
    }
    return parts;
}

std::vector<Ring> withoutHoles(const Prism& prism) {
    if (prism.holes.empty()) return {prism.footprint};
    Box strip = boundsOf(prism).grown(1);
    std::vector<double> cuts_m{strip.low.x, strip.high.x};
    for (const Ring& hole : prism.holes)
        cuts_m.push_back(toCentimetre(boundsOf({.footprint = hole}).centre().xy()).x);
    std::ranges::sort(cuts_m);
    std::vector<Ring> outlines;
    for (std::size_t i = 1; i < cuts_m.size(); ++i) {
        if (cuts_m[i] == cuts_m[i - 1]) continue;
        strip.low.x = cuts_m[i - 1];
        strip.high.x = cuts_m[i];
        for (Prism& part : partsWithin(prism, strip)) outlines.push_back(std::move(part.footprint));
    }
    return outlines;
}

}  // namespace radiowing
