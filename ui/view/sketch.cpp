#include "ui/view/sketch.h"

#include <QPainter>

namespace radiowing::ui {
namespace {

void paintGrip(QPainter& painter, const Sketch::Grip& grip) {
    using Shape = Sketch::Grip::Shape;
    const QPointF at = grip.centre;
    painter.setPen(QPen(grip.filled ? QColor(Qt::white) : grip.colour, 1.6));
    painter.setBrush(grip.filled ? grip.colour : QColor(Qt::white));
    switch (grip.shape) {
        case Shape::Dot: return painter.drawEllipse(at, grip.filled ? 6 : 4.5, grip.filled ? 6 : 4.5);
        case Shape::Square: return painter.drawRect(QRectF(at - QPointF(4, 4), QSizeF(8, 8)));
        case Shape::Lift:
            return painter.drawPolygon(
                QPolygonF({at + QPointF(0, -6), at + QPointF(6, 4), at + QPointF(-6, 4)}));
        case Shape::Slide:
            return painter.drawPolygon(QPolygonF(
                {at + QPointF(0, -8), at + QPointF(7, 0), at + QPointF(0, 8), at + QPointF(-7, 0)}));
        case Shape::Pin:
            painter.drawPolygon(QPolygonF({at, at + QPointF(-4, -11), at + QPointF(4, -11)}));
            return painter.drawEllipse(at - QPointF(0, 14), 6, 6);
        case Shape::Plus:
            painter.drawEllipse(at, 6, 6);
            painter.drawLine(at - QPointF(3, 0), at + QPointF(3, 0));
            painter.drawLine(at - QPointF(0, 3), at + QPointF(0, 3));
    }
}

}  // namespace

void Sketch::paint(QPainter& painter, const Camera& camera) const {
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(QColor(255, 255, 255, 220), 3.5), QPen(QColor(kSketchColour), 1.6)}) {
        painter.setPen(pen);
        for (const std::vector<Vec3>& line : lines) {
            for (std::size_t i = 1; i < line.size(); ++i) {
                const std::optional<QPointF> from = camera.project(line[i - 1]);
                const std::optional<QPointF> to = camera.project(line[i]);
                if (from && to) painter.drawLine(*from, *to);
            }
        }
    }
    if (band) {
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(*band);
    }
    for (const Grip& grip : grips) paintGrip(painter, grip);
    paintFlags(painter, camera, flags);
    if (!caption.isEmpty()) paintNote(painter, camera, caption_at + QPointF(14, 16), caption);
}

}  // namespace radiowing::ui
