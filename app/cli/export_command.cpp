#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/flights.h"
#include "core/base/text.h"
#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/io/result_file.h"

namespace radiowing::cli {
namespace {

/// A plan for one autopilot holds that one's limits, and the other is simulated at its factory's.
void requireLimitsToApply(const Arguments& arguments, const Scenario& scenario,
                          std::optional<Autopilot> chosen) {
    const std::optional<Autopilot> planned = plannedAutopilot(scenario.autopilot);
    const auto setsLimit = [](const std::string& text) { return trimmed(text).starts_with("autopilot."); };
    if (!planned || !chosen || planned == chosen || std::ranges::none_of(arguments.overrides, setsLimit))
        return;
    throw InputError(fmt::format(
        "this plan is for {0}, so the autopilot.* parameters are {0}'s and would have no effect; for a tuned "
        "{1}, plan with --preset {2} and those parameters",
        titleOf(*planned), titleOf(*chosen), nameOf(*chosen)));
}

/// `format` is null for a picture or a video.
Report optionsWithoutEffect(const Arguments& arguments, const ExportFormat* format) {
    const bool is_mission = format != nullptr && format->content == "missions";
    const bool is_kml = format != nullptr && format->extension == ".kml";
    Report warnings;
    if (arguments.rate_hz && (format == nullptr || format->usual_rate_hz == 0))
        warnings.emplace_back("--rate has no effect: it is for the timed, skybrush and mrs trajectories");
    if (!arguments.autopilot.empty() && !is_mission)
        warnings.emplace_back("--autopilot has no effect: it is for .plan and .waypoints files");
    if (!arguments.start_time.empty() && !is_mission && !is_kml)
        warnings.emplace_back("--start-time has no effect: it is for .plan, .waypoints and .kml files");
    return warnings;
}

ExportReport exportPlan(const Arguments& arguments, const ExportFormat& format, const ExportOptions& options,
                        nlohmann::ordered_json& summary) {
    const Result result = withOverrides(
        arguments, *loadPlannedFile(arguments.input).result, {"elevation_m", "autopilot."},
        "--set would change the scenario under its plan; it can set elevation_m and the autopilot's limits");
    const Scenario& scenario = result.problem->scenario;
    requireLimitsToApply(arguments, scenario, options.autopilot);
    ExportReport report = format.write({&scenario, result.problem.get(), &result}, arguments.output, options);
    if (report.simulated) summary["simulated"] = summaryOf(scenario, *report.simulated);
    return report;
}

ExportReport exportFile(const Arguments& arguments, const ExportFormat* format,
                        nlohmann::ordered_json& summary) {
    if (format != nullptr && format->need == ExportSource::Need::Scenario) {
        const Scenario scenario = readScenario(arguments);
        return format->write({&scenario}, arguments.output, {});
    }
    const bool is_of_plan = format != nullptr && format->need == ExportSource::Need::Plan;
    if (!arguments.preset.empty() || (!arguments.overrides.empty() && !is_of_plan))
        throw InputError(
            "--set and --preset would change the scenario under its plan. They apply to .xml and .json; with "
            "the plan's own files, --set takes elevation_m and the autopilot's limits");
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
    const ExportFormat* format =
        isDrawn(arguments.output) ? nullptr : &findExportFormat(arguments.output, arguments.content);
    ExportReport report = exportFile(arguments, format, summary);
    std::ranges::copy(optionsWithoutEffect(arguments, format), std::back_inserter(report.warnings));
    for (const std::string& note : report.notes) say(note);
    for (const std::string& warning : report.warnings) say("warning: " + warning);
    const std::vector<std::string> files(report.files.begin(), report.files.end());
    for (const std::string& file : files) say("wrote " + file);
    summary.update({{"files", files}, {"warnings", report.warnings}, {"notes", report.notes}});
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
