#include "ui/view/overlay.h"

#include <QCoreApplication>
#include <QPainter>

#include "ui/support/ticks.h"

namespace radiowing::ui {
namespace {

constexpr double kMargin = 10;
constexpr QRgb kInk = 0x232a35;

QRectF boxAround(const QPainter& painter, const QString& text) {
    return {QPointF(), QFontMetricsF(painter.font()).size(0, text) + QSizeF(10, 4)};
}

void paintCard(QPainter& painter, const QRectF& box, const QColor& fill = QColor(255, 255, 255, 215)) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(fill);
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(QColor(kInk));
}

/// A vehicle's tag steps up out of the way of those before it; a building's is left out instead.
void paintLabels(QPainter& painter, const Camera& camera, const Overlay& overlay) {
    std::vector<QRectF> taken;
    for (const auto* labels : {&overlay.vehicles, &overlay.buildings}) {
        const bool is_vehicle = labels == &overlay.vehicles;
        for (const Overlay::Label& label : *labels) {
            const std::optional<QPointF> anchor = camera.project(label.position);
            if (!anchor) continue;
            const QString text =
                painter.fontMetrics().elidedText(label.text.simplified(), Qt::ElideRight, 150);
            QRectF box = boxAround(painter, text);
            box.moveCenter(*anchor - QPointF(0, is_vehicle ? 24 : 0));
            const auto collides = [&] {
                return std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); });
            };
            while (is_vehicle && collides()) box.translate(0, -4);
            if (collides()) continue;
            taken.push_back(box);
            paintCard(painter, box, is_vehicle ? label.colour : QColor(255, 255, 255, 165));
            painter.setPen(is_vehicle ? QColor(Qt::white) : label.colour);
            painter.drawText(box, Qt::AlignCenter, text);
        }
    }
}

void paintColourBar(QPainter& painter, QSizeF viewport, const ColourScale& scale, const QString& caption) {
    const double line = painter.fontMetrics().height();
    const double width = std::max(260.0, boxAround(painter, caption).width() + 20);
    const QRectF card(kMargin, viewport.height() - kMargin - 2 * line - 26, width, 2 * line + 26);
    paintCard(painter, card);
    painter.drawText(card.adjusted(0, 4, 0, 0), Qt::AlignHCenter | Qt::AlignTop, caption);

    const double least = std::min(scale.worst, scale.best);
    const double span = std::abs(scale.best - scale.worst);
    const QRectF bar(card.left() + 18, card.top() + line + 8, width - 36, 11);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    constexpr int kStops = 16;
    for (int i = 0; i <= kStops; ++i)
        gradient.setColorAt(double(i) / kStops, scale.colourOf(least + span * i / kStops));
    painter.fillRect(bar, gradient);
    const double step = roundStep(span / 7);
    for (int tick = 0; tick * step <= span; ++tick) {
        const double x = bar.left() + bar.width() * tick * step / span;
        painter.drawLine(QPointF(x, bar.bottom()), QPointF(x, bar.bottom() + 3));
        painter.drawText(QRectF(x - 20, bar.bottom() + 3, 40, line), Qt::AlignCenter,
                         QString::number(least + tick * step));
    }
}

void paintCompass(QPainter& painter, const Camera& camera) {
    constexpr double kRadius = 23;
    const QPointF centre(camera.viewport.width() - kMargin - kRadius, kMargin + kRadius);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(255, 255, 255, 215));
    painter.drawEllipse(centre, kRadius, kRadius);
    const Vec2 towards = unit(Vec2{camera.right().y, -camera.up().y});
    const QPointF north(towards.x, towards.y);
    const QPointF side(-north.y(), north.x());
    painter.setBrush(QColor(kInk));
    painter.drawPolygon(QPolygonF({centre + north * 6, centre - north * 16 + side * 6, centre - north * 11,
                                   centre - north * 16 - side * 6}));
    painter.setPen(QColor(kInk));
    painter.drawText(QRectF(centre + north * 14 - QPointF(10, 10), QSizeF(20, 20)), Qt::AlignCenter,
                     QCoreApplication::translate("Overlay", "N"));
}

