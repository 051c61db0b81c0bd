#include "ui/charts/chart_key.h"

#include <QPainter>

#include "ui/support/lettering.h"

namespace radiowing::ui {
namespace {

constexpr double kAfterSample = 3;
constexpr double kBetweenEntries = 8;

}  // namespace

ChartKey::ChartKey(std::vector<Entry> entries, const QStringList& notes, const QFont& font, double width,
                   int most_rows) {
    double x = 0;
    for (Entry& entry : entries) {
        entry.name = QFontMetricsF(font).elidedText(entry.name.simplified(), Qt::ElideRight,
                                                    width - entry.sample_width - kAfterSample);
        const double entry_width = entry.sample_width + kAfterSample + textWidth(font, entry.name);
        if (rows_ == 0 || x + entry_width > width) {
            if (rows_ == most_rows) {
                entries_.back() = {"…", [](QPainter&, const QRectF&) {}};
                break;
            }
            ++rows_;
            x = 0;
        }
        places_.emplace_back(x, (rows_ - 1) * kFigureLineUnits);
        entries_.push_back(std::move(entry));
        x += entry_width + kBetweenEntries;
    }
    for (const QString& note : notes) note_lines_ << wrapText(font, note, width);
}

double ChartKey::height() const {
    return static_cast<double>(rows_ + note_lines_.size()) * kFigureLineUnits;
}

void ChartKey::paint(QPainter& painter, QPointF corner, const QColor& ink) const {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const QRectF sample(corner + places_[i], QSizeF(entries_[i].sample_width, kFigureLineUnits));
        painter.save();
        entries_[i].paint_sample(painter, sample.adjusted(0, 2.5, 0, -2.5));
        painter.restore();
        painter.setPen(ink);
        paintText(painter, {sample.right() + kAfterSample, sample.center().y()}, entries_[i].name,
                  Qt::AlignLeft);
    }
    painter.setPen(ink);
    for (int line = 0; line < note_lines_.size(); ++line)
        paintText(painter, corner + QPointF(0, (rows_ + line + 0.5) * kFigureLineUnits), note_lines_[line],
                  Qt::AlignLeft);
}

}  // namespace radiowing::ui
