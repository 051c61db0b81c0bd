#include "core/figure/result_figures.h"

#include <functional>

#include "core/figure/history_figures.h"
#include "core/plan/coverage.h"
#include "core/plan/delivery.h"
#include "core/plan/evaluation.h"
#include "core/plan/rates.h"
#include "core/plan/simulate.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

using Style = Series::Style;
constexpr const char* kTimeLabel = "Time (s)";

Series seriesOfUgv(const Scenario& scenario, int ugv, Style style) {
    return {.name = scenario.ugvs[ugv].name, .colour = colourOfUgv(ugv), .style = style, .pattern = ugv};
}

Series seriesOfUav(const Scenario& scenario, int uav, Style style) {
    return {.name = scenario.uavs[uav].name, .colour = colourOfUav(uav), .style = style, .pattern = uav};
}

/// Slots where value(slot) is NaN are left out.
Series overTime(const Scenario& scenario, Series series, const std::function<double(int)>& value) {
    for (int t = 0; t < scenario.slot_count; ++t) {
        if (const double y = value(t); !std::isnan(y)) series.points.push_back({t * scenario.slot_s, y});
    }
    return series;
}

Series limitLine(const Scenario& scenario, double limit) {
    return limitSeries("Limit", {{0, limit}, {planDurationS(scenario), limit}});
}

Figure emptyTimeFigure(const std::string& y_label) {
    return {.x_label = kTimeLabel, .y_label = y_label, .from_zero = true};
}

/// A line through value(path, slot) for each UAV.
Figure perUav(const Result& result, const char* y_label,
              const std::function<double(std::span<const Vec3>, int)>& value) {
    const Scenario& scenario = result.problem->scenario;
    Figure figure = emptyTimeFigure(y_label);
    for (int m = 0; m < countOf(scenario.uavs); ++m)
        figure.series.push_back(overTime(scenario, seriesOfUav(scenario, m, Style::Line),
                                         [&](int t) { return value(result.plan.paths.row(m), t); }));
    return figure;
}

/// Dots at value(uav, ugv, slot) for each link, in the colour of its UGV.
void addLinkDots(Figure& figure, const Result& result, const std::function<double(int, int, int)>& value) {
    const Scenario& scenario = result.problem->scenario;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        figure.series.push_back(overTime(scenario, seriesOfUgv(scenario, n, Style::Dots), [&](int t) {
            const int m = uavServing(result.plan.schedule, n, t);
            return m == kIdle ? std::nan("") : value(m, n, t);
        }));
    }
}

/// Each UGV's cumulative rate, divided by the number of slots. Each line thus ends at that UGV's mean rate.
Figure rateFigure(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    const Evaluation evaluation = evaluate(*result.problem, result.plan);
    const RateUnit unit = result.problem->rateUnit();
    Figure figure = emptyTimeFigure(unit.label("Rate so far"));
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const bool lowest = n == evaluation.worst_ugv;
        Series series = seriesOfUgv(scenario, n, lowest ? Style::Bold : Style::Line);
        if (lowest) series.name += " (lowest)";
        double gathered = 0;
        figure.series.push_back(overTime(scenario, std::move(series), [&](int t) {
            const int m = uavServing(result.plan.schedule, n, t);
            if (m != kIdle) gathered += evaluation.link_rate_bps_hz(m, t) / scenario.slot_count;
            return unit.of(gathered);
        }));
    }
    return figure;
}

/// A dot for each link, from a table by UAV and slot.
Figure linkFigure(const Result& result, const std::string& y_label, const Table<double>& values) {
    Figure figure = emptyTimeFigure(y_label);
    addLinkDots(figure, result,
                [&](int m, int, int t) { return std::isfinite(values(m, t)) ? values(m, t) : std::nan(""); });
    figure.why_empty = "No UAV serves a UGV in this plan.";
    return figure;
}

/// A row for each UGV, with a bar for as long as one UAV serves it. A slot is centred on its time.
Figure ganttFigure(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    Figure figure{.x_label = kTimeLabel,
                  .y_label = "UGV",
                  .x_until = planDurationS(scenario),
                  .why_empty = "No UAV serves a UGV in this plan."};
    for (const Ugv& ugv : scenario.ugvs) figure.row_names.push_back(ugv.name);
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        Series& bars = figure.series.emplace_back(seriesOfUav(scenario, m, Style::Bars));
        const std::span<const int> served = result.plan.schedule.row(m);
        for (int t = 0; t < countOf(served); ++t) {
            if (served[t] == kIdle) continue;
            const double row = served[t] + 1;
            if (t == 0 || served[t - 1] != served[t])
                bars.points.push_back({(t - 0.5) * scenario.slot_s, row});
            if (t + 1 == countOf(served) || served[t + 1] != served[t])
                bars.points.push_back({(t + 0.5) * scenario.slot_s, row});
        }
    }
    return figure;
}

std::vector<MapShape> shapesOfSite(const Scenario& scenario) {
    std::vector<MapShape> shapes;
    shapes.reserve(scenario.roads.size());
    for (const Road& road : scenario.roads)
        shapes.push_back({.kind = MapShape::Kind::Road, .lines = {road.points}, .width_m = road.width_m});
    const auto addSolids = [&](MapShape::Kind kind, const auto& solids) {
        for (const auto& solid : solids) {
            MapShape& shape = shapes.emplace_back(MapShape{.kind = kind, .lines = {}});
            forEachRing(solid.shape, [&](const Ring& ring) { shape.lines.push_back(ring); });
        }
    };
    addSolids(MapShape::Kind::Trees, scenario.vegetation);
    addSolids(MapShape::Kind::Building, scenario.buildings);
    addSolids(MapShape::Kind::Zone, scenario.no_fly_zones);
    return shapes;
}

