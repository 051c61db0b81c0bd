#include "ui/charts/series_painter.h"

#include <QPainter>

#include "core/base/table.h"
#include "ui/support/colours.h"

namespace radiowing::ui {
namespace {

using Style = Series::Style;

constexpr double kMarkerRadius = 2.7;
/// The height of a bar, as a share of its row.
constexpr double kBarHeight = 0.62;
/// Series::pattern counts through this many of each, and then starts again.
constexpr int kMarkerShapes = 8;
constexpr int kDashPatterns = 4;

/// The outline is centred on the origin, and is about as large as a circle of radius 1.
QPolygonF markerOutline(int shape) {
    struct Star {
        int corners;
        double outer_radius;
        /// Every second corner has this radius.
        double inner_radius;
        double turn_deg;
    };
    constexpr std::array<Star, kMarkerShapes> kShapes{{
        {.corners = 20, .outer_radius = 1, .inner_radius = 1, .turn_deg = 0},         // Circle
        {.corners = 4, .outer_radius = 1.25, .inner_radius = 1.25, .turn_deg = 45},   // Square
        {.corners = 3, .outer_radius = 1.4, .inner_radius = 1.4, .turn_deg = -90},    // Triangle
        {.corners = 4, .outer_radius = 1.3, .inner_radius = 1.3, .turn_deg = 0},      // Diamond
        {.corners = 3, .outer_radius = 1.4, .inner_radius = 1.4, .turn_deg = 90},     // Triangle on its tip
        {.corners = 10, .outer_radius = 1.5, .inner_radius = 0.65, .turn_deg = -90},  // Star
        {.corners = 8, .outer_radius = 1.6, .inner_radius = 0.55, .turn_deg = 45},    // Cross
        {.corners = 3, .outer_radius = 1.4, .inner_radius = 1.4, .turn_deg = 180},    // Triangle on its side
    }};
    const Star& star = kShapes[shape % kShapes.size()];
    QPolygonF outline;
    for (int corner = 0; corner < star.corners; ++corner) {
        const Vec2 point = heading(toRadians(star.turn_deg) + 2 * kPi * corner / star.corners) *
                           (corner % 2 == 0 ? star.outer_radius : star.inner_radius);
        outline << QPointF(point.x, point.y);
    }
    return outline;
}

/// Draws one series in the painter's units.
class SeriesMarks {
public:
    SeriesMarks(QPainter& painter, const Series& series, const QColor& paper)
        : painter_(painter), series_(series), paper_(paper), colour_(legibleOn(paper, series.colour)) {}

    void line(const QPolygonF& points) const {
        if (series_.style == Style::Flight) stroke(points, QPen(paper_, 2.8));
        if (series_.style == Style::Route)
            stroke(points, QPen(colour_.darker(230), 4, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
        stroke(points, pen());
    }

    void markers(const QPolygonF& centres, double radius = kMarkerRadius) const {
        // After the eight shapes come the same again, hollow.
        const bool is_hollow = series_.pattern / kMarkerShapes % 2 == 1;
        const QPolygonF outline = QTransform::fromScale(radius, radius).map(markerOutline(series_.pattern));
        painter_.setBrush(is_hollow ? paper_ : colour_);
        painter_.setPen(QPen(colour_.darker(is_hollow ? 120 : 190), radius / (is_hollow ? 3 : 6)));
        for (const QPointF centre : centres) painter_.drawPolygon(outline.translated(centre));
    }

    void pads(const QPolygonF& centres) const {
        constexpr double kRadius = 5.5;
        for (const QPointF centre : centres) {
            painter_.setBrush(colour_);
            painter_.setPen(QPen(paper_, 1));
            painter_.drawEllipse(centre, kRadius, kRadius);
            for (const QLineF& line : {QLineF(-2, -2.5, -2, 2.5), {2, -2.5, 2, 2.5}, {-2, 0, 2, 0}})
                painter_.drawLine(line.translated(centre));
        }
    }

    /// The four fills are, in order: solid, pale, striped, and empty with a line along the middle.
    void bar(const QRectF& box) const {
        const int fill = series_.pattern % 4;
        painter_.setPen(QPen(colour_, 0.7));
        painter_.setBrush(blend(colour_, paper_, std::array{0.0, 0.62, 1.0, 1.0}[fill]));
        painter_.drawRect(box);
        // A second set of four has heavier stripes, or a pale mark on its fill.
        const bool is_second_set = series_.pattern / 4 % 2 == 1;
        painter_.setPen(QPen(fill < 2 ? paper_ : colour_, is_second_set ? 2 : 1, Qt::SolidLine, Qt::FlatCap));
        constexpr double kStripeStep = 3;
        for (int stripe = 1; fill == 2 && stripe * kStripeStep < box.width(); ++stripe) {
            const double x = box.left() + stripe * kStripeStep;
            painter_.drawLine(QLineF(x, box.top(), x, box.bottom()));
        }
        if (fill == 3 || (fill < 2 && is_second_set))
            painter_.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()));
    }

