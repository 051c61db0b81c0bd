#include <fmt/core.h>

#include "core/base/statistics.h"
#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "core/io/text/escaping.h"
#include "core/study/study_report.h"

namespace radiowing {
namespace {

std::string sweptHeader(const Study& study) {
    std::string cells;
    for (const Sweep& sweep : study.sweeps) cells += sweep.key + ",";
    return cells;
}

std::string sweptCells(const Study& study, int point) {
    std::string cells;
    for (const std::string& value : study.valuesAt(point)) cells += value + ",";
    return cells;
}

std::string estimateCells(const std::optional<Estimate>& estimate) {
    return estimate ? fmt::format("{:.6f},{:.6f}", estimate->mean, estimate->ci95) : ",";
}

/// With the comma before it; empty if there is no value.
std::string numberCell(double value) {
    return std::isnan(value) ? "," : fmt::format(",{:.6f}", value);
}

std::string stressHeader() {
    std::string cells;
    for (const auto& [name, member] : kStressColumns) cells += fmt::format(",{}", name);
    return cells;
}

/// The means over the runs; empty unless each of them has a stress test.
std::string stressCells(const Study& study, const RunRecords& records, int point, int planner) {
    const std::vector<const RunRecord*> runs = successesOf(study, records, point, planner);
    std::string cells;
    for (const auto& column : kStressColumns) {
        const bool is_whole = !runs.empty() && std::ranges::none_of(runs, [&](const RunRecord* run) {
            return std::isnan(run->*column.second);
        });
        cells += numberCell(is_whole ? estimateOfRuns(study, records, point, planner, column.second)->mean
                                     : std::nan(""));
    }
    return cells;
}

/// Times are in a table of their own, so that the others are the same on every run of the study.
std::string runsCsv(const Study& study, const RunRecords& records, bool timing) {
    std::string csv = sweptHeader(study) +
                      (timing ? "planner,seed,seconds"
                              : "planner,seed,min_rate_bps_hz,mean_power_w,failure" + stressHeader()) +
                      ",site,placement\n";
    for (int index = 0; index < study.runCount(); ++index) {
        const StudyRun run = study.run(index);
        const RunRecord record = records[index].value_or(RunRecord{"not run"});
        csv += fmt::format("{}{},{},", sweptCells(study, run.point), study.planners[run.planner],
                           study.seedOf(run.trial));
        if (timing) {
            csv += record.failure.empty() ? fmt::format("{:.3f}", record.seconds) : "";
        } else {
            csv += record.failure.empty() ? fmt::format("{},{},", record.min_rate_bps_hz, record.mean_power_w)
                                          : ",," + csvText(record.failure);
            for (const auto& [name, member] : kStressColumns) csv += numberCell(record.*member);
        }
        const int layout = study.layoutOf(run.trial);
        csv += fmt::format(",{},{}\n", study.siteOf(layout) + 1, study.placementOf(layout));
    }
    return csv;
}

std::string summaryCsv(const Study& study, const RunRecords& records) {
    std::string csv = sweptHeader(study) +
                      "planner,runs,min_rate_bps_hz,min_rate_ci95,upper_bound_bps_hz,mean_power_w,mean_power_"
                      "ci95,power_saving_percent" +
                      stressHeader() + ",interval_over\n";
    for (int point = 0; point < study.pointCount(); ++point) {
        std::vector<double> max_power_w(study.sites.size());
        for (int site = 0; site < countOf(max_power_w); ++site)
            max_power_w[site] = study.siteAt(point, site).radio.max_power_w;
        const std::optional<double> bound = boundAt(study, records, point);
        for (int planner = 0; planner < countOf(study.planners); ++planner) {
            const std::optional<Estimate> saving_percent = estimateOfTrials(study, [&](int trial) {
                const RunRecord* run = successOf(study, records, {point, planner, trial});
                return run == nullptr
                           ? std::nan("")
                           : 100 * (1 - run->mean_power_w / max_power_w[study.siteOf(study.layoutOf(trial))]);
            });
            csv += fmt::format(
                "{}{},{},{},{},{},{}{},{}\n", sweptCells(study, point), study.planners[planner],
                successesOf(study, records, point, planner).size(),
                estimateCells(estimateOfRuns(study, records, point, planner, &RunRecord::min_rate_bps_hz)),
                bound ? fmt::format("{:.6f}", *bound) : "",
                estimateCells(estimateOfRuns(study, records, point, planner, &RunRecord::mean_power_w)),
                saving_percent ? fmt::format("{:.1f}", saving_percent->mean) : "",
                stressCells(study, records, point, planner), intervalLevel(study));
        }
    }
    return csv;
}

/// The paper's comparison of its warm swarm with the cold one, trial by trial.
class WarmStartComparison {
public:
    explicit WarmStartComparison(const Study& study)
        : study_(study),
          gains_percent_(study.trialCount(), std::nan("")),
          first_round_gains_percent_(gains_percent_) {}

