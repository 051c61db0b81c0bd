#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/base/text.h"
#include "core/io/export/exporter.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/text/time_text.h"

namespace radiowing::cli {
namespace {

ExportOptions exportOptionsOf(const Arguments& arguments) {
    ExportOptions options;
    if (!arguments.autopilot.empty())
        options.autopilot =
            static_cast<Autopilot>(indexOfWord("autopilot", lowercase(arguments.autopilot), kAutopilotNames));
    if (arguments.start_time.empty()) return options;
    options.start_s = parseTimeS(arguments.start_time).value_or(0);
    if (options.start_s < 1e7)
        throw InputError("--start-time must be a date and time such as 2030-05-17T09:30:00Z");
    return options;
}

ExportReport exportFile(const Arguments& arguments) {
    const bool changes_scenario = !arguments.overrides.empty() || !arguments.preset.empty();
    const ExportFormat* format =
        isDrawn(arguments.output) ? nullptr : &findExportFormat(arguments.output, arguments.content);
    if (format != nullptr && format->need == ExportSource::Need::Scenario) {
        const Scenario scenario = readScenario(arguments);
        return format->write({&scenario}, arguments.output, {});
    }
    if (changes_scenario)
        throw InputError(
            "--set and --preset would change the scenario under its plan; they apply to .xml and .json only");
    if (format == nullptr) {
        std::vector<std::string> words{"--export", arguments.output, "--content", arguments.content};
        words.insert(words.end(), arguments.drawing.begin(), arguments.drawing.end());
        draw(words, arguments.input);
        return {{arguments.output}, {}};
    }
    const ResultFile file = format->need == ExportSource::Need::Plan ? loadPlannedFile(arguments.input)
                                                                     : loadResultFile(arguments.input);
    return format->write({&file.problem->scenario, file.problem.get(), file.result ? &*file.result : nullptr},
                         arguments.output, exportOptionsOf(arguments));
}

}  // namespace

Exit runExport(const Arguments& arguments) {
    requireSafeOutput(arguments);
    const ExportReport report = exportFile(arguments);
    for (const std::string& warning : report.warnings) say("warning: " + warning);
    const std::vector<std::string> files(report.files.begin(), report.files.end());
    for (const std::string& file : files) say("wrote " + file);
    printJson(arguments, {{"output", arguments.output}, {"files", files}, {"warnings", report.warnings}});
    return Exit::Done;
}

}  // namespace radiowing::cli
