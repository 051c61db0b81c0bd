#pragma once

#include <filesystem>
#include <span>

#include "core/io/export/autopilot_mission.h"

namespace radiowing {

struct ExportOptions {
    /// Nothing takes PX4 for a .plan and ArduPilot for .waypoints.
    std::optional<Autopilot> autopilot{};
    /// Of slot 0 in KML, in seconds since 1970; the first day of 2000.
    double start_s = 946'684'800;
};

struct ExportReport {
    std::vector<std::filesystem::path> files;
    Report warnings;
};

/// What there is to export. Each format needs the members up to some one of them.
struct ExportSource {
    enum class Need { Scenario, Maps, Plan };

    const Scenario* scenario = nullptr;
    const Problem* problem = nullptr;
    const Result* result = nullptr;
};

struct ExportFormat {
    std::string_view extension;
    std::string_view content;
    std::string_view title;
    ExportSource::Need need;
    ExportReport (*write)(const ExportSource&, const std::filesystem::path&, const ExportOptions&);
};

/// Every format that needs no drawing.
std::span<const ExportFormat> exportFormats();

/// Whether the name's extension is that of a picture or a video, which the desktop program draws.
bool isDrawn(const std::filesystem::path& path);

/// An empty `content` takes the first format with the extension. Throws InputError, listing the choices, if
/// no format has the name's extension and this content.
const ExportFormat& findExportFormat(const std::filesystem::path& path, std::string_view content);

}  // namespace radiowing
