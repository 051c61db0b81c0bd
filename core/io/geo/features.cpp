#include "core/io/geo/features.h"

#include <ogr_api.h>

#include "core/geometry/polyline.h"

namespace radiowing::geo {
namespace {

Geometry orEmpty(OGRGeometry* geometry) {
    return geometry != nullptr ? Geometry(geometry) : std::make_unique<OGRGeometryCollection>();
}

Geometry closedUp(const OGRLineString& line) {
    OGRLinearRing ring;
    ring.addSubLineString(&line);
    ring.closeRings();
    auto polygon = std::make_unique<OGRPolygon>();
    polygon->addRing(&ring);
    return polygon;
}

std::vector<Vec2> pointsOf(const OGRSimpleCurve& curve) {
    std::vector<Vec2> points;
    for (int i = 0; i < curve.getNumPoints(); ++i) {
        const Vec2 point = toCentimetre({curve.getX(i), curve.getY(i)});
        if (points.empty() || points.back() != point) points.push_back(point);
    }
    return points;
}

/// Such strips are left between an outline and parts that were drawn to match it.
bool isSliver(const Ring& ring) {
    constexpr double kLeastMeanWidthM = 0.1;
    return ring.size() < 4 || 2 * std::abs(signedArea(ring)) < kLeastMeanWidthM * polylineLength<Vec2>(ring);
}

class Projector : public OGRDefaultGeometryVisitor {
public:
    explicit Projector(const LocalFrame& frame) : frame_(frame) {}
    using OGRDefaultGeometryVisitor::visit;
    void visit(OGRPoint* point) override {
        const Vec2 local = frame_.toLocal({point->getY(), point->getX()});
        point->setX(local.x);
        point->setY(local.y);
    }

private:
    const LocalFrame& frame_;
};

struct Collector : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint*) override {}
    void visit(const OGRLineString* line) override {
        if (std::vector<Vec2> points = pointsOf(*line); points.size() > 1) lines.push_back(std::move(points));
    }
    void visit(const OGRPolygon* polygon) override {
        if (polygon->IsEmpty() != 0) return;
        Prism prism{pointsOf(*polygon->getExteriorRing())};
        if (isSliver(prism.footprint)) return;
        for (int i = 0; i < polygon->getNumInteriorRings(); ++i)
            prism.holes.push_back(pointsOf(*polygon->getInteriorRing(i)));
        std::erase_if(prism.holes, isSliver);
        footprints.push_back(normalised(std::move(prism)));
    }

    std::vector<std::vector<Vec2>> lines;
    std::vector<Prism> footprints;
};

}  // namespace

void project(OGRGeometry& geometry, const LocalFrame& frame) {
    Projector projector(frame);
    geometry.accept(&projector);
    geometry.assignSpatialReference(nullptr);
}

Geometry repaired(const OGRGeometry& geometry) {
    Geometry closed(geometry.clone());
    closed->closeRings();
    if (wkbFlatten(geometry.getGeometryType()) == wkbLineString) closed = closedUp(*geometry.toLineString());
    return orEmpty(closed->MakeValid());
}

Geometry clipped(const OGRGeometry& geometry, const OGRGeometry& window) {
    return orEmpty(geometry.Intersection(&window));
}

Geometry rectangle(const Area& area) {
    return polygonOf({{area.x_min, area.y_min},
                      {area.x_max, area.y_min},
                      {area.x_max, area.y_max},
                      {area.x_min, area.y_max}});
}

Geometry polygonOf(const Ring& outline) {
    return closedUp(*lineOf(outline)->toLineString());
}

Geometry lineOf(const std::vector<Vec2>& points) {
    auto line = std::make_unique<OGRLineString>();
    for (const Vec2 point : points) line->addPoint(point.x, point.y);
    return line;
}

double areaOf(const OGRGeometry& geometry) {
    return geometry.getDimension() < 2
               ? 0
               : OGR_G_Area(OGRGeometry::ToHandle(const_cast<OGRGeometry*>(&geometry)));
}

std::vector<Prism> footprintsOf(const OGRGeometry& geometry) {
    Collector collector;
    geometry.accept(&collector);
    return std::move(collector.footprints);
}

std::vector<std::vector<Vec2>> linesOf(const OGRGeometry& geometry) {
    Collector collector;
    geometry.accept(&collector);
    return std::move(collector.lines);
}

}  // namespace radiowing::geo
