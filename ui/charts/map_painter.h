#pragma once

#include <QTransform>

#include "core/figure/figure.h"
#include "ui/charts/chart_key.h"

namespace radiowing::ui {

/// The site under a plan view, cut off at `frame`. `to_page` takes metres to the painter's units.
void paintMapShapes(QPainter& painter, const std::vector<MapShape>& shapes, const QTransform& to_page,
                    const QRectF& frame, const QColor& paper);

/// One for each kind of shape that there is.
std::vector<ChartKey::Entry> keyOfShapes(const std::vector<MapShape>& shapes, const QColor& paper);

}  // namespace radiowing::ui