/// Crops the area to the vehicles' paths, since a mission often uses only a small part of a large site.
Box areaOfVehicles(const std::vector<Series>& paths, const Box& area) {
    // The margin, and the least half width and half height, are shares of the paths' longer side. The last
    // two keep the map from becoming a thin strip.
    constexpr double kMarginShare = 0.12;
    constexpr Vec3 kLeastHalfSizeShare{0.5, 0.35, 0};
    constexpr double kLeastMarginM = 30;
    Box used;
    for (const Series& path : paths) {
        for (const Vec2 point : path.points) used.include(atHeight(point, 0));
    }
    const double longest_m = std::max(used.size().x, used.size().y);
    used = used.grown(std::max(kLeastMarginM, kMarginShare * longest_m));
    for (const double sign : {-1, 1}) used.include(used.centre() + kLeastHalfSizeShare * (sign * longest_m));
    return {area.clamp(used.low), area.clamp(used.high)};
}

Figure planViewFigure(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    Figure figure{.x_label = "East, x (m)",
                  .y_label = "North, y (m)",
                  .shapes = shapesOfSite(scenario),
                  .notes = {"A marker on a flight is the UGV served there."}};
    if (!scenario.attribution.empty()) figure.notes.push_back(scenario.attribution);
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        Series& route = figure.series.emplace_back(seriesOfUgv(scenario, n, Style::Route));
        route.points = partsOfRoute(scenario, n).driven;
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        Series& flight = figure.series.emplace_back(seriesOfUav(scenario, m, Style::Flight));
        for (const Vec3 waypoint : result.plan.paths.row(m)) flight.points.push_back(waypoint.xy());
    }
    figure.map_area = areaOfVehicles(figure.series, flightVolume(scenario));
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        Series& links = figure.series.emplace_back(seriesOfUgv(scenario, n, Style::Dots));
        links.name += " served";
        links.is_in_key = false;
        for (int t = 0; t < scenario.slot_count; ++t) {
            if (const int m = uavServing(result.plan.schedule, n, t); m != kIdle)
                links.points.push_back(result.plan.paths(m, t).xy());
        }
    }
    return figure;
}

/// A line for each UGV with data.
Figure dataFigure(const Result& result, const char* y_label, Table<double> DataFlow::*quantity) {
    const Problem& problem = *result.problem;
    Figure figure = emptyTimeFigure(y_label);
    figure.why_empty = "No UGV holds or streams data.";
    if (problem.data_sources.empty()) return figure;
    const Table<double> mbit =
        dataFlowOf(problem, result.plan.schedule, ledgerOf(problem, result.plan).delivery.value()).*quantity;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        if (!problem.scenario.ugvs[n].hasData()) continue;
        figure.series.push_back(overTime(problem.scenario, seriesOfUgv(problem.scenario, n, Style::Line),
                                         [&](int t) { return mbit(n, t) / 8; }));
    }
    return figure;
}

Figure fleetSizeFigure(const FleetSizing& sizing) {
    using Trial = FleetSizing::Trial;
    Figure figure{.x_label = "UAVs",
                  .y_label = "Delivered (%)",
                  .why_empty = "This plan did not come from sizing a fleet."};
    for (const auto& [name, share] : {std::pair("As planned", &Trial::delivered_share),
                                      std::pair("Expected in flight", &Trial::expected_share),
                                      std::pair("5th percentile", &Trial::p5_share)}) {
        Series series = seriesOfRun(name, countOf(figure.series), Style::LineAndDots);
        for (const Trial& trial : sizing.trials)
            series.points.push_back({1.0 * trial.uav_count, 100 * trial.*share});
        figure.series.push_back(std::move(series));
    }
    if (!sizing.trials.empty())
        figure.series.push_back(
            limitSeries("Wanted", {{0, 100 * sizing.wanted_share},
                                   {sizing.trials.back().uav_count + 1.0, 100 * sizing.wanted_share}}));
    return figure;
}

Figure slotRateFigure(const Result& result) {
    const RateUnit unit = result.problem->rateUnit();
    Table<double> rates = ledgerOf(*result.problem, result.plan).link_rate_bps_hz;
    for (double& rate : rates.flat()) rate = unit.of(rate);
    return linkFigure(result, unit.label("Link rate"), rates);
}

}  // namespace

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
            figure = emptyTimeFigure("Transmit power (W)");
            addLinkDots(figure, result, [&](int, int n, int t) { return result.plan.power_w(n, t); });
            figure.series.push_back(limitLine(scenario, highestPowerW(scenario)));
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
        case Chart::Convergence: return convergenceFigure(result.history, Gauge(scenario));
        case Chart::Fitness: return fitnessFigure(result.history);
        case Chart::Spread: return spreadFigure(result.history);
        case Chart::Gantt: return ganttFigure(result);
        case Chart::SlotRate: return slotRateFigure(result);
        case Chart::SlotSinr:
            return linkFigure(result, "SINR (dB)", linkSinrsDb(*result.problem, result.plan));
        case Chart::PlanView: return planViewFigure(result);
        case Chart::FleetSize: return fleetSizeFigure(result.sizing.value_or(FleetSizing()));
        case Chart::Backlog: return dataFigure(result, "Waiting (MB)", &DataFlow::waiting_mbit);
        case Chart::Delivery: return dataFigure(result, "Delivered (MB)", &DataFlow::delivered_mbit);
    }
    return figure;
}

}  // namespace radiowing
