#include "ui/charts/figure_painter.h"

#include <QPainter>

#include "core/base/table.h"
#include "ui/charts/map_painter.h"
#include "ui/charts/series_painter.h"
#include "ui/support/colours.h"
#include "ui/support/lettering.h"
#include "ui/support/text.h"
#include "ui/support/ticks.h"

namespace radiowing::ui {
namespace {

constexpr double kTickLength = 3;
/// Between a tick and its number, and between the numbers and the axis's title.
constexpr double kTextGap = 2.5;
/// Room to the right of the plot, for half of the last number on the x axis.
constexpr double kRightOfPlot = 9;
constexpr double kLongestRowName = 90;
constexpr double kMostTicks = 11;
/// The least distances between ticks. Smaller ones give more numbers and a busier figure. A map has the same
/// distance on both axes.
constexpr double kLeastXTickGap = 34;
constexpr double kLeastYTickGap = 20;
constexpr double kLeastMapTickGap = 30;

/// The values that the axes must hold, with some room around them.
Box extentOf(const Figure& figure) {
    Box extent;
    for (const Series& series : figure.series) {
        for (int i = 0; i < countOf(series.points); ++i) {
            if (series.points[i].y > figure.y_at_most) continue;
            const Vec2 interval{0, series.ci95.empty() ? 0 : series.ci95[i]};
            for (const Vec2 point : {series.points[i] - interval, series.points[i] + interval})
                extent.include(atHeight(point, 0));
        }
    }
    if (figure.map_area) {
        extent = extent.grown(0.025 * norm(figure.map_area->size().xy()));
        for (const Vec3 corner : {figure.map_area->low, figure.map_area->high}) extent.include(corner);
        return extent;
    }
    if (figure.x_until) {
        for (const double x : {0.0, *figure.x_until}) extent.include({x, extent.low.y, 0});
    }
    // A search that has just begun has one point, at the left of the iterations to come.
    if (extent.size().x == 0 && extent.low.x == 0) extent.high.x = 10;
    if (figure.from_zero) extent.include({extent.low.x, 0, 0});
    for (const int axis : {0, 1}) {
        const bool is_flat = extent.size()[axis] <= 1e-9 * std::abs(extent.high[axis]);
        const double room = is_flat ? 0.5 : extent.size()[axis] * (axis == 0 ? 0.02 : 0.05);
        extent.low[axis] -= room;
        extent.high[axis] += room;
    }
    if (!figure.row_names.empty()) {
        // The first row is at the top.
        extent.low.y = countOf(figure.row_names) + 0.5;
        extent.high.y = 0.5;
    }
    return extent;
}

bool hasWholeXsOnly(const Figure& figure) {
    return std::ranges::all_of(figure.series, [](const Series& series) {
        return std::ranges::all_of(series.points, [](Vec2 point) { return point.x == std::floor(point.x); });
    });
}

ChartKey keyOf(const Figure& figure, double width, const FigureStyle& style) {
    std::vector<ChartKey::Entry> entries;
    for (const Series& series : figure.series) {
        if (!series.is_in_key) continue;
        const bool is_marker = series.style == Series::Style::Dots || series.style == Series::Style::Cloud;
        entries.push_back(
            {toQt(series.name), [&series, paper = style.paper](QPainter& painter, const QRectF& box) {
                 paintSample(painter, series, box, paper);
             }});
        if (is_marker) entries.back().sample_width = 8;
    }
    std::ranges::move(keyOfShapes(figure.shapes, style.paper), std::back_inserter(entries));
    QStringList notes;
    for (const std::string& note : figure.notes) notes << translated(note);
    return {std::move(entries), notes, style.font, width, style.most_key_rows};
}

/// Places a figure's title, key, axes and their text within a size.
class FigureLayout {
public:
    FigureLayout(const Figure& figure, QSizeF size, const FigureStyle& style)
        : figure_(figure),
          style_(style),
          page_(QRectF({}, size).adjusted(style.margin, style.margin, -style.margin, -style.margin)),
          title_(wrapText(font_, toQt(figure.title), page_.width())),
          key_(keyOf(figure, page_.width(), style)),
          x_title_(wrapText(font_, translated(figure.x_label), 0.85 * page_.width())) {
        const Box extent = extentOf(figure);
        frame_ = {.area = page_, .low = extent.low.xy(), .high = extent.high.xy()};
        frame_.area.setTop(page_.top() + linesHigh(title_) + key_.height() + kFigureLineUnits / 2);
        frame_.area.setBottom(page_.bottom() - linesHigh(x_title_) - kFigureLineUnits - kTickLength);
        frame_.area.setHeight(std::max(frame_.area.height(), 1.0));
        frame_.area.setRight(page_.right() - kRightOfPlot);
        if (figure.row_names.empty())
            y_title_ =
                wrapText(font_, translated(figure.y_label), frame_.area.height() + 2 * kFigureLineUnits);
        placeYAxis();
        if (figure.map_area) {
            // Equal scales change the y axis's numbers, and their width changes the plot's. So this is done
            // twice.
            equaliseScales(extent);
            placeYAxis();
            equaliseScales(extent);
        }
        // Long numbers need more room than the usual distance between ticks.
        const double widest = widestOf(ticksAlongX(1));
        x_ticks_ = ticksAlongX(std::max(figure.map_area ? kLeastMapTickGap : kLeastXTickGap, widest + 12));
    }

