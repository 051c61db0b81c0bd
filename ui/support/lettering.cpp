#include "ui/support/lettering.h"

#include <QPaintEngine>
#include <QPainter>
#include <QPainterPath>
#include <QRegularExpression>

namespace radiowing::ui {

QFont figureFont(const QString& family) {
    QFont font;
    if (!family.isEmpty()) font.setFamily(family);
    font.setPixelSize(kFigureTextUnits);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

QString printable(QString text) {
    for (QChar& letter : text) {
        if (letter.category() == QChar::Other_Control || letter.isNonCharacter()) letter = ' ';
    }
    return text;
}

double textWidth(const QFont& font, const QString& text) {
    return QFontMetricsF(font).horizontalAdvance(printable(text));
}

QStringList wrapText(const QFont& font, const QString& text, double width) {
    QStringList lines;
    // Greedy line breaking, at any space but one between a digit and the unit "m".
    static const QRegularExpression between_words(R"((?<!\d) | (?!m\b))");
    for (const QString& word : text.simplified().split(between_words, Qt::SkipEmptyParts)) {
        if (!lines.isEmpty() && textWidth(font, lines.back() + ' ' + word) <= width) {
            lines.back() += ' ' + word;
        } else {
            lines << word;
        }
    }
    return lines;
}

void paintText(QPainter& painter, QPointF at, const QString& words, Qt::AlignmentFlag side) {
    const QString text = printable(words);
    const QFontMetricsF metrics(painter.font());
    QPointF start = at + QPointF(0, (metrics.ascent() - metrics.descent()) / 2);
    if (side == Qt::AlignHCenter) start.rx() -= metrics.horizontalAdvance(text) / 2;
    if (side == Qt::AlignRight) start.rx() -= metrics.horizontalAdvance(text);
    if (painter.paintEngine()->type() != QPaintEngine::SVG) return painter.drawText(start, text);

    // Few programs read a font from an SVG file, so the text is converted to outlines: each glyph becomes a
    // filled path, which looks the same everywhere. The nonzero winding rule keeps overlapping strokes
    // filled. The same text is then written in a transparent pen, so that it can still be searched.
    const QPen pen = painter.pen();
    QPainterPath outlines;
    outlines.setFillRule(Qt::WindingFill);
    outlines.addText(start, painter.font(), text);
    painter.fillPath(outlines, pen.color());
    painter.setPen(QColor(Qt::transparent));
    painter.drawText(start, text);
    painter.setPen(pen);
}

void paintTextLines(QPainter& painter, QPointF top, const QStringList& lines) {
    for (int line = 0; line < lines.size(); ++line)
        paintText(painter, top + QPointF(0, (line + 0.5) * kFigureLineUnits), lines[line]);
}

}  // namespace radiowing::ui
