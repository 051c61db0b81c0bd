#include <fmt/format.h>

#include "core/base/text.h"
#include "core/figure/result_figures.h"
#include "core/scenario/parameters.h"
#include "core/study/study_report.h"

namespace radiowing {
namespace {

void addEstimate(Series& series, double x, const std::optional<Estimate>& estimate) {
    if (!estimate) return;
    series.points.push_back({x, estimate->mean});
    series.ci95.push_back(estimate->ci95);
}

/// Values that are not all numbers stand at 1, 2, 3... and are listed in the label.
struct SweptAxis {
    explicit SweptAxis(const Sweep& sweep) {
        const Parameter& parameter = findParameter(sweep.key);
        const bool numeric = std::ranges::all_of(
            sweep.values, [](const std::string& value) { return parseNumber(value).has_value(); });
        label = parameter.label;
        if (numeric && !parameter.unit.empty()) label += fmt::format(" ({})", parameter.unit);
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

Figure againstSweep(const Study& study, const RunRecords& records, int first_point, const char* y_label,
                    double RunRecord::*quantity) {
    const SweptAxis axis(study.sweeps.front());
    Figure figure{axis.label, y_label};
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        Series& series = figure.series.emplace_back(
            seriesOfRun(study.planners[planner], planner, Series::Style::LineAndDots));
        for (const auto& [x, index] : axis.places)
            addEstimate(series, x, estimateOfRuns(study, records, first_point + index, planner, quantity));
    }
    if (quantity != &RunRecord::min_rate_bps_hz) return figure;
    Series& bound = figure.series.emplace_back(Series{"Upper bound", kLimitColour, Series::Style::Dashed});
    for (const auto& [x, index] : axis.places) {
        if (const std::optional<double> bps_hz = boundAt(study, records, first_point + index))
            bound.points.push_back({x, *bps_hz});
    }
    return figure;
}

/// A run that has ended keeps its last value.
Figure againstIteration(const Study& study, const RunRecords& records, int point, const char* y_label,
                        double HistoryPoint::*quantity) {
    std::size_t longest = 0;
    for (int planner = 0; planner < countOf(study.planners); ++planner) {
        for (const RunRecord* record : successesOf(study, records, point, planner))
            longest = std::max(longest, record->search.size());
    }
    Figure figure{"Iteration", y_label};
    if (quantity == &HistoryPoint::fitness && longest > 0) figure.why_empty = kNoFitness;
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
    if (const std::optional<double> bps_hz = boundAt(study, records, point);
        bps_hz && quantity == &HistoryPoint::min_rate_bps_hz)
        figure.series.push_back({"Upper bound",
                                 kLimitColour,
                                 Series::Style::Dashed,
                                 {{1, *bps_hz}, {static_cast<double>(longest), *bps_hz}}});
    return figure;
}

std::string settingsFrom(const Study& study, int point, int first_sweep) {
    std::vector<std::string> settings;
    const std::vector<std::string> values = study.valuesAt(point);
    for (int i = first_sweep; i < countOf(values); ++i) {
        const Parameter& parameter = findParameter(study.sweeps[i].key);
        settings.emplace_back(trimmed(fmt::format("{} {} {}", parameter.label, values[i], parameter.unit)));
    }
    return fmt::format("{}", fmt::join(settings, ", "));
}

}  // namespace

std::vector<NamedFigure> studyFigures(const Study& study, const RunRecords& records) {
    constexpr const char* kRateLabel = "Min rate (bps/Hz)";
    const int along = study.sweeps.empty() ? 1 : countOf(study.sweeps.front().values);
    std::vector<NamedFigure> figures;
    for (int point = 0; point < study.pointCount(); point += along) {
        const auto add = [&](const std::string& name, Figure figure, int first_fixed_sweep) {
            figure.title = settingsFrom(study, point, first_fixed_sweep);
            figures.push_back(
                {along == study.pointCount() ? name : fmt::format("{}-{}", name, point / along + 1),
                 std::move(figure)});
        };
        if (!study.sweeps.empty()) {
            add("min-rate", againstSweep(study, records, point, kRateLabel, &RunRecord::min_rate_bps_hz), 1);
            add("mean-power", againstSweep(study, records, point, "Mean power (W)", &RunRecord::mean_power_w),
                1);
        }
        add("min-rate-by-iteration",
            againstIteration(study, records, point, kRateLabel, &HistoryPoint::min_rate_bps_hz), 0);
        add("fitness-by-iteration",
            againstIteration(study, records, point, "Fitness", &HistoryPoint::fitness), 0);
    }
    return figures;
}

}  // namespace radiowing
