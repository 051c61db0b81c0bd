#pragma once

#include <QImage>

#include "core/figure/figure.h"

namespace radiowing::ui {

/// A column of an IEEE journal.
inline constexpr double kColumnMm = 88;

/// As PDF, SVG or PNG, or its data as CSV, by the extension. Text is 8 points high at `width_mm`. `pixels`
/// sets the shape and a PNG's size; without it a PNG has 600 dots an inch. Throws InputError.
void saveFigure(const Figure& figure, const QString& path, double width_mm = kColumnMm, QSize pixels = {});

/// A picture as a one-page PDF.
void savePictureAsPdf(const QImage& image, const QString& path, double width_mm = kColumnMm);

}  // namespace radiowing::ui
