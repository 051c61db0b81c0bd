#include <nlohmann/json.hpp>

#include "app/briefing_flags.h"
#include "app/cli/flights.h"
#include "core/io/export/export_choices.h"
#include "core/io/export/mission_names.h"
#include "core/io/files.h"
#include "core/io/result_file.h"

namespace radiowing::cli {
namespace {

ExportChoices choicesOf(const Arguments& arguments) {
    return {.autopilot = arguments.autopilot,
            .start_time = arguments.start_time,
            .rate_hz = arguments.rate_hz,
            .overrides = arguments.overrides};
}

void drawBriefing(const Arguments& arguments, const std::string& output, const std::string& missions_path) {
    std::vector<std::string> words = briefingFlags(choicesOf(arguments), missions_path);
    words.insert(words.end(), {"--export", output, "--content", std::string(kBriefingContent)});
    if (missions_path.empty()) words.insert(words.end(), arguments.drawing.begin(), arguments.drawing.end());
    draw(words, arguments.input);
}

ExportReport exportPlan(const Arguments& arguments, const ExportFormat& format,
                        nlohmann::ordered_json& summary) {
    const Result result = *loadPlannedFile(arguments.input).result;
    ExportReport report = exportResult(result, format, arguments.output, choicesOf(arguments));
    if (report.simulated) summary["simulated"] = summaryOf(result.problem->scenario, *report.simulated);
    if (format.content != "missions") return report;
    try {
        const std::filesystem::path briefing = MissionNames(arguments.output).briefing();
        drawBriefing(arguments, briefing, arguments.output);
        report.companion_files.push_back(briefing);
    } catch (const InputError& error) {
        noteWarning(report.warnings, whyNoBriefing(error));
    }
    return report;
}

/// `format` is null for a picture or a video.
ExportReport exportFile(const Arguments& arguments, const ExportFormat* format,
                        nlohmann::ordered_json& summary) {
    if (format != nullptr && format->need == ExportSource::Need::Scenario) {
        const Scenario scenario = readScenario(arguments);
        return format->write({&scenario}, arguments.output, {});
    }
    if (!arguments.drive.empty())
        throw InputError("--drive would move the UGVs under their plan; plan again with it");
    const bool is_briefing = format == nullptr && arguments.content == kBriefingContent;
    const bool is_of_plan = is_briefing || (format != nullptr && format->need == ExportSource::Need::Plan);
    if (!arguments.preset.empty() || !arguments.radios.empty() ||
        (!arguments.overrides.empty() && !is_of_plan))
        throw InputError(
            "--set, --preset and --radio would change the scenario under its plan. They apply to .xml and "
            ".json; with "
            "the plan's own files, --set takes elevation_m and the autopilot's limits");
    if (is_briefing) {
        drawBriefing(arguments, arguments.output, {});
        return {{arguments.output}, {}};
    }
    if (format == nullptr) {
        std::vector<std::string> words{"--export", arguments.output, "--content", arguments.content};
        words.insert(words.end(), arguments.drawing.begin(), arguments.drawing.end());
        draw(words, arguments.input);
        return {{arguments.output}, {}};
    }
    if (is_of_plan) return exportPlan(arguments, *format, summary);
    const ExportOptions options = optionsOf(choicesOf(arguments));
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
    std::ranges::copy(
        choicesWithoutEffect(choicesOf(arguments), format, arguments.content == kBriefingContent),
        std::back_inserter(report.warnings));
    sayAll(report.notes);
    sayEach("warning", report.warnings);
    const std::vector<std::string> files(report.files.begin(), report.files.end());
    for (const std::string& file : files) say("wrote " + file);
    const std::vector<std::string> companions(report.companion_files.begin(), report.companion_files.end());
    for (const std::string& file : companions) say("wrote " + file);
    if (!companions.empty()) summary["companion_files"] = companions;
    summary.update(
        {{"files", files}, {"warnings", textsOf(report.warnings)}, {"notes", sentencesOf(report.notes)}});
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