    const PlotFrame& frame() const { return frame_; }

    void paint(QPainter& painter) const {
        painter.setPen(style_.ink);
        paintTextLines(painter, {page_.center().x(), page_.top()}, title_);
        key_.paint(painter, page_.topLeft() + QPointF(0, linesHigh(title_)), style_.ink);
        if (!figure_.map_area) paintGrid(painter);
        paintMapShapes(painter, figure_.shapes, toPage(), frame_.area, style_.paper);
        paintAxes(painter);
        paintMarks(painter);
        painter.save();
        if (figure_.y_at_most < kInfinity) painter.setClipRect(frame_.area);
        for (const Series& series : figure_.series) paintIntervals(painter, series, toPage(), style_.paper);
        for (const Series& series : figure_.series) paintSeries(painter, series, toPage(), style_.paper);
        painter.restore();
    }

private:
    static double linesHigh(const QStringList& lines) { return countOf(lines) * kFigureLineUnits; }

    double widestOf(const std::vector<Tick>& ticks) const {
        double widest = 0;
        for (const Tick& tick : ticks) widest = std::max(widest, textWidth(font_, tick.text));
        return widest;
    }

    std::vector<Tick> ticksAlongX(double least_apart) const {
        const double span = frame_.high.x - frame_.low.x;
        const double step = span * std::max(least_apart / frame_.area.width(), 1 / kMostTicks);
        // Counts, such as iterations, get ticks at whole numbers only.
        return roundTicks(frame_.low.x, frame_.high.x, hasWholeXsOnly(figure_) ? std::max(step, 1.0) : step);
    }

    std::vector<Tick> ticksAlongY() const {
        const double span = frame_.high.y - frame_.low.y;
        const double least_apart = figure_.map_area ? kLeastMapTickGap : kLeastYTickGap;
        if (figure_.row_names.empty())
            return roundTicks(frame_.low.y, frame_.high.y,
                              span * std::max(least_apart / frame_.area.height(), 1 / kMostTicks));
        // Where the rows are too thin for their names, only some are named.
        const int step =
            static_cast<int>(std::ceil(countOf(figure_.row_names) * kFigureTextUnits / frame_.area.height()));
        std::vector<Tick> ticks;
        for (int row = 0; row < countOf(figure_.row_names); row += step)
            ticks.push_back(
                {row + 1.0, QFontMetricsF(font_).elidedText(toQt(figure_.row_names[row]).simplified(),
                                                            Qt::ElideRight, kLongestRowName)});
        return ticks;
    }

    void placeYAxis() {
        y_ticks_ = ticksAlongY();
        const double title_width = y_title_.isEmpty() ? 0 : linesHigh(y_title_) + kTextGap;
        frame_.area.setLeft(page_.left() + std::max(title_width + widestOf(y_ticks_) + kTextGap + kTickLength,
                                                    style_.least_left_of_plot));
        frame_.area.setWidth(std::max(frame_.area.width(), 1.0));
    }

    /// Gives both axes of a map the same scale, by widening the range of the one that has room to spare.
    void equaliseScales(const Box& extent) {
        const double metres_per_unit =
            std::max(extent.size().x / frame_.area.width(), extent.size().y / frame_.area.height());
        const Vec2 half = Vec2{frame_.area.width(), frame_.area.height()} * (metres_per_unit / 2);
        frame_.low = extent.centre().xy() - half;
        frame_.high = extent.centre().xy() + half;
    }

    QTransform toPage() const {
        const Vec2 span = frame_.high - frame_.low;
        return QTransform::fromTranslate(frame_.area.left(), frame_.area.bottom())
            .scale(frame_.area.width() / span.x, -frame_.area.height() / span.y)
            .translate(-frame_.low.x, -frame_.low.y);
    }

    /// Where a tick meets its axis.
    QPointF onXAxis(const Tick& tick) const { return toPage().map(QPointF(tick.value, frame_.low.y)); }
    QPointF onYAxis(const Tick& tick) const { return toPage().map(QPointF(frame_.low.x, tick.value)); }

    void paintGrid(QPainter& painter) const {
        painter.setPen(QPen(blend(style_.paper, style_.ink, 0.12), 0.6));
        for (const Tick& tick : x_ticks_)
            painter.drawLine(onXAxis(tick), {onXAxis(tick).x(), frame_.area.top()});
        for (const Tick& tick : y_ticks_)
            painter.drawLine(onYAxis(tick), {frame_.area.right(), onYAxis(tick).y()});
    }

