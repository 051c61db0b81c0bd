#pragma once

#include <QImage>
#include <QWidget>
#include <functional>

#include "core/scenario/scenario.h"

namespace radiowing::ui {

/// A site from above, with some routes on it.
class SitePicture : public QWidget {
public:
    /// With `on_crop`, a drag marks the area to keep, and a click clears it.
    explicit SitePicture(std::function<void()> on_crop = {});

    /// Shows the routes of the UGVs from `first_ugv` on.
    void setSite(const Scenario& scenario, int first_ugv = 0);
    std::optional<Area> crop() const;
    void clearCrop();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    void paintRoutes(QPainter& painter) const;
    double pixelsPerM() const;
    Vec2 middle() const;
    Vec2 pointAt(QPointF pixel) const;
    QPointF pixelOf(Vec2 point) const;
    QRectF boxOf(const Area& area) const;

    std::function<void()> on_crop_;
    Area area_;
    QImage picture_;
    std::vector<Ugv> ugvs_;
    Vec2 from_;
    Vec2 to_;
};

}  // namespace radiowing::ui
