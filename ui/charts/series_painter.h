#pragma once

// The marks that stand for data. Series differ by marker, dashes and fill as well as by colour, so that a
// chart can be read in grey.

#include <QColor>
#include <QTransform>

#include "core/figure/figure.h"

class QPainter;

namespace radiowing::ui {

/// `to_page` takes the data's units to the painter's.
void paintSeries(QPainter& painter, const Series& series, const QTransform& to_page, const QColor& paper);

/// Its confidence intervals: a bar at each of a few points, or else a band. They lie under all series.
void paintIntervals(QPainter& painter, const Series& series, const QTransform& to_page, const QColor& paper);

/// For the key.
void paintSample(QPainter& painter, const Series& series, const QRectF& box, const QColor& paper);

}  // namespace radiowing::ui
