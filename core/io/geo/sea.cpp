// OpenStreetMap has no polygon for the sea. It has only the coastline, which is directed so that the sea is
// on its right (the convention of the tag natural=coastline).
//
// The coastline and the edge of the area are polygonised: GEOS finds the pieces that those lines enclose. A
// vote of our own then decides which pieces are sea. Each segment of coast puts a "wet" point on its right
// and a "dry" point on its left, and a piece is sea if nearly all the points in it are wet.

#include "core/io/geo/sea.h"
#include "core/geometry/clipping.h"

namespace radiowing::geo {
namespace {

/// A point just to the right of each stretch of coast, and one just to its left.
struct Shores {
    std::vector<Vec2> wet;
    std::vector<Vec2> dry;
};

Shores shoresOf(const std::vector<Feature>& features, const Area& area) {
    // This must exceed the rounding of outlines to centimetres, and be less than the width of a pier.
    constexpr double kOffsetM = 0.1;
    const Geometry window = rectangle(area);
    Shores shores;
    for (const Feature& feature : features) {
        if (!isCoastline(feature.tags)) continue;
        for (const std::vector<Vec2>& line : linesOf(*feature.geometry)) {
            for (int i = 1; i < countOf(line); ++i) {
                // Clipping may turn a line round, so the direction is taken from the whole stretch.
                const Vec2 ahead = unit(line[i] - line[i - 1]);
                const Vec2 right = Vec2{ahead.y, -ahead.x} * kOffsetM;
                for (const auto& piece : linesOf(*clipped(*lineOf({line[i - 1], line[i]}), *window))) {
                    const Vec2 middle = (piece.front() + piece.back()) * 0.5;
                    shores.wet.push_back(middle + right);
                    shores.dry.push_back(middle - right);
                }
            }
        }
    }
    return shores;
}

/// The pieces that the coastline cuts the area into, and any closed ones beyond it.
Geometry piecesBetweenCoasts(const std::vector<Feature>& features, const Area& area) {
    OGRMultiLineString coasts;
    for (const Feature& feature : features) {
        if (!isCoastline(feature.tags)) continue;
        for (const std::vector<Vec2>& line : linesOf(*feature.geometry))
            coasts.addGeometry(lineOf(line).get());
    }
    const Geometry edge(rectangle(area)->Boundary());
    const Geometry joined(edge ? edge->Union(&coasts) : nullptr);
    return Geometry(joined ? joined->Polygonize() : nullptr);
}

}  // namespace

bool isCoastline(const Tags& tags) {
    return tagOf(tags, "natural") == "coastline";
}

std::vector<Ring> seaOutlines(const std::vector<Feature>& features, const Area& area) {
    // A few dry points are allowed, since a point beside a very narrow pier lands on its other side. A lower
    // ratio risks painting the land as sea where the coastline has a gap.
    constexpr int kLeastWetForEachDry = 10;
    const Shores shores = shoresOf(features, area);
    const Geometry pieces = shores.wet.empty() ? nullptr : piecesBetweenCoasts(features, area);
    std::vector<Ring> outlines;
    if (!pieces || OGR_GT_IsSubClassOf(pieces->getGeometryType(), wkbGeometryCollection) == 0)
        return outlines;
    for (const OGRGeometry* piece : *pieces->toGeometryCollection()) {
        for (const Prism& shape : footprintsOf(*piece)) {
            const Box bounds = boundsOf(shape);
            const auto isWithin = [&](Vec2 point) {
                return point.x >= bounds.low.x && point.x <= bounds.high.x && covers(shape, point);
            };
            if (std::ranges::count_if(shores.wet, isWithin) <=
                kLeastWetForEachDry * std::ranges::count_if(shores.dry, isWithin))
                continue;
            for (const Prism& sea : footprintsOf(*clipped(*piece, *rectangle(area))))
                std::ranges::move(withoutHoles(sea), std::back_inserter(outlines));
        }
    }
    return outlines;
}

}  // namespace radiowing::geo
