#include <fmt/core.h>

#include "app/cli/common.h"
#include "core/io/project_file.h"
#include "core/io/result_file.h"
#include "core/job/stress_job.h"

namespace radiowing::cli {
namespace {

const StoredRun& runCalled(const Project& project, const std::string& wanted) {
    const auto numbered = std::ranges::find(project.runs, wanted,
                                            [](const StoredRun& run) { return std::to_string(run.number); });
    if (numbered != project.runs.end()) return *numbered;
    const auto count = std::ranges::count(project.runs, wanted, &StoredRun::name);
    if (count != 1)
        throw InputError(fmt::format("'{}' is the number of no run, and the name of {}", wanted, count));
    return *std::ranges::find(project.runs, wanted, &StoredRun::name);
}

}  // namespace

Exit runRuns(const Arguments& arguments) {
    if (!arguments.output.empty()) requireSafeOutput(arguments);
    const Project project = loadProject(arguments.input);
    nlohmann::ordered_json summary{{"runs", nlohmann::ordered_json::array()}};
    for (const StoredRun& run : project.runs) {
        const Result& result = run.result;
        const Ledger ledger = ledgerOf(*result.problem, result.plan);
        const Gauge gauge(result.problem->scenario);
        const bool is_in_view = run.number == project.run_in_view;
        say(fmt::format("{:3} {:20} {}, seed {}: {}{}{}", run.number, run.name, result.algorithm, result.seed,
                        gauge.text(gauge.of(ledger), 3), run.was_stopped ? ", stopped" : "",
                        is_in_view ? ", in view" : ""));
        nlohmann::ordered_json& entry =
            summary["runs"].emplace_back(nlohmann::ordered_json{{"number", run.number},
                                                                {"name", run.name},
                                                                {"was_stopped", run.was_stopped},
                                                                {"is_in_view", is_in_view},
                                                                {"algorithm", result.algorithm},
                                                                {"seed", result.seed},
                                                                {"min_rate_bps_hz", ledger.minRateBpsHz()}});
        if (ledger.delivery) entry["delivered_share"] = ledger.delivery->delivered_share;
    }
    if (project.runs.empty()) say("it has no runs");
    if (!arguments.output.empty()) {
        const Result& result = runCalled(project, arguments.run).result;
        const StressReport stress = runStressJob(result, {}).value().report;
        saveResult(result, arguments.output, &stress);
        say("wrote " + arguments.output);
        summary["output"] = arguments.output;
    }
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