    /// The words run up along their lines, and are left out where they would cover the next.
    void paintMarks(QPainter& painter) const {
        double free_from = -kInfinity;
        for (const FigureMark& mark : figure_.marks) {
            const QPointF foot = toPage().map(QPointF(mark.x, frame_.low.y));
            painter.setPen(QPen(blend(style_.paper, style_.ink, 0.45), 0.7, Qt::DotLine));
            painter.drawLine(foot, {foot.x(), frame_.area.top()});
            if (foot.x() < free_from || foot.x() + kFigureTextUnits > page_.right()) continue;
            free_from = foot.x() + kFigureTextUnits;
            painter.save();
            painter.setPen(blend(style_.paper, style_.ink, 0.7));
            painter.translate(foot + QPointF(kFigureTextUnits * 0.6, -kTextGap));
            painter.rotate(-90);
            paintText(painter, {}, translated(mark.text), Qt::AlignLeft);
            painter.restore();
        }
    }

    void paintAxes(QPainter& painter) const {
        const QRectF& area = frame_.area;
        painter.setPen(QPen(style_.ink, 0.7));
        painter.setBrush(Qt::NoBrush);
        painter.drawPolyline(QPolygonF({area.topLeft(), area.bottomLeft(), area.bottomRight()}));
        if (figure_.map_area) painter.drawRect(area);
        for (const Tick& tick : x_ticks_) {
            const QPointF end = onXAxis(tick) + QPointF(0, kTickLength);
            painter.drawLine(onXAxis(tick), end);
            const double rightmost = page_.right() - textWidth(font_, tick.text) / 2;
            paintText(painter, {std::min(end.x(), rightmost), end.y() + kFigureLineUnits / 2}, tick.text);
        }
        for (const Tick& tick : y_ticks_) {
            const QPointF end = onYAxis(tick) - QPointF(kTickLength, 0);
            painter.drawLine(onYAxis(tick), end);
            paintText(painter, end - QPointF(kTextGap, 0), tick.text, Qt::AlignRight);
        }
        paintTextLines(painter, {area.center().x(), area.bottom() + kTickLength + kFigureLineUnits},
                       x_title_);
        painter.save();
        painter.translate(page_.left(), area.center().y());
        painter.rotate(-90);
        paintTextLines(painter, {}, y_title_);
        painter.restore();
    }

    const Figure& figure_;
    const FigureStyle& style_;
    QFont font_ = style_.font;
    QRectF page_;
    QStringList title_;
    ChartKey key_;
    QStringList x_title_;
    QStringList y_title_;
    PlotFrame frame_;
    std::vector<Tick> x_ticks_;
    std::vector<Tick> y_ticks_;
};

QStringList linesOfWhyEmpty(const Figure& figure, double width, const QFont& font) {
    return wrapText(font, translated(figure.why_empty), 0.9 * width);
}

}  // namespace

double naturalHeight(const Figure& figure, double width, const FigureStyle& style) {
    if (figure.isEmpty()) return (countOf(linesOfWhyEmpty(figure, width, style.font)) + 1) * kFigureLineUnits;
    // A trial layout tells how much the text around the plot takes.
    const double trial_height = 20 * width;
    const QRectF roomy = FigureLayout(figure, {width, trial_height}, style).frame().area;
    const double around = trial_height - roomy.height();
    if (!figure.row_names.empty()) return around + countOf(figure.row_names) * 1.15 * kFigureLineUnits;
    constexpr double kTallestChart = 230;
    constexpr double kChartHeightPerWidth = 0.62;
    if (!figure.map_area) return around + std::min(kChartHeightPerWidth * roomy.width(), kTallestChart);

    // A map that is any taller would not fit on a page.
    constexpr double kTallestMap = 720;
    const Vec3 size_m = extentOf(figure).size();
    const auto heightFor = [&](double plot_width) {
        return around + std::min(std::clamp(size_m.y / size_m.x, 0.25, 1.7) * plot_width, kTallestMap);
    };
    return heightFor(FigureLayout(figure, {width, heightFor(roomy.width())}, style).frame().area.width());
}

PlotFrame paintFigure(QPainter& painter, QSizeF size, const Figure& figure, const FigureStyle& style) {
    painter.setFont(style.font);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(QRectF({}, size), style.paper);
    if (figure.isEmpty()) {
        const QStringList lines = linesOfWhyEmpty(figure, size.width(), style.font);
        painter.setPen(blend(style.paper, style.ink, 0.7));
        paintTextLines(painter, {size.width() / 2, (size.height() - countOf(lines) * kFigureLineUnits) / 2},
                       lines);
        return {};
    }
    const FigureLayout layout(figure, size, style);
    layout.paint(painter);
    return layout.frame();
}

}  // namespace radiowing::ui
