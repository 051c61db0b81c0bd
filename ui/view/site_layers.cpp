#include "ui/view/site_layers.h"

#include <QPainter>
#include <QPainterPath>

#include <utility>

#include "core/base/random.h"
#include "core/geometry/triangulation.h"

namespace radiowing::ui {
namespace {

constexpr std::array<QRgb, kCoverNames.size()> kCoverColours{0xc6dbab, 0x9fc489, 0x9cc8e6, 0xded8cc,
                                                             0x8fc58f};
constexpr std::array<QRgb, kMaterialNames.size()> kWallColours{0xf1ede4, 0xe9b99f, 0xb4d6ea, 0xc9ced4,
                                                               0xd9bd8f, 0xc8b99a, 0xa99f8a};

QPolygonF polygonOf(const std::vector<Vec2>& points) {
    QPolygonF polygon;
    for (const Vec2 point : points) polygon << QPointF(point.x, point.y);
    return polygon;
}

/// So that the bounds fill the picture, with north up.
void useMetres(QPainter& painter, const Box& bounds) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(painter.device()->width() / bounds.size().x, -painter.device()->height() / bounds.size().y);
    painter.translate(-bounds.low.x, -bounds.high.y);
}

void paintTrees(QPainter& painter, const GroundPatch& patch) {
    constexpr double kAreaPerTreeM2 = 22;
    constexpr double kMostTrees = 3000;
    const QPolygonF outline = polygonOf(patch.outline);
    const QRectF box = outline.boundingRect();
    Random random(patch.outline.size());
    for (int i = 0; i < std::min(box.width() * box.height() / kAreaPerTreeM2, kMostTrees); ++i) {
        const QPointF trunk{random.uniform(box.left(), box.right()), random.uniform(box.top(), box.bottom())};
        const double crown_m = random.uniform(1.6, 2.8);
        painter.setBrush(QColor(0x7fae6c).darker(95 + random.below(25)));
        if (outline.containsPoint(trunk, Qt::OddEvenFill)) painter.drawEllipse(trunk, crown_m, crown_m);
    }
}

void paintRoads(QPainter& painter, const std::vector<Road>& roads) {
    constexpr double kFootpathM = 3;
    for (const bool is_kerb : {true, false}) {
        for (const Road& road : roads) {
            const QColor surface(road.width_m <= kFootpathM ? 0xf0ebe0 : 0xb4b7bc);
            painter.setPen(QPen(is_kerb ? QColor(0xf4f2ec) : surface, road.width_m + (is_kerb ? 1.2 : 0),
                                Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
            painter.drawPolyline(polygonOf(road.points));
        }
    }
}

/// Drawn solid on a layer of their own, so that shadows which overlap are no darker.
void paintShadows(QPainter& painter, QSize size, const std::vector<Building>& buildings) {
    QImage layer(size, QImage::Format_ARGB32_Premultiplied);
    layer.fill(Qt::transparent);
    QPainter shade(&layer);
    shade.setTransform(painter.transform());
    shade.setPen(Qt::NoPen);
    shade.setBrush(QColor(0x1c2a44));
    for (const Building& building : buildings) {
        const Vec2 low = kSun.xy() * (-building.shape.min_height_m / kSun.z);
        const Vec2 high = kSun.xy() * (-building.shape.height_m / kSun.z);
        forEachEdge(building.shape, [&](Vec2 a, Vec2 b) {
            shade.drawPolygon(polygonOf({a + low, b + low, b + high, a + high}));
        });
        QPainterPath floor;
        forEachRing(building.shape,
                    [&](const Ring& ring) { floor.addPolygon(polygonOf(ring).translated(low.x, low.y)); });
        shade.drawPath(floor);
    }
    shade.end();
    painter.resetTransform();
    painter.setOpacity(0.17);
    painter.drawImage(0, 0, layer);
}

void addPrism(Mesh& mesh, const Prism& shape, const QColor& wall, const QColor& roof, const QColor& edge) {
    const Prism prism = normalised(shape);
    const double low = prism.min_height_m;
    const double high = prism.height_m;
    for (const auto& [a, b, c] : triangulate(prism)) {
        mesh.addTriangle(atHeight(a, high), atHeight(b, high), atHeight(c, high), roof);
        if (low > 0) mesh.addTriangle(atHeight(c, low), atHeight(b, low), atHeight(a, low), wall);
    }
    forEachEdge(prism, [&](Vec2 a, Vec2 b) {
        mesh.addQuad(atHeight(a, low), atHeight(b, low), atHeight(b, high), atHeight(a, high), wall);
        // Lines stand a little off the faces, or they would flicker in them.
        constexpr double kLiftM = 0.12;
        const Vec2 out = unit(leftOf(a - b)) * kLiftM;
        mesh.addLine(atHeight(a + out, high + kLiftM), atHeight(b + out, high + kLiftM), edge);
    });
}

/// A band of windows on each floor gives the eye a scale.
void addWindows(Mesh& mesh, const Prism& shape, const QColor& colour) {
    constexpr double kFloorM = 4;
    constexpr int kMostFloors = 50;
    const int floors =
        std::min(static_cast<int>((shape.height_m - shape.min_height_m) / kFloorM), kMostFloors);
    forEachEdge(normalised(shape), [&](Vec2 a, Vec2 b) {
        if (distance(a, b) < 2 * kFloorM) return;
        const Vec2 along = unit(b - a);
        const Vec2 from = a + along * 1.5 - leftOf(along) * 0.1;
        const Vec2 to = b - along * 1.5 - leftOf(along) * 0.1;
        for (int floor = 0; floor < floors; ++floor) {
            const double sill_m =
                shape.min_height_m + (shape.height_m - shape.min_height_m) * (floor + 0.35) / floors;
            mesh.addQuad(atHeight(from, sill_m), atHeight(to, sill_m), atHeight(to, sill_m + 1.4),
                         atHeight(from, sill_m + 1.4), colour);
        }
    });
}

}  // namespace

Box siteBounds(const Scenario& scenario) {
    Box bounds = flightVolume(scenario);
    bounds.high.z = std::exchange(bounds.low.z, 0);
    for (const Building& building : scenario.buildings)
        bounds.high.z = std::max(bounds.high.z, building.shape.height_m);
    return bounds;
}

Sheet groundSheet(const Scenario& scenario) {
    constexpr double kLongSidePixels = 1536;
    const Box bounds = siteBounds(scenario);
    const Vec3 size = bounds.size();
    const auto pixels = [&](double side_m) {
        return std::max(1, qRound(side_m / std::max(size.x, size.y) * kLongSidePixels));
    };
    QImage image(pixels(size.x), pixels(size.y), QImage::Format_RGB32);
    image.fill(QColor(0xdfe2d3));

    QPainter painter(&image);
    useMetres(painter, bounds);
    painter.setPen(Qt::NoPen);
    for (const GroundPatch& patch : scenario.ground) {
        painter.setBrush(QColor(kCoverColours[static_cast<std::size_t>(patch.cover)]));
        painter.drawPolygon(polygonOf(patch.outline));
        if (patch.cover == Cover::Trees) paintTrees(painter, patch);
    }
    paintRoads(painter, scenario.roads);
    paintShadows(painter, image.size(), scenario.buildings);
    painter.end();
    return {image, bounds.low, {size.x, 0, 0}, {0, size.y, 0}};
}

QImage planView(const Scenario& scenario) {
    Sheet ground = groundSheet(scenario);
    QPainter painter(&ground.image);
    useMetres(painter, siteBounds(scenario));
    painter.setPen(Qt::NoPen);
    for (const Building& building : scenario.buildings) {
        QPainterPath roof;
        forEachRing(building.shape, [&](const Ring& ring) { roof.addPolygon(polygonOf(ring)); });
        painter.fillPath(roof, QColor(building.height_source == HeightSource::Guessed ? 0xd9b45a : 0x77808c));
    }
    painter.end();
    return ground.image;
}

Mesh buildingMesh(const Scenario& scenario, bool with_windows) {
    // On a whole town the windows would be finer than a pixel.
    constexpr std::size_t kMostBuildingsWithWindows = 150;
    Mesh mesh;
    for (const Building& building : scenario.buildings) {
        const QColor wall(kWallColours[static_cast<std::size_t>(building.material)]);
        const bool guessed = building.height_source == HeightSource::Guessed;
        addPrism(mesh, building.shape, wall, QColor(guessed ? 0xf3dfae : 0xf3f2ef), QColor(0x777c85));
        if (with_windows && !guessed && scenario.buildings.size() <= kMostBuildingsWithWindows)
            addWindows(mesh, building.shape, QColor(0x93a7ba));
    }
    return mesh;
}

Mesh zoneMesh(const Scenario& scenario) {
    Mesh mesh;
    mesh.opacity = 0.3;
    for (int i = 0; i < countOf(scenario.no_fly_zones); ++i)
        addPrism(mesh, shapeAsDrawn(scenario, {ObjectId::Kind::Zone, i}), QColor(0xff4040), QColor(0xff4040),
                 QColor(0x800000));
    return mesh;
}

Prism shapeAsDrawn(const Scenario& scenario, ObjectId object) {
    if (object.kind == ObjectId::Kind::Building) return scenario.buildings[object.index].shape;
    Prism shape = scenario.no_fly_zones[object.index].shape;
    shape.height_m =
        std::min(shape.height_m, std::max(scenario.flight.max_altitude_m, shape.min_height_m) + 1);
    return shape;
}

}  // namespace radiowing::ui