    void add(int trial, const RunRecord& warm, const RunRecord& cold, int iterations_a_round) {
        if (warm.search.empty() || cold.search.empty() || !(cold.search.front().min_rate_bps_hz > 0)) return;
        const auto afterOneRound = [&](const RunRecord& run) {
            return run.search[std::min(iterations_a_round, countOf(run.search)) - 1].min_rate_bps_hz;
        };
        gains_percent_[trial] = 100 * (warm.min_rate_bps_hz / cold.min_rate_bps_hz - 1);
        first_round_gains_percent_[trial] = 100 * (afterOneRound(warm) / afterOneRound(cold) - 1);
        least_gain_percent_ = std::min(least_gain_percent_, gains_percent_[trial]);
        most_gain_percent_ = std::max(most_gain_percent_, gains_percent_[trial]);
        const double target = cold.search.back().min_rate_bps_hz;
        for (const int which : {0, 1}) {
            const std::vector<HistoryPoint>& search = (which == 0 ? warm : cold).search;
            const auto reached = std::ranges::find_if(
                search, [&](const HistoryPoint& point) { return point.min_rate_bps_hz >= target; });
            iterations_[which].push_back(
                reached == search.end() ? kInfinity : static_cast<double>(reached - search.begin() + 1));
            seconds_[which].push_back(reached == search.end() ? kInfinity : reached->seconds);
        }
    }

    static constexpr std::string_view kHeader =
        "gain_percent,gain_ci95,first_round_gain_percent,first_round_gain_ci95,warm_iterations,cold_"
        "iterations,warm_seconds,cold_seconds,least_gain_percent,most_gain_percent,trials,interval_over\n";

    std::string cells() const {
        if (iterations_[0].empty()) return fmt::format(",,,,,,,,,,0,{}\n", intervalLevel(study_));
        const auto cellsOf = [&](const std::vector<double>& values) {
            return estimateCells(estimateOfTrials(study_, [&](int trial) { return values[trial]; }));
        };
        return fmt::format("{},{},{:g},{:g},{:.3f},{:.3f},{:.6f},{:.6f},{},{}\n", cellsOf(gains_percent_),
                           cellsOf(first_round_gains_percent_), quantile(iterations_[0], 0.5),
                           quantile(iterations_[1], 0.5), quantile(seconds_[0], 0.5),
                           quantile(seconds_[1], 0.5), least_gain_percent_, most_gain_percent_,
                           iterations_[0].size(), intervalLevel(study_));
    }

private:
    const Study& study_;
    /// For each trial; NaN where it cannot be compared.
    std::vector<double> gains_percent_;
    std::vector<double> first_round_gains_percent_;
    double least_gain_percent_ = kInfinity;
    double most_gain_percent_ = -kInfinity;
    /// Until the warm and the cold swarm first reach the cold one's last rate.
    std::array<std::vector<double>, 2> iterations_;
    std::array<std::vector<double>, 2> seconds_;
};

/// Empty unless the study has both planners.
std::string warmStartCsv(const Study& study, const RunRecords& records) {
    const auto indexOf = [&](std::string_view planner) {
        return static_cast<int>(std::ranges::find(study.planners, planner) - study.planners.begin());
    };
    if (std::max(indexOf("ws-pso-cm"), indexOf("pso-cm")) == countOf(study.planners)) return {};
    std::string csv = sweptHeader(study).append(WarmStartComparison::kHeader);
    for (int point = 0; point < study.pointCount(); ++point) {
        std::vector<int> iterations_a_round(study.sites.size());
        for (int site = 0; site < countOf(study.sites); ++site)
            iterations_a_round[site] = study.siteAt(point, site).swarm.iterations;
        WarmStartComparison comparison(study);
        for (int trial = 0; trial < study.trialCount(); ++trial) {
            const RunRecord* warm = successOf(study, records, {point, indexOf("ws-pso-cm"), trial});
            const RunRecord* cold = successOf(study, records, {point, indexOf("pso-cm"), trial});
            if (warm != nullptr && cold != nullptr)
                comparison.add(trial, *warm, *cold, iterations_a_round[study.siteOf(study.layoutOf(trial))]);
        }
        csv += sweptCells(study, point) + comparison.cells();
    }
    return csv;
}

}  // namespace

std::vector<std::filesystem::path> saveStudyTables(const Study& study, const StudyFolder& folder,
                                                   const RunRecords& records) {
    createFolder(folder.path() / "figures");
    std::vector<std::filesystem::path> files;
    const auto save = [&](const std::string& name, const std::string& csv) {
        if (!csv.empty()) saveBytes(files.emplace_back(folder.path() / (name + ".csv")), csv);
    };
    save("summary", summaryCsv(study, records));
    save("runs", runsCsv(study, records, false));
    save("timing", runsCsv(study, records, true));
    save("warm-start", warmStartCsv(study, records));
    for (const NamedFigure& named : studyFigures(study, records))
        save("figures/" + named.name, figureCsv(named.figure));
    return files;
}

}  // namespace radiowing
