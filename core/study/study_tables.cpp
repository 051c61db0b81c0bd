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

std::string estimateCells(const std::vector<double>& values) {
    if (values.empty()) return ",";
    const Estimate estimate = estimateMean(values);
    return fmt::format("{:.6f},{:.6f}", estimate.mean, estimate.ci95);
}

std::vector<double> valuesOf(const std::vector<const RunRecord*>& runs, double RunRecord::*quantity) {
    std::vector<double> values(runs.size());
    std::ranges::transform(runs, values.begin(), quantity);
    return values;
}

std::string stressHeader() {
    std::string cells;
    for (const auto& [name, member] : kStressColumns) cells += fmt::format(",{}", name);
    return cells;
}

/// The means over the runs; empty unless each of them has a stress test.
std::string stressCells(const std::vector<const RunRecord*>& runs) {
    std::string cells;
    for (const auto& [name, member] : kStressColumns) {
        const double mean = runs.empty() ? std::nan("") : estimateMean(valuesOf(runs, member)).mean;
        cells += std::isnan(mean) ? "," : fmt::format(",{:.6f}", mean);
    }
    return cells;
}

/// Times are in a table of their own, so that the others are the same on every run of the study.
std::string runsCsv(const Study& study, const RunRecords& records, bool timing) {
    std::string csv = sweptHeader(study) +
                      (timing ? "planner,seed,seconds\n"
                              : "planner,seed,min_rate_bps_hz,mean_power_w,failure" + stressHeader() + "\n");
    for (int index = 0; index < study.runCount(); ++index) {
        const StudyRun run = study.run(index);
        const RunRecord record = records[index].value_or(RunRecord{"not run"});
        csv += fmt::format("{}{},{},", sweptCells(study, run.point), study.planners[run.planner],
                           study.seeds[run.seed]);
        if (timing) {
            csv += record.failure.empty() ? fmt::format("{:.3f}\n", record.seconds) : "\n";
        } else {
            csv += record.failure.empty() ? fmt::format("{},{},", record.min_rate_bps_hz, record.mean_power_w)
                                          : ",," + csvText(record.failure);
            csv += stressCells({&record}) + "\n";
        }
    }
    return csv;
}

std::string summaryCsv(const Study& study, const RunRecords& records) {
    std::string csv = sweptHeader(study) +
                      "planner,runs,min_rate_bps_hz,min_rate_ci95,upper_bound_bps_hz,mean_power_w,mean_power_"
                      "ci95,power_saving_percent" +
                      stressHeader() + "\n";
    for (int point = 0; point < study.pointCount(); ++point) {
        const double max_power_w = study.scenarioAt(point).radio.max_power_w;
        const std::optional<double> bound = boundAt(study, records, point);
        for (int planner = 0; planner < countOf(study.planners); ++planner) {
            const std::vector<const RunRecord*> runs = successesOf(study, records, point, planner);
            const std::vector<double> powers_w = valuesOf(runs, &RunRecord::mean_power_w);
            csv += fmt::format(
                "{}{},{},{},{},{},{}{}\n", sweptCells(study, point), study.planners[planner], runs.size(),
                estimateCells(valuesOf(runs, &RunRecord::min_rate_bps_hz)),
                bound ? fmt::format("{:.6f}", *bound) : "", estimateCells(powers_w),
                runs.empty() ? ""
                             : fmt::format("{:.1f}", 100 * (1 - estimateMean(powers_w).mean / max_power_w)),
                stressCells(runs));
        }
    }
    return csv;
}

/// The paper's comparison of its warm swarm with the cold one, seed by seed.
class WarmStartComparison {
public:
    void add(const RunRecord& warm, const RunRecord& cold, int iterations_a_round) {
        if (warm.search.empty() || cold.search.empty() || !(cold.search.front().min_rate_bps_hz > 0)) return;
        const auto afterOneRound = [&](const RunRecord& run) {
            return run.search[std::min(iterations_a_round, countOf(run.search)) - 1].min_rate_bps_hz;
        };
        gains_percent_.push_back(100 * (warm.min_rate_bps_hz / cold.min_rate_bps_hz - 1));
        first_round_gains_percent_.push_back(100 * (afterOneRound(warm) / afterOneRound(cold) - 1));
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
        "iterations,warm_seconds,cold_seconds\n";

    std::string cells() const {
        if (gains_percent_.empty()) return ",,,,,,,\n";
        return fmt::format("{},{},{:g},{:g},{:.3f},{:.3f}\n", estimateCells(gains_percent_),
                           estimateCells(first_round_gains_percent_), quantile(iterations_[0], 0.5),
                           quantile(iterations_[1], 0.5), quantile(seconds_[0], 0.5),
                           quantile(seconds_[1], 0.5));
    }

private:
    std::vector<double> gains_percent_;
    std::vector<double> first_round_gains_percent_;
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
        const int iterations_a_round = study.scenarioAt(point).swarm.iterations;
        WarmStartComparison comparison;
        for (int seed = 0; seed < countOf(study.seeds); ++seed) {
            const std::optional<RunRecord>& warm =
                records[study.indexOf({point, indexOf("ws-pso-cm"), seed})];
            const std::optional<RunRecord>& cold = records[study.indexOf({point, indexOf("pso-cm"), seed})];
            if (warm && cold) comparison.add(*warm, *cold, iterations_a_round);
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
