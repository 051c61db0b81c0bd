#include "ui/view/map_legend.h"

#include <QCoreApplication>
#include <QPainter>

#include "ui/support/lettering.h"
#include "ui/support/ticks.h"

namespace radiowing::ui {
namespace {

constexpr double kBesideScaleBar = 7;

double scaleBarLengthM(const Camera& camera) {
    constexpr double kLeastPixels = 40;
    return roundStep(kLeastPixels * camera.metresPerPixel());
}

}  // namespace

void paintCard(QPainter& painter, const QRectF& box, const QColor& fill) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(fill);
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(QColor(kLegendInk));
}

QRectF coloursWithin(const QRectF& box, const QFont& font) {
    const double half_number = textWidth(font, "888") / 2;
    return box.adjusted(half_number, 0, -half_number, -QFontMetricsF(font).height() - 2);
}

void paintColourBar(QPainter& painter, const QRectF& box, const ColourScale& scale) {
    const QRectF bar = coloursWithin(box, painter.font());
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    constexpr int kStops = 16;
    for (int stop = 0; stop <= kStops; ++stop)
        gradient.setColorAt(1.0 * stop / kStops,
                            scale.colourOf(mix(scale.low(), scale.high(), 1.0 * stop / kStops)));
    painter.setBrush(gradient);
    painter.setPen(QPen(QColor(kLegendInk), 0.6));
    painter.drawRect(bar);
    double free_from = box.left() - 3;
    for (const Tick& tick : roundTicks(scale.low(), scale.high(), scale.step())) {
        const double x =
            mix(bar.left(), bar.right(), (tick.value - scale.low()) / (scale.high() - scale.low()));
        painter.drawLine(QLineF(x, bar.bottom(), x, bar.bottom() + 2));
        const double half_width = textWidth(painter.font(), tick.text) / 2 + 1;
        if (x - half_width < free_from) continue;
        paintText(painter, {x, (bar.bottom() + 2 + box.bottom()) / 2}, tick.text);
        free_from = x + half_width;
    }
}

void paintCompass(QPainter& painter, const Camera& camera, const QRectF& box) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(kCardColour);
    painter.drawEllipse(box);
    const Vec2 towards = unit(Vec2{camera.right().y, -camera.up().y}) * (box.width() / 2);
    const QPointF north(towards.x, towards.y);
    const QPointF side(-north.y(), north.x());
    const QPointF centre = box.center();
    painter.setBrush(QColor(kLegendInk));
    painter.drawPolygon(QPolygonF({centre + north * 0.2, centre - north * 0.72 + side * 0.26,
                                   centre - north * 0.5, centre - north * 0.72 - side * 0.26}));
    painter.setPen(QColor(kLegendInk));
    paintText(painter, centre + north * 0.58, QCoreApplication::translate("Overlay", "N"));
}

QRectF scaleBarBox(const Camera& camera, const QFont& font, QPointF corner) {
    QRectF box(0, 0, scaleBarLengthM(camera) / camera.metresPerPixel() + 2 * kBesideScaleBar,
               QFontMetricsF(font).height() + 8);
    box.moveBottomRight(corner);
    return box;
}

void paintScaleBar(QPainter& painter, const Camera& camera, const QRectF& box) {
    paintCard(painter, box);
    paintText(painter, box.center() - QPointF(0, 3), QString("%1 m").arg(scaleBarLengthM(camera)));
    painter.fillRect(box.adjusted(kBesideScaleBar, box.height() - 6, -kBesideScaleBar, -4),
                     QColor(kLegendInk));
}

}  // namespace radiowing::ui
