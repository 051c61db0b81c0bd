#include "core/figure/result_figures.h"

#include <functional>

#include "core/plan/evaluation.h"

namespace radiowing {
namespace {

using Style = Series::Style;
constexpr const char* kTimeLabel = "Time (s)";

/// Slots where value(slot) is NaN are left out.
Series overTime(const Scenario& scenario, Series series, const std::function<double(int)>& value) {
    for (int t = 0; t < scenario.slot_count; ++t) {
        if (const double y = value(t); !std::isnan(y)) series.points.push_back({t * scenario.slot_s, y});
    }
    return series;
}

Series limitLine(const Scenario& scenario, double limit) {
    return {"Limit",
            kLimitColour,
            Style::Dashed,
            {{0, limit}, {(scenario.slot_count - 1) * scenario.slot_s, limit}}};
}

Figure perUav(const Result& result, const char* y_label,
              const std::function<double(std::span<const Vec3>, int)>& value) {
    const Scenario& scenario = result.problem->scenario;
    Figure figure{kTimeLabel, y_label, {}, true};
    for (int m = 0; m < countOf(scenario.uavs); ++m)
        figure.series.push_back(overTime(scenario, {scenario.uavs[m].name, colourOfUav(m)},
                                         [&](int t) { return value(result.plan.paths.row(m), t); }));
    return figure;
}

/// Dots at value(uav, ugv, slot) for each link, in the colour of its UGV.
void addLinkDots(Figure& figure, const Result& result, const std::function<double(int, int, int)>& value) {
    const Scenario& scenario = result.problem->scenario;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        figure.series.push_back(
            overTime(scenario, {scenario.ugvs[n].name, colourOfUgv(n), Style::Dots}, [&](int t) {
                const int m = uavServing(result.plan.schedule, n, t);
                return m == kIdle ? std::nan("") : value(m, n, t);
            }));
    }
}

/// Each UGV's share of its mean rate so far, so that the lines end at the rates that the plan is judged by.
Figure rateFigure(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    const Evaluation evaluation = evaluate(*result.problem, result.plan);
    Figure figure{kTimeLabel, "Rate so far (bps/Hz)", {}, true};
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const bool lowest = n == evaluation.worst_ugv;
        double gathered = 0;
        figure.series.push_back(overTime(
            scenario,
            {scenario.ugvs[n].name + (lowest ? " (lowest)" : ""), colourOfUgv(n),
             lowest ? Style::Bold : Style::Line},
            [&](int t) {
                const int m = uavServing(result.plan.schedule, n, t);
                return gathered += m == kIdle ? 0 : evaluation.link_rate_bps_hz(m, t) / scenario.slot_count;
            }));
    }
    return figure;
}

Series overIterations(std::span<const HistoryPoint> history, Series series, double HistoryPoint::*quantity) {
    for (int i = 0; i < countOf(history); ++i) {
        if (std::isfinite(history[i].*quantity)) series.points.push_back({1.0 * i, history[i].*quantity});
    }
    return series;
}

}  // namespace

Figure convergenceFigure(std::span<const HistoryPoint> history) {
    return {"Iteration",
            "Min rate (bps/Hz)",
            {overIterations(history, {"Best feasible plan", colourOfRun(0), Style::Bold},
                            &HistoryPoint::min_rate_bps_hz),
             overIterations(history, {"Upper bound", kLimitColour, Style::Dashed},
                            &HistoryPoint::upper_bound_bps_hz)}};
}

Figure fitnessFigure(std::span<const HistoryPoint> history) {
    return {"Iteration",
            "Fitness",
            {overIterations(history, {"Fittest particle", colourOfRun(1)}, &HistoryPoint::fitness)}};
}

Figure figureOf(const Result& result, Chart chart) {
    const Scenario& scenario = result.problem->scenario;
    const int last = scenario.slot_count - 1;
    Figure figure;
    switch (chart) {
        case Chart::Timetable:
            figure = perUav(
                result, scenario.terrain.hasNodes() ? "Above ground (m)" : "Altitude (m)",
                [&](std::span<const Vec3> path, int t) { return heightAboveGroundM(scenario, path[t]); });
            addLinkDots(figure, result, [&](int m, int, int t) {
                return heightAboveGroundM(scenario, result.plan.paths(m, t));
            });
            break;
        case Chart::Rate: return rateFigure(result);
        case Chart::Power:
            figure = {kTimeLabel, "Transmit power (W)", {}, true};
            addLinkDots(figure, result, [&](int, int n, int t) { return result.plan.power_w(n, t); });
            figure.series.push_back(limitLine(scenario, scenario.radio.max_power_w));
            break;
        case Chart::Speed:
            figure = perUav(result, "Speed (m/s)", [&](std::span<const Vec3> path, int t) {
                return t < last ? norm(legFrom(path, t)) / scenario.slot_s : std::nan("");
            });
            figure.series.push_back(limitLine(scenario, scenario.flight.max_speed_mps));
            break;
        case Chart::Turn:
            figure = perUav(result, "Turn (deg)", [](std::span<const Vec3> path, int t) {
                return toDegrees(turnRad(legFrom(path, t - 1), legFrom(path, t)));
            });
            figure.series.push_back(limitLine(scenario, scenario.flight.max_turn_deg));
            break;
        case Chart::Convergence: return convergenceFigure(result.history);
        case Chart::Fitness: return fitnessFigure(result.history);
    }
    return figure;
}

}  // namespace radiowing
