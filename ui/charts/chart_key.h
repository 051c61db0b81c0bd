#pragma once

#include <QRectF>
#include <QStringList>
#include <functional>
#include <vector>

class QColor;
class QFont;
class QPainter;

namespace radiowing::ui {

/// What the marks of a figure mean: samples with their names, in as many rows as it takes.
class ChartKey {
public:
    struct Entry {
        QString name;
        /// Draws its sample in the box.
        std::function<void(QPainter&, const QRectF&)> paint_sample;
        double sample_width = 21;
    };

    /// Entries beyond `most_rows` are left out, and an ellipsis says so. The notes follow as plain lines.
    ChartKey(std::vector<Entry> entries, const QStringList& notes, const QFont& font, double width,
             int most_rows = INT_MAX);

    double height() const;
    void paint(QPainter& painter, QPointF corner, const QColor& ink) const;

private:
    std::vector<Entry> entries_;
    /// The top left corner of each entry.
    std::vector<QPointF> places_;
    int rows_ = 0;
    QStringList note_lines_;
};

}  // namespace radiowing::ui