    /// The arrowhead is at the line's end. Its direction comes from the last point that is clearly apart from
    /// there.
    void arrowhead(const QPolygonF& points, double length) const {
        const auto isApart = [&](QPointF point) {
            return QLineF(point, points.back()).length() > length / 2;
        };
        const auto before = std::find_if(points.rbegin(), points.rend(), isApart);
        if (before == points.rend()) return;
        const QPointF onward = (points.back() - *before) * (length / QLineF(*before, points.back()).length());
        const QPointF aside = QPointF(-onward.y(), onward.x()) * 0.4;
        painter_.setPen(QPen(colour_.darker(230), 0.5));
        painter_.setBrush(colour_);
        painter_.drawPolygon(
            QPolygonF({points.back() + onward, points.back() + aside, points.back() - aside}));
    }

private:
    QPen pen() const {
        // A thin line in a bright colour would fade away in grey.
        const bool is_faint =
            paper_.lightness() > 128 && qGray(colour_.rgb()) > 140 && series_.style != Style::Route;
        QPen pen(is_faint ? colour_.darker(122) : colour_, series_.style == Style::Bold ? 2.1 : 1.2,
                 Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
        if (series_.style == Style::Route) {
            pen.setWidthF(3);
            return pen;
        }
        // Lengths of dashes and gaps, in widths of the line.
        static const QList<QList<double>> dashes{{}, {4.5, 1.5}, {1.2, 1.2}, {5, 1.2, 1.2, 1.2}};
        const QList<double> own =
            series_.style == Style::Dashed ? QList<double>{8, 3} : dashes[series_.pattern % kDashPatterns];
        if (!own.isEmpty()) pen.setDashPattern(own);
        return pen;
    }

    void stroke(const QPolygonF& points, const QPen& pen) const {
        painter_.setPen(pen);
        painter_.setBrush(Qt::NoBrush);
        painter_.drawPolyline(points);
    }

    QPainter& painter_;
    const Series& series_;
    QColor paper_;
    QColor colour_;
};

/// The series' points in the painter's units, each shifted in y by `intervals` times its confidence interval.
QPolygonF pagePoints(const Series& series, const QTransform& to_page, double intervals = 0) {
    QPolygonF points;
    for (int i = 0; i < countOf(series.points); ++i) {
        const double shift = series.ci95.empty() ? 0 : intervals * series.ci95[i];
        points << to_page.map(QPointF(series.points[i].x, series.points[i].y + shift));
    }
    return points;
}

/// Radial-distance simplification: keeps the first point, and then each that is at least `gap` from the last
/// one kept.
QPolygonF thinned(const QPolygonF& points, double gap) {
    QPolygonF kept;
    for (const QPointF point : points) {
        if (kept.isEmpty() || QLineF(kept.back(), point).length() >= gap) kept << point;
    }
    return kept;
}

/// Drops the steps that are too small to see, since they are slow to draw. A peak loses less than one unit.
QPolygonF visibleLine(const QPolygonF& points) {
    constexpr double kLeastStep = 1;
    QPolygonF kept = thinned(points, kLeastStep);
    if (kept.back() != points.back()) kept << points.back();
    return kept;
}

/// Dashes tell only four lines apart, so each further one has a few markers, at places of its own.
QPolygonF placesOfMarkers(const QPolygonF& points, int pattern) {
    constexpr int kMarkers = 4;
    QPolygonF places;
    if (pattern < kDashPatterns) return places;
    for (int i = 0; i < kMarkers; ++i) {
        const double share = (i + (pattern % 5 + 0.5) / 5) / kMarkers;
        places << points[static_cast<int>(share * countOf(points))];
    }
    return places;
}

}  // namespace

void paintSeries(QPainter& painter, const Series& series, const QTransform& to_page, const QColor& paper) {
    if (series.points.empty()) return;
    const SeriesMarks marks(painter, series, paper);
    const QPolygonF points = pagePoints(series, to_page);
    switch (series.style) {
        case Style::Bars:
            for (int i = 0; i + 1 < countOf(points); i += 2) {
                const QPointF half(0, std::abs(to_page.m22()) * kBarHeight / 2 *
                                          (series.fills.empty() ? 1 : series.fills[i / 2]));
                marks.bar(QRectF(points[i] - half, points[i + 1] + half));
            }
            return;
        case Style::Pads: return marks.pads(points);
        case Style::Cloud: return marks.markers(points, kMarkerRadius / 2.2);
        case Style::Dots: {
            // A marker for each of many slots would merge into a band, and hide the line beneath it.
            constexpr int kMostCrowdedDots = 40;
            return marks.markers(
                thinned(points, (countOf(points) > kMostCrowdedDots ? 6 : 2) * kMarkerRadius));
        }
        default: break;
    }
    marks.line(visibleLine(points));
    if (series.style == Style::Route || series.style == Style::Flight) {
        marks.arrowhead(points, series.style == Style::Route ? 8 : 9);
        if (series.style == Style::Route) marks.markers(QPolygonF({points.front()}), 1.5 * kMarkerRadius);
    } else if (series.style == Style::LineAndDots || countOf(points) == 1) {
        marks.markers(points);
    } else {
        marks.markers(placesOfMarkers(points, series.pattern));
    }
}

void paintIntervals(QPainter& painter, const Series& series, const QTransform& to_page, const QColor& paper) {
    if (series.ci95.empty()) return;
    const QPolygonF highs = pagePoints(series, to_page, 1);
    QPolygonF lows = pagePoints(series, to_page, -1);
    QColor colour = legibleOn(paper, series.colour);
    if (series.style == Style::LineAndDots) {
        const QPointF cap(2.2, 0);
        painter.setPen(QPen(colour, 0.7));
        for (int i = 0; i < countOf(highs); ++i)
            painter.drawLines(QList<QLineF>{
                {lows[i], highs[i]}, {lows[i] - cap, lows[i] + cap}, {highs[i] - cap, highs[i] + cap}});
        return;
    }
    std::ranges::reverse(lows);
    colour.setAlphaF(0.13F);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(visibleLine(highs) + visibleLine(lows));
}

void paintSample(QPainter& painter, const Series& series, const QRectF& box, const QColor& paper) {
    const SeriesMarks marks(painter, series, paper);
    if (series.style == Style::Bars) return marks.bar(box);
    if (series.style == Style::Pads) return marks.pads(QPolygonF({box.center()}));
    const bool has_line = series.style != Style::Dots && series.style != Style::Cloud;
    if (has_line)
        marks.line(QList{QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y())});
    const bool is_marked_line =
        (series.style == Style::Line || series.style == Style::Bold) && series.pattern >= kDashPatterns;
    if (!has_line || is_marked_line || series.style == Style::LineAndDots)
        marks.markers(QPolygonF({box.center()}));
    if (series.style == Style::Route) marks.markers(QPolygonF({box.center()}), 1.3 * kMarkerRadius);
}

}  // namespace radiowing::ui
