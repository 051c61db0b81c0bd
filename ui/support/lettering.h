#pragma once

// Text that is laid out alike on the screen and in every kind of file.

#include <QFont>
#include <QRectF>
#include <QStringList>

class QPainter;

namespace radiowing::ui {

/// The size of all text in a figure, in the units that it is laid out in.
inline constexpr int kFigureTextUnits = 11;
inline constexpr double kFigureLineUnits = 13.5;

/// The font has no hinting, so that a line has the same length at any scale. An empty family means the
/// program's.
QFont figureFont(const QString& family = {});

/// With a space for each control character, which no font draws and no SVG file may hold.
QString printable(QString text);

double textWidth(const QFont& font, const QString& text);

/// Breaks the text between words. A word that is too long keeps a line of its own.
QStringList wrapText(const QFont& font, const QString& text, double width);

/// Paints one line in the painter's pen, centred vertically on `at`. `side` tells whether the line's left
/// end, middle or right end lies there.
void paintText(QPainter& painter, QPointF at, const QString& words,
               Qt::AlignmentFlag side = Qt::AlignHCenter);

/// Lines of figure text, each centred on `top`, from there down.
void paintTextLines(QPainter& painter, QPointF top, const QStringList& lines);

}  // namespace radiowing::ui
