#include "core/figure/history_figures.h"

#include <fmt/core.h>

#include <functional>

namespace radiowing {
namespace {

Series overIterations(std::span<const HistoryPoint> history, Series series,
                      const std::function<double(const HistoryPoint&)>& quantity) {
    for (int i = 0; i < countOf(history); ++i) {
        if (const double y = quantity(history[i]); std::isfinite(y)) series.points.push_back({1.0 * i, y});
    }
    return series;
}

/// A mark where each round or other stage begins. The first flight is a single point, and gets none.
std::vector<FigureMark> stageMarks(std::span<const HistoryPoint> history) {
    std::vector<FigureMark> marks;
    for (int i = 0; i < countOf(history); ++i) {
        const std::optional<Phase> phase = history[i].phase;
        if (!phase || *phase == Phase::FirstFlight) continue;
        std::string text = comesInRounds(*phase) ? fmt::format("round {}", history[i].round + 1)
                                                 : std::string(phaseName(*phase));
        if (marks.empty() || marks.back().text != text)
            marks.push_back({.x = 1.0 * i, .text = std::move(text)});
    }
    return marks;
}

/// Keeps the plans at least a third of the chart's height.
void cutOffLooseBound(Figure& figure, const Series& best, const Series& bound, const Gauge& gauge) {
    if (best.points.empty() || bound.points.empty()) return;
    const auto [lowest, highest] = std::ranges::minmax(best.points, {}, &Vec2::y);
    // A search that has not risen yet still gets some room.
    constexpr double kLeastRiseShare = 0.05;
    const double rise = std::max(highest.y - lowest.y, kLeastRiseShare * highest.y);
    if (rise <= 0 || bound.points.front().y <= highest.y + 2 * rise) return;
    figure.y_at_most = highest.y + 2 * rise;
    const bool stays_above = bound.points.back().y > figure.y_at_most;
    figure.notes.push_back(
        fmt::format("The bound {} {}, above the chart.", stays_above ? "is" : "starts at",
                    gauge.number((stays_above ? bound.points.back() : bound.points.front()).y, 2)));
}

}  // namespace

Figure convergenceFigure(std::span<const HistoryPoint> history, const Gauge& gauge) {
    const Series best = overIterations(history, seriesOfRun("Best feasible plan", 0, Series::Style::Bold),
                                       [&](const HistoryPoint& point) { return gauge.of(point); });
    Series bound =
        overIterations(history, limitSeries("Upper bound"), std::bind_front(&Gauge::boundOf, gauge));
    Figure figure{.x_label = "Iteration", .y_label = gauge.label(), .marks = stageMarks(history)};
    cutOffLooseBound(figure, best, bound, gauge);
    bound.is_in_key = !bound.points.empty() && bound.points.back().y <= figure.y_at_most;
    figure.series = {best, bound};
    return figure;
}

Figure fitnessFigure(std::span<const HistoryPoint> history) {
    return {.x_label = "Iteration",
            .y_label = "Fitness",
            .series = {overIterations(history, {"Fittest particle", colourOfRun(1)}, &HistoryPoint::fitness)},
            .why_empty = kNoFitness,
            .marks = stageMarks(history)};
}

Figure spreadFigure(std::span<const HistoryPoint> history) {
    return {.x_label = "Iteration",
            .y_label = "Spread (m)",
            .series = {overIterations(history, {"Distance of the candidates from their mean", colourOfRun(2)},
                                      &HistoryPoint::spread_m)},
            .from_zero = true,
            .why_empty = "This run has no record of its candidates' spread.",
            .marks = stageMarks(history)};
}

}  // namespace radiowing
