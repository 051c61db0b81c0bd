#include <nlohmann/json.hpp>

#include "app/cli/flights.h"
#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/io/result_file.h"

namespace radiowing::cli {
namespace {

ExportReport exportPlan(const Arguments& arguments, const ExportFormat& format, const ExportOptions& options,
                        nlohmann::ordered_json& summary) {
    const Result result = withOverrides(
        arguments, *loadPlannedFile(arguments.input).result, {"elevation_m", "autopilot."},
        "--set would change the scenario under its plan; it can set elevation_m and the autopilot's limits");
    const Scenario& scenario = result.problem->scenario;
    ExportReport report = format.write({&scenario, result.problem.get(), &result}, arguments.output, options);
    if (report.simulated) summary["simulated"] = summaryOf(scenario, *report.simulated);
    return report;
}

ExportReport exportFile(const Arguments& arguments, nlohmann::ordered_json& summary) {
    const ExportFormat* format =
        isDrawn(arguments.output) ? nullptr : &findExportFormat(arguments.output, arguments.content);
    if (format != nullptr && format->need == ExportSource::Need::Scenario) {
        const Scenario scenario = readScenario(arguments);
        return format->write({&scenario}, arguments.output, {});
    }
    const bool is_of_plan = format != nullptr && format->need == ExportSource::Need::Plan;
    if (!arguments.preset.empty() || (!arguments.overrides.empty() && !is_of_plan))
        throw InputError(
            "--set and --preset would change the scenario under its plan; they apply to .xml and .json only");
    if (format == nullptr) {
        std::vector<std::string> words{"--export", arguments.output, "--content", arguments.content};
        words.insert(words.end(), arguments.drawing.begin(), arguments.drawing.end());
        draw(words, arguments.input);
        return {{arguments.output}, {}};
    }
    const ExportOptions options{.autopilot = chosenAutopilot(arguments),
                                .start_s = chosenStartS(arguments),
                                .rate_hz = arguments.rate_hz};
    if (is_of_plan) return exportPlan(arguments, *format, options, summary);
    const ResultFile file = loadResultFile(arguments.input);
    return format->write({&file.problem->scenario, file.problem.get(), file.result ? &*file.result : nullptr},
                         arguments.output, options);
}

}  // namespace

Exit runExport(const Arguments& arguments) {
    requireSafeOutput(arguments);
    nlohmann::ordered_json summary{{"output", arguments.output}};
    const ExportReport report = exportFile(arguments, summary);
    for (const std::string& note : report.notes) say(note);
    for (const std::string& warning : report.warnings) say("warning: " + warning);
    const std::vector<std::string> files(report.files.begin(), report.files.end());
    for (const std::string& file : files) say("wrote " + file);
    summary.update({{"files", files}, {"warnings", report.warnings}, {"notes", report.notes}});
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
