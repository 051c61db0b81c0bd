#include "ui/charts/map_painter.h"

#include <QCoreApplication>
#include <QPainter>
#include <QPainterPath>

#include "ui/support/colours.h"

namespace radiowing::ui {
namespace {

struct ShapeLook {
    const char* name;
    QRgb colour;
    /// How much of the colour its fill has; the rest is the paper's.
    double strength;
    Qt::PenStyle outline;
};

/// In the order of MapShape::Kind. They differ in lightness and outline too, for a print in grey.
constexpr std::array<ShapeLook, 5> kShapeLooks{{
    {.name = QT_TRANSLATE_NOOP("Map", "Road"), .colour = 0x70757d, .strength = 0.11, .outline = Qt::NoPen},
    {.name = QT_TRANSLATE_NOOP("Map", "Trees"), .colour = 0x4c9a4c, .strength = 0.15, .outline = Qt::DotLine},
    {.name = QT_TRANSLATE_NOOP("Map", "Building"),
     .colour = 0x70757d,
     .strength = 0.27,
     .outline = Qt::SolidLine},
    {.name = QT_TRANSLATE_NOOP("Map", "No-fly zone"),
     .colour = 0xd02020,
     .strength = 0.16,
     .outline = Qt::DashLine},
    {.name = QT_TRANSLATE_NOOP("Map", "Building of guessed height"),
     .colour = 0xd99a00,
     .strength = 0.38,
     .outline = Qt::SolidLine},
}};

void useLookOf(QPainter& painter, MapShape::Kind kind, const QColor& paper) {
    const ShapeLook& look = kShapeLooks[static_cast<std::size_t>(kind)];
    QColor fill = blend(paper, look.colour, look.strength);
    if (kind == MapShape::Kind::Zone) {
        // What stands within a zone shows through it.
        fill = QColor(look.colour);
        fill.setAlphaF(static_cast<float>(look.strength));
    }
    painter.setBrush(fill);
    painter.setPen(QPen(QColor(look.colour), kind == MapShape::Kind::Zone ? 1 : 0.4, look.outline));
}

QPainterPath outlineOnPage(const MapShape& shape, const QTransform& to_page) {
    QPainterPath path;
    for (const std::vector<Vec2>& line : shape.lines) {
        QPolygonF points;
        for (const Vec2 point : line) points << to_page.map(QPointF(point.x, point.y));
        path.addPolygon(points);
        if (shape.kind != MapShape::Kind::Road) path.closeSubpath();
    }
    if (shape.kind != MapShape::Kind::Road) return path;
    return QPainterPathStroker(QPen(Qt::black, shape.width_m * to_page.m11(), Qt::SolidLine, Qt::SquareCap))
        .createStroke(path);
}

}  // namespace

void paintMapShapes(QPainter& painter, const std::vector<MapShape>& shapes, const QTransform& to_page,
                    const QRectF& frame, const QColor& paper) {
    // Qt 6.4 writes no clipping to an SVG file, so the shapes themselves are cut.
    QPainterPath inside;
    inside.addRect(frame);
    for (const MapShape& shape : shapes) {
        const QPainterPath outline = outlineOnPage(shape, to_page);
        if (!frame.intersects(outline.boundingRect())) continue;
        useLookOf(painter, shape.kind, paper);
        QPainterPath cut = frame.contains(outline.boundingRect()) ? outline : outline.intersected(inside);
        cut.setFillRule(outline.fillRule());
        painter.drawPath(cut);
    }
}

std::vector<ChartKey::Entry> keyOfShapes(const std::vector<MapShape>& shapes, const QColor& paper) {
    std::vector<ChartKey::Entry> entries;
    for (std::size_t index = 0; index < kShapeLooks.size(); ++index) {
        const auto kind = static_cast<MapShape::Kind>(index);
        if (std::ranges::count(shapes, kind, &MapShape::kind) == 0) continue;
        entries.push_back({QCoreApplication::translate("Map", kShapeLooks[index].name),
                           [kind, paper](QPainter& painter, const QRectF& box) {
                               useLookOf(painter, kind, paper);
                               painter.drawRect(box.adjusted(4, 0, -1, 0));
                           }});
    }
    return entries;
}

}  // namespace radiowing::ui
