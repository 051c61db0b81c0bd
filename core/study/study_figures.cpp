#include <fmt/format.h>

#include <map>

#include "core/base/text.h"
#include "core/figure/history_figures.h"
#include "core/figure/result_figures.h"
#include "core/study/study_report.h"

namespace radiowing {
namespace {

/// Turns a chart of the min rate from bps/Hz into the unit that unit_at(x) gives.
template <class UnitAt>
void convertRates(Figure& figure, UnitAt unit_at) {
    for (Series& series : figure.series) {
        for (int i = 0; i < countOf(series.points); ++i) {
            const RateUnit unit = unit_at(series.points[i].x);
            series.points[i].y = unit.of(series.points[i].y);
            if (!series.ci95.empty()) series.ci95[i] = unit.of(series.ci95[i]);
        }
    }
}

void addEstimate(Series& series, double x, const std::optional<Estimate>& estimate) {
    if (!estimate) return;
    series.points.push_back({x, estimate->mean});
    series.ci95.push_back(estimate->ci95);
}

/// The x axis of a sweep. If its values are not all numbers, they are placed at 1, 2, 3... and the label
/// lists them.
struct SweptAxis {
    explicit SweptAxis(const Sweep& sweep) {
        const auto [name, unit] = labelAndUnitOfSweep(sweep.key);
        const bool numeric = std::ranges::all_of(
            sweep.values, [](const std::string& value) { return parseNumber(value).has_value(); });
        label = name;
        if (numeric && !unit.empty()) label += fmt::format(" ({})", unit);
        for (const std::string& value : sweep.values) {
            places.emplace_back(numeric ? *parseNumber(value) : countOf(places) + 1, countOf(places));
            if (!numeric)
                label += fmt::format("{} {} = {}", places.size() == 1 ? ":" : ",", places.size(), value);
        }
        std::ranges::sort(places);
    }

    std::string label;
    /// Each value's x and index, from left to right.
    std::vector<std::pair<double, int>> places;
};

Figure againstSweep(const Study& study, const RunRecords& records, int first_point,
                    const std::string& y_label, double RunRecord::*quantity) {
    const SweptAxis axis(study.sweeps.front());
    Figure figure{.x_label = axis.label, .y_label = y_label};
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        Series& series = figure.series.emplace_back(
            seriesOfRun(study.planners[planner], planner, Series::Style::LineAndDots));
        for (const auto& [x, index] : axis.places)
            addEstimate(series, x, estimateOfRuns(study, records, first_point + index, planner, quantity));
    }
    return figure;
}

Figure rateAgainstSweep(const Study& study, const RunRecords& records, int first_point) {
    const SweptAxis axis(study.sweeps.front());
    // A sweep of the bandwidth changes the factor from point to point.
    std::map<double, RateUnit> units;
    for (const auto& [x, index] : axis.places) units[x] = study.rateUnitAt(first_point + index);
    const auto hasFirstName = [&](const auto& entry) {
        return entry.second.name == units.begin()->second.name;
    };
    if (!std::ranges::all_of(units, hasFirstName)) units.clear();
    Figure figure =
        againstSweep(study, records, first_point, units[axis.places.front().first].label("Min rate"),
                     &RunRecord::min_rate_bps_hz);
    Series& bound = figure.series.emplace_back(limitSeries("Upper bound"));
    for (const auto& [x, index] : axis.places) {
        if (const std::optional<double> bps_hz = boundAt(study, records, first_point + index))
            bound.points.push_back({x, *bps_hz});
    }
    convertRates(figure, [&](double x) { return units[x]; });
    return figure;
}

/// The most iterations that any run at this point has made.
std::size_t longestSearch(const Study& study, const RunRecords& records, int point) {
    std::size_t longest = 0;
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        for (const RunRecord* record : successesOf(study, records, point, planner))
            longest = std::max(longest, record->search.size());
    }
    return longest;
}

