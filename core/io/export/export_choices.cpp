#include "core/io/export/export_choices.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text/time_text.h"
#include "core/plan/overrides.h"

namespace radiowing {
namespace {

/// A plan for one autopilot holds that one's limits, and the other is simulated at its factory's.
void requireLimitsToApply(std::span<const std::string> overrides, const Scenario& scenario,
                          std::optional<Autopilot> chosen) {
    const std::optional<Autopilot> planned = plannedAutopilot(scenario.autopilot);
    const auto setsLimit = [](const std::string& text) { return trimmed(text).starts_with("autopilot."); };
    if (!planned || !chosen || planned == chosen || std::ranges::none_of(overrides, setsLimit)) return;
    throw InputError(fmt::format(
        "this plan is for {0}, so the autopilot.* parameters are {0}'s and would have no effect; for a tuned "
        "{1}, plan with ⟦--preset⟧ {2} and those parameters",
        titleOf(*planned), titleOf(*chosen), nameOf(*chosen)));
}

}  // namespace

std::optional<Autopilot> autopilotNamed(std::string_view name) {
    if (name.empty()) return std::nullopt;
    return static_cast<Autopilot>(indexOfWord("autopilot", lowercase(name), kAutopilotNames));
}

std::optional<double> parseStartTimeS(std::string_view text) {
    if (text.empty()) return std::nullopt;
    return parseMomentS(text, "⟦--start-time⟧");
}

ExportOptions optionsOf(const ExportChoices& choices) {
    return {.autopilot = autopilotNamed(choices.autopilot),
            .start_s = parseStartTimeS(choices.start_time),
            .rate_hz = choices.rate_hz};
}

ExportReport exportResult(const Result& result, const ExportFormat& format, const std::filesystem::path& path,
                          const ExportChoices& choices) {
    const ExportOptions options = optionsOf(choices);
    const Result exported = withExportOverrides(result, choices.overrides);
    const Problem& problem = *exported.problem;
    requireLimitsToApply(choices.overrides, problem.scenario, options.autopilot);
    return format.write({.scenario = &problem.scenario, .problem = &problem, .result = &exported}, path,
                        options);
}

Report choicesWithoutEffect(const ExportChoices& choices, const ExportFormat* format, bool is_briefing) {
    const bool is_mission = is_briefing || (format != nullptr && format->content == "missions");
    Report warnings;
    if (choices.rate_hz && (format == nullptr || format->usual_rate_hz == 0))
        noteWarning(warnings, "⟦--rate⟧ has no effect: it is for the timed, skybrush and mrs trajectories");
    if (!choices.autopilot.empty() && !is_mission)
        noteWarning(warnings, "⟦--autopilot⟧ has no effect: it is for the UAVs' .plan and .waypoints files");
    if (!choices.start_time.empty() && !is_mission && (format == nullptr || !format->takesStartTime()))
        noteWarning(warnings,
                    "⟦--start-time⟧ has no effect: it is for .plan, .waypoints, .yaml and .kml files, and "
                    "the table of transmissions");
    return warnings;
}

}  // namespace radiowing
