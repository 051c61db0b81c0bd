#include "ui/charts/convergence_chart.h"

#include <QChartView>
#include <QGraphicsLayout>
#include <QLineSeries>
#include <QVBoxLayout>
#include <QValueAxis>

namespace radiowing::ui {
namespace {

QValueAxis* addAxis(QChart& chart, const QString& title, Qt::Alignment side, const QColor& colour) {
    auto* axis = new QValueAxis(&chart);
    axis->setTitleText(title);
    axis->setTitleFont(QFont());
    axis->setTitleBrush(colour);
    axis->setLabelsColor(colour);
    axis->setLabelFormat("%g");
    axis->setTickType(QValueAxis::TicksDynamic);
    axis->setTickInterval(1);
    chart.addAxis(axis, side);
    return axis;
}

QLineSeries* addLine(QChart& chart, QValueAxis* x, QValueAxis* y, const QPen& pen) {
    auto* series = new QLineSeries(&chart);
    series->setPen(pen);
    chart.addSeries(series);
    series->attachAxis(x);
    series->attachAxis(y);
    return series;
}

/// Round limits and about four ticks.
void fitAxis(QValueAxis& axis, double low, double high) {
    const double rough_step = std::max(high - low, 0.1) / 4;
    double step = std::pow(10, std::floor(std::log10(rough_step)));
    for (const double factor : {2.0, 2.5, 2.0}) step *= step < rough_step ? factor : 1;
    // Between these two calls the axis must never have thousands of ticks.
    axis.setTickInterval(std::max(step, axis.tickInterval()));
    axis.setRange(std::floor(low / step) * step, (std::floor(high / step) + 1) * step);
    axis.setTickInterval(step);
}

/// Returns the range of the values, in x.
Box plot(QLineSeries& series, std::span<const HistoryPoint> history, double HistoryPoint::*quantity,
         Box range = {}) {
    constexpr int kMostPoints = 300;
    const int stride = countOf(history) / kMostPoints + 1;
    QList<QPointF> points;
    for (int i = (countOf(history) - 1) % stride; i >= 0 && i < countOf(history); i += stride) {
        const double value = history[i].*quantity;
        if (!std::isfinite(value)) continue;
        points << QPointF(i, value);
        range.include({value, 0, 0});
    }
    series.replace(points);
    return range;
}

}  // namespace

ConvergenceChart::ConvergenceChart(QWidget* parent) : QWidget(parent) {
    const QColor rate_colour(0x0b66d6);
    const QColor fitness_colour(0xc4610a);
    auto* chart = new QChart;
    chart->legend()->hide();
    chart->setMargins({4, 6, 4, 0});
    chart->layout()->setContentsMargins(0, 0, 0, 0);
    chart->setBackgroundRoundness(0);
    iteration_axis_ = addAxis(*chart, tr("Iteration"), Qt::AlignBottom, Qt::darkGray);
    rate_axis_ = addAxis(*chart, tr("Min rate and bound (bps/Hz)"), Qt::AlignLeft, rate_colour);
    fitness_axis_ = addAxis(*chart, tr("Fitness"), Qt::AlignRight, fitness_colour);
    fitness_axis_->setGridLineVisible(false);
    fitness_ = addLine(*chart, iteration_axis_, fitness_axis_, QPen(fitness_colour, 1));
    bound_ = addLine(*chart, iteration_axis_, rate_axis_, QPen(rate_colour, 1, Qt::DashLine));
    rate_ = addLine(*chart, iteration_axis_, rate_axis_, QPen(rate_colour, 2));

    auto* view = new QChartView(chart);
    view->setRenderHint(QPainter::Antialiasing);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(view);
    setMinimumHeight(190);
    setHistory({});
}

void ConvergenceChart::setHistory(std::span<const HistoryPoint> history) {
    fitAxis(*iteration_axis_, 0, std::max(countOf(history), 10));
    const Box rates = plot(*rate_, history, &HistoryPoint::min_rate_bps_hz,
                           plot(*bound_, history, &HistoryPoint::upper_bound_bps_hz));
    fitAxis(*rate_axis_, rates.empty() ? 0 : rates.low.x, rates.empty() ? 1 : rates.high.x);
    const Box fitness = plot(*fitness_, history, &HistoryPoint::fitness);
    fitness_axis_->setVisible(!fitness.empty());
    if (!fitness.empty()) fitAxis(*fitness_axis_, fitness.low.x, fitness.high.x);
}

int ConvergenceChart::pointCount() const {
    return rate_->count();
}

}  // namespace radiowing::ui
