#include "ui/charts/figure_painter.h"

#include <QAreaSeries>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QPainter>
#include <QScatterSeries>
#include <QValueAxis>

#include "core/base/table.h"
#include "ui/support/text.h"
#include "ui/support/ticks.h"

namespace radiowing::ui {
namespace {

using Style = Series::Style;

/// More points than this on a line cannot be told apart.
constexpr int kMostPoints = 500;
constexpr int kMostLegendEntries = 16;

bool hasLine(const Series& series) {
    return series.style != Style::Dots && series.style != Style::Cloud;
}

bool hasDots(const Series& series) {
    return !hasLine(series) || series.style == Style::LineAndDots;
}

QPen penOf(const Series& series) {
    return {QColor(series.colour), series.style == Style::Bold ? 2.4 : 1.3,
            series.style == Style::Dashed ? Qt::DashLine : Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin};
}

/// Shifted by `intervals` of their confidence interval.
QList<QPointF> plottedPoints(const Series& series, double intervals = 0) {
    const int count = countOf(series.points);
    const int stride = hasLine(series) ? count / kMostPoints + 1 : 1;
    QList<QPointF> points;
    for (int i = (count - 1) % stride; i >= 0 && i < count; i += stride)
        points << QPointF(series.points[i].x,
                          series.points[i].y + (series.ci95.empty() ? 0 : intervals * series.ci95[i]));
    return points;
}

Box extentOf(const Figure& figure) {
    Box extent;
    for (const Series& series : figure.series) {
        for (const double intervals : {-1, 1}) {
            for (const QPointF point : plottedPoints(series, intervals))
                extent.include({point.x(), point.y(), 0});
        }
    }
    if (extent.empty()) return {{}, {10, 1, 0}};
    if (figure.from_zero) extent.include({extent.low.x, 0, 0});
    for (const int axis : {0, 1}) {
        if (extent.size()[axis] < 1e-9) extent.high[axis] += 1;
    }
    return extent;
}

QValueAxis* addAxis(QChart& chart, const std::string& label, Qt::Alignment side, double low, double high,
                    double ticks, const FigureStyle& style) {
    auto* axis = new QValueAxis(&chart);
    // Qt Charts reads titles as HTML.
    axis->setTitleText(translated(label).toHtmlEscaped());
    axis->setTitleFont(chart.font());
    axis->setLabelsFont(chart.font());
    axis->setTitleBrush(style.ink);
    axis->setLabelsColor(style.ink);
    axis->setTruncateLabels(false);
    axis->setLabelFormat("%g");
    QColor faint = style.ink;
    faint.setAlphaF(0.12F);
    axis->setGridLinePen(QPen(faint, 0.8));
    faint.setAlphaF(0.6F);
    axis->setLinePen(QPen(faint, 0.8));
    axis->setRange(low, high);
    axis->setTickInterval(roundStep((high - low) / std::max(ticks, 2.5)));
    axis->setTickType(QValueAxis::TicksDynamic);
    chart.addAxis(axis, side);
    return axis;
}

/// A dot for each of many slots would merge into a thick band, and hide the line beneath it.
QList<QPointF> spacedDots(const Series& series, const Box& extent) {
    constexpr int kMostCrowdedDots = 60;
    constexpr Vec2 kGapShare{1.0 / 28, 1.0 / 14};
    if (series.style != Style::Dots || countOf(series.points) <= kMostCrowdedDots)
        return plottedPoints(series);
    QList<QPointF> dots;
    for (const Vec2 point : series.points) {
        if (dots.isEmpty() || std::abs(point.x - dots.back().x()) >= kGapShare.x * extent.size().x ||
            std::abs(point.y - dots.back().y()) >= kGapShare.y * extent.size().y)
            dots << QPointF(point.x, point.y);
    }
    return dots;
}

void addSeries(QChart& chart, const Series& series, const Box& extent) {
    const auto attach = [&](QAbstractSeries* drawn) {
        chart.addSeries(drawn);
        for (QAbstractAxis* axis : chart.axes()) drawn->attachAxis(axis);
    };
    const auto line = [&](double intervals) {
        auto* drawn = new QLineSeries(&chart);
        drawn->replace(plottedPoints(series, intervals));
        return drawn;
    };
    if (series.ci95.size() > 1) {
        auto* band = new QAreaSeries(line(1), line(-1));
        attach(band);
        QColor shade(series.colour);
        shade.setAlphaF(0.18F);
        band->setBrush(shade);
        band->setPen(Qt::NoPen);
    }
    if (hasLine(series)) {
        QLineSeries* drawn = line(0);
        attach(drawn);
        drawn->setPen(penOf(series));
    }
    if (!hasDots(series)) return;
    auto* dots = new QScatterSeries(&chart);
    const bool is_cloud = series.style == Style::Cloud;
    dots->setMarkerSize(is_cloud ? 2.5 : (hasLine(series) ? 4 : 6));
    dots->replace(spacedDots(series, extent));
    attach(dots);
    QColor fill(series.colour);
    fill.setAlphaF(is_cloud ? 0.6F : 1);
    dots->setBrush(fill);
    dots->setPen(QPen(fill, is_cloud ? 0.1 : 0.5));
}

/// Qt Charts' own legend keeps to one row and cuts the names short. Returns the height used.
double paintLegend(QPainter& painter, double width, const Figure& figure, const FigureStyle& style) {
    constexpr double kSample = 16;
    const QFontMetricsF metrics(painter.font());
    const double row = metrics.height() + 1;
    QPointF at(8, 3);
    painter.setPen(style.ink);
    if (!figure.title.empty()) {
        painter.drawText(QRectF(0, at.y(), width, row), Qt::AlignCenter, toQt(figure.title));
        at.ry() += row;
    }
    for (int i = 0; i < std::min(countOf(figure.series), kMostLegendEntries); ++i) {
        const Series& series = figure.series[i];
        const QString name = metrics.elidedText(toQt(series.name).simplified(), Qt::ElideRight, width / 2);
        const double entry = kSample + 4 + metrics.horizontalAdvance(name);
        if (at.x() + entry > width - 4) at = {8, at.y() + row};
        const QPointF middle = at + QPointF(kSample / 2, row / 2);
        painter.setPen(penOf(series));
        painter.setBrush(QColor(series.colour));
        if (hasLine(series))
            painter.drawLine(middle - QPointF(kSample / 2, 0), middle + QPointF(kSample / 2, 0));
        if (hasDots(series)) painter.drawEllipse(middle, 2.2, 2.2);
        painter.setPen(style.ink);
        painter.drawText(QPointF(at.x() + kSample + 4, at.y() + metrics.ascent()), name);
        at.rx() += entry + 9;
    }
    return at.y() + row;
}

}  // namespace

PlotFrame paintFigure(QPainter& painter, QSizeF size, const Figure& figure, const FigureStyle& style) {
    QFont font;
    font.setPixelSize(style.text_pixels);
    font.setHintingPreference(QFont::PreferNoHinting);
    painter.setFont(font);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(QRectF({}, size), style.paper);
    const double top = paintLegend(painter, size.width(), figure, style);
    const QRectF box(0, top, size.width(), std::max(size.height() - top, 1.0));

    QGraphicsScene scene;
    auto* chart = new QChart;
    scene.addItem(chart);
    chart->setFont(font);
    chart->legend()->hide();
    chart->setBackgroundVisible(false);
    chart->setMargins({});
    chart->layout()->setContentsMargins(0, 0, 0, 0);
    const Box extent = extentOf(figure);
    const Vec3 room = extent.size() * 0.04;
    PlotFrame frame{{}, extent.low.x - room.x / 2, extent.high.x + room.x / 2};
    addAxis(*chart, figure.x_label, Qt::AlignBottom, frame.x_low, frame.x_high, box.width() / 45, style);
    addAxis(*chart, figure.y_label, Qt::AlignLeft, extent.low.y - room.y, extent.high.y + 2 * room.y,
            box.height() / 28, style);
    // The same margins for every chart keep their time axes in line.
    frame.area = box.adjusted(4.6 * style.text_pixels, 4, -10, -3.5 * style.text_pixels);
    chart->setGeometry(QRectF({}, size));
    chart->setPlotArea(frame.area);
    for (const Series& series : figure.series) addSeries(*chart, series, extent);
    chart->layout()->activate();
    // Qt Charts would fill its lines with whatever brush the painter has.
    painter.setBrush(Qt::NoBrush);
    scene.render(&painter, QRectF({}, size), QRectF({}, size));
    return frame;
}

}  // namespace radiowing::ui