/// A round length, true at the middle of the view.
void paintScale(QPainter& painter, const Camera& camera, QPointF corner) {
    const double length_m = roundStep(55 * camera.metresPerPixel());
    QRectF box(0, 0, length_m / camera.metresPerPixel() + 16, painter.fontMetrics().height() + 10);
    box.moveBottomRight(corner);
    paintCard(painter, box);
    painter.drawText(box.adjusted(0, 1, 0, 0), Qt::AlignHCenter | Qt::AlignTop,
                     QString("%1 m").arg(length_m));
    painter.fillRect(QRectF(box.left() + 8, box.bottom() - 7, box.width() - 16, 2), QColor(kInk));
}

}  // namespace

void paintNote(QPainter& painter, const Camera& camera, QPointF corner, const QString& text) {
    QRectF box = boxAround(painter, text).translated(corner);
    box.moveRight(std::min(box.right(), camera.viewport.width() - 2));
    box.moveBottom(std::min(box.bottom(), camera.viewport.height() - 2));
    paintCard(painter, box, QColor(255, 255, 255, 235));
    painter.drawText(box.adjusted(5, 0, 0, 0), Qt::AlignLeft | Qt::AlignVCenter, text);
}

void paintFlags(QPainter& painter, const Camera& camera, const std::vector<Overlay::Flag>& flags) {
    constexpr int kMostFlags = 200;
    std::vector<QRectF> taken;
    for (int i = 0; i < std::min(countOf(flags), kMostFlags); ++i) {
        const std::optional<QPointF> at = camera.project(flags[i].position);
        if (!at) continue;
        const QColor colour(flags[i].is_error ? kErrorColour : 0xf59f00);
        painter.setBrush(Qt::NoBrush);
        for (const QPen& pen : {QPen(Qt::white, 4.5), QPen(colour, 2.5)}) {
            painter.setPen(pen);
            painter.drawEllipse(*at, 8, 8);
        }
        if (flags[i].text.isEmpty()) continue;
        const QString text = painter.fontMetrics().elidedText(flags[i].text, Qt::ElideRight, 330);
        QRectF box = boxAround(painter, text).translated(*at + QPointF(10, 9));
        box.moveRight(std::min(box.right(), camera.viewport.width() - 2));
        if (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); })) continue;
        taken.push_back(box);
        paintCard(painter, box, colour);
        if (flags[i].is_error) painter.setPen(Qt::white);
        painter.drawText(box, Qt::AlignCenter, text);
    }
}

double Overlay::paintCredit(QPainter& painter, const Camera& camera) const {
    if (credit.isEmpty()) return 0;
    QRectF box = boxAround(painter, credit);
    box.moveBottomRight({camera.viewport.width() - kMargin, camera.viewport.height() - kMargin});
    paintCard(painter, box);
    painter.drawText(box, Qt::AlignCenter, credit);
    return box.height() + 4;
}

void Overlay::paint(QPainter& painter, const Camera& camera) const {
    painter.setRenderHint(QPainter::Antialiasing);
    QPointF note_at(kMargin, kMargin);
    if (!headline.isEmpty()) {
        const QRectF box = boxAround(painter, headline).adjusted(0, 0, 6, 4).translated(kMargin, kMargin);
        paintCard(painter, box);
        painter.drawText(box, Qt::AlignCenter, headline);
        note_at.setY(box.bottom() + 4);
    }
    QFont small = painter.font();
    small.setPointSizeF(small.pointSizeF() * 0.88);
    painter.setFont(small);
    paintLabels(painter, camera, *this);
    paintFlags(painter, camera, flags);
    if (scale) paintColourBar(painter, camera.viewport, *scale, scale_caption);
    paintCompass(painter, camera);
    paintScale(painter, camera,
               {camera.viewport.width() - kMargin,
                camera.viewport.height() - kMargin - paintCredit(painter, camera)});
    QStringList notes;
    if (has_guessed_heights)
        notes << QCoreApplication::translate("Overlay", "Yellow roofs have a guessed height");
    if (has_damaged_picture)
        notes << QCoreApplication::translate("Overlay",
                                             "The ground picture is damaged, or too large to show");
    if (!survey_note.isEmpty()) notes << survey_note;
    if (!flown_note.isEmpty()) notes << flown_note;
    if (!notes.isEmpty()) paintNote(painter, camera, note_at, notes.join('\n'));
}

}  // namespace radiowing::ui
