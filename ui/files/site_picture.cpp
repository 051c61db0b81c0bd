#include "ui/files/site_picture.h"

#include <QMouseEvent>
#include <QPainter>
#include <QPainterPath>

#include "ui/files/background.h"
#include "ui/support/text.h"
#include "ui/view/ground_sheet.h"

namespace radiowing::ui {

SitePicture::SitePicture(std::function<void()> on_crop) : on_crop_(std::move(on_crop)) {
    setObjectName("cropPreview");
    setMinimumSize(440, 360);
    if (on_crop_) setCursor(Qt::CrossCursor);
}

void SitePicture::setSite(const Scenario& scenario, int first_ugv) {
    if (scenario.area != area_) clearCrop();
    area_ = scenario.area;
    QImage picture;
    awaitWork(QObject::tr("Drawing the site…"), Leaving::Forbidden, [&] { picture = planView(scenario); });
    picture_ = picture;
    ugvs_.assign(scenario.ugvs.begin() + first_ugv, scenario.ugvs.end());
    update();
}

std::optional<Area> SitePicture::crop() const {
    // A narrower drag counts as a click, which clears the crop.
    constexpr double kLeastCropPixels = 5;
    if (std::min(std::abs(to_.x - from_.x), std::abs(to_.y - from_.y)) * pixelsPerM() < kLeastCropPixels)
        return std::nullopt;
    return Area{.x_min = std::min(from_.x, to_.x),
                .x_max = std::max(from_.x, to_.x),
                .y_min = std::min(from_.y, to_.y),
                .y_max = std::max(from_.y, to_.y)};
}

void SitePicture::clearCrop() {
    from_ = {};
    to_ = {};
    update();
}

void SitePicture::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHints(QPainter::SmoothPixmapTransform | QPainter::Antialiasing);
    painter.drawImage(boxOf(area_), picture_);
    paintRoutes(painter);
    if (!crop()) return;
    // By the odd-even rule, two nested rectangles fill only what the crop leaves out.
    QPainterPath outside;
    outside.addRect(boxOf(area_));
    outside.addRect(boxOf(*crop()) & boxOf(area_));
    painter.fillPath(outside, QColor(20, 25, 35, 130));
    painter.setPen(QPen(palette().highlight(), 2));
    painter.drawRect(boxOf(*crop()));
}

void SitePicture::paintRoutes(QPainter& painter) const {
    for (int n = 0; n < countOf(ugvs_); ++n) {
        QPolygonF route;
        for (const Vec2 point : ugvs_[n].route) route << pixelOf(point);
        // Steps of the golden angle, about 137°, keep the hues of any number of routes well apart.
        painter.setPen(QPen(QColor::fromHsv((215 + 137 * n) % 360, 230, 170), 2));
        painter.drawPolyline(route);
        painter.drawEllipse(route.front(), 4, 4);
        painter.drawText(route.front() + QPointF(7, -7), toQt(ugvs_[n].name));
    }
}

void SitePicture::mousePressEvent(QMouseEvent* event) {
    from_ = pointAt(event->position());
    to_ = from_;
}

void SitePicture::mouseMoveEvent(QMouseEvent* event) {
    if (!on_crop_) return;
    to_ = pointAt(event->position());
    update();
}

void SitePicture::mouseReleaseEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
    if (on_crop_) on_crop_();
}

double SitePicture::pixelsPerM() const {
    return std::min(width() / (area_.x_max - area_.x_min), height() / (area_.y_max - area_.y_min));
}

Vec2 SitePicture::middle() const {
    return {(area_.x_min + area_.x_max) / 2, (area_.y_min + area_.y_max) / 2};
}

Vec2 SitePicture::pointAt(QPointF pixel) const {
    return middle() + Vec2{pixel.x() - width() / 2.0, height() / 2.0 - pixel.y()} * (1 / pixelsPerM());
}

QPointF SitePicture::pixelOf(Vec2 point) const {
    return QPointF(width(), height()) / 2 +
           QPointF(point.x - middle().x, middle().y - point.y) * pixelsPerM();
}

QRectF SitePicture::boxOf(const Area& area) const {
    return {pixelOf({area.x_min, area.y_max}), pixelOf({area.x_max, area.y_min})};
}

}  // namespace radiowing::ui
