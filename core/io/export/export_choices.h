#pragma once

// An export as a user asks for it, in words. The command line and the library both go through here.

#include "core/io/export/exporter.h"

namespace radiowing {

/// An empty text leaves that choice to the format.
struct ExportChoices {
    std::string autopilot{};
    /// The time of slot 0, as in 2030-05-17T09:30:00Z.
    std::string start_time{};
    std::optional<double> rate_hz{};
    /// See withExportOverrides().
    std::vector<std::string> overrides{};
};

// These return nothing for an empty text, and throw InputError for one that they cannot read.
std::optional<Autopilot> autopilotNamed(std::string_view name);
/// In seconds since 1970.
std::optional<double> parseStartTimeS(std::string_view text);

ExportOptions optionsOf(const ExportChoices& choices);

/// Writes a plan in this format, with the overrides applied.
ExportReport exportResult(const Result& result, const ExportFormat& format, const std::filesystem::path& path,
                          const ExportChoices& choices);

/// A warning for each choice that the format ignores. `format` is null for all that is drawn.
Report choicesWithoutEffect(const ExportChoices& choices, const ExportFormat* format, bool is_briefing);

}  // namespace radiowing
