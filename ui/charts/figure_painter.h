#pragma once

#include <QColor>
#include <QRectF>

#include "core/figure/figure.h"

class QPainter;

namespace radiowing::ui {

struct FigureStyle {
    QColor paper = Qt::white;
    QColor ink = Qt::black;
    int text_pixels = 11;
};

/// Where the x axis came to lie.
struct PlotFrame {
    QRectF area;
    double x_low = 0;
    double x_high = 1;
};

/// The same drawing serves the window, PNG, PDF and SVG.
PlotFrame paintFigure(QPainter& painter, QSizeF size, const Figure& figure, const FigureStyle& style);

}  // namespace radiowing::ui