/// A run with fewer iterations than the longest is extended with its last value.
Figure againstIteration(const Study& study, const RunRecords& records, int point, const std::string& y_label,
                        double HistoryPoint::*quantity) {
    const std::size_t longest = longestSearch(study, records, point);
    Figure figure{.x_label = "Iteration", .y_label = y_label};
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        Series series = seriesOfRun(study.planners[planner], planner);
        for (std::size_t i = 0; i < longest; ++i) {
            const auto valueOf = [&](const RunRecord& record) {
                return record.search.empty() ? std::nan("")
                                             : record.search[std::min(i, record.search.size() - 1)].*quantity;
            };
            addEstimate(series, static_cast<double>(i + 1),
                        estimateOfRuns(study, records, point, planner, valueOf));
        }
        if (!series.points.empty()) figure.series.push_back(std::move(series));
    }
    return figure;
}

Figure rateAgainstIteration(const Study& study, const RunRecords& records, int point) {
    const RateUnit unit = study.rateUnitAt(point);
    Figure figure =
        againstIteration(study, records, point, unit.label("Min rate"), &HistoryPoint::min_rate_bps_hz);
    if (const std::optional<double> bps_hz = boundAt(study, records, point)) {
        const auto last = static_cast<double>(longestSearch(study, records, point));
        figure.series.push_back(limitSeries("Upper bound", {{1, *bps_hz}, {last, *bps_hz}}));
    }
    convertRates(figure, [&](double) { return unit; });
    return figure;
}

Figure fitnessAgainstIteration(const Study& study, const RunRecords& records, int point) {
    Figure figure = againstIteration(study, records, point, "Fitness", &HistoryPoint::fitness);
    if (longestSearch(study, records, point) > 0) figure.why_empty = kNoFitness;
    return figure;
}

/// Lists the values that the sweeps from `first_sweep` on have at this point, for a title.
std::string settingsFrom(const Study& study, int point, int first_sweep) {
    std::vector<std::string> settings;
    const std::vector<std::string> values = study.valuesAt(point);
    for (int i = first_sweep; i < countOf(values); ++i) {
        const auto [name, unit] = labelAndUnitOfSweep(study.sweeps[i].key);
        settings.emplace_back(trimmed(fmt::format("{} {} {}", name, values[i], unit)));
    }
    return fmt::format("{}", fmt::join(settings, ", "));
}

}  // namespace

std::vector<NamedFigure> studyFigures(const Study& study, const RunRecords& records) {
    // Points that differ only in the first sweep form a group, and each group has its own figures.
    const int group_size = study.sweeps.empty() ? 1 : countOf(study.sweeps.front().values);
    const bool has_one_group = group_size == study.pointCount();
    std::vector<NamedFigure> figures;
    for (int point = 0; point < study.pointCount(); point += group_size) {
        const std::string suffix = has_one_group ? "" : fmt::format("-{}", point / group_size + 1);
        const auto add = [&](const std::string& name, Figure figure, const std::string& title) {
            figure.title = title;
            figures.push_back({.name = name + suffix, .figure = std::move(figure)});
        };
        if (!study.sweeps.empty()) {
            const std::string other_settings = settingsFrom(study, point, 1);
            for (const JobColumn& column : kJobColumns) {
                Figure figure = againstSweep(study, records, point, column.label, column.member);
                if (!figure.isEmpty()) add(column.chart, std::move(figure), other_settings);
            }
            add("min-rate", rateAgainstSweep(study, records, point), other_settings);
            add("mean-power", againstSweep(study, records, point, "Mean power (W)", &RunRecord::mean_power_w),
                other_settings);
        }
        const std::string all_settings = settingsFrom(study, point, 0);
        add("min-rate-by-iteration", rateAgainstIteration(study, records, point), all_settings);
        add("fitness-by-iteration", fitnessAgainstIteration(study, records, point), all_settings);
    }
    return figures;
}

}  // namespace radiowing
