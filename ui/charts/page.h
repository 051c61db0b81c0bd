#pragma once

// Figures as files, at the size that they will have in print.

#include <QImage>
#include <functional>

#include "core/figure/figure.h"

namespace radiowing::ui {

/// One column of an IEEE journal, and both.
inline constexpr double kColumnMm = 88;
inline constexpr double kTwoColumnsMm = 181;

struct PageOptions {
    static constexpr double kLeastWidthMm = 40;
    static constexpr double kMostWidthMm = 600;
    static constexpr double kLeastTextPt = 5;
    static constexpr double kMostTextPt = 24;
    static constexpr int kMostPixelsASide = 20'000;

    double width_mm = kColumnMm;
    double text_pt = 8;
    /// Empty means the program's own font.
    QString font_family{};
    /// Without one, the page is as high as the figure needs.
    std::optional<double> height_mm{};
    /// The resolution of whatever is not drawn as vectors.
    double dots_per_inch = 600;
    /// If they are given, they take the place of the height and the dots per inch.
    QSize pixels{};
};

/// Anything that can be put on a page. It is laid out in units of which its text is kFigureTextUnits high.
struct Drawing {
    std::function<double(double width, const QFont& font)> natural_height;
    /// The painter has the font. `pixels` is how many a picture of the whole page would have.
    std::function<void(QPainter& painter, QSizeF size, QSize pixels)> paint;
};

/// It keeps a copy of the figure.
Drawing drawingOf(Figure figure);

struct PageSize {
    QSizeF units;
    QSizeF mm;
    QSize pixels;
};
/// Throws InputError, as the functions below do, if the page would have too many pixels, or no room for text.
PageSize pageSizeOf(const Drawing& drawing, const PageOptions& options);

QImage pictureOf(const Drawing& drawing, const PageOptions& options);

/// As PDF, SVG or PNG, by the extension.
void saveDrawing(const Drawing& drawing, const QString& path, const PageOptions& options = {});
/// The same, or its data as CSV.
void saveFigure(const Figure& figure, const QString& path, const PageOptions& options = {});

/// Replaces the date of writing by a fixed one, so that the same drawing gives the same bytes.
QByteArray withoutDates(QByteArray pdf);
/// A finished picture, as PDF or JPEG if the extension says so, and else as PNG.
void saveImage(const QImage& image, const QString& path);

}  // namespace radiowing::ui
