#pragma once

#include <span>

#include "core/io/export/export_types.h"

namespace radiowing {

struct ExportFormat {
    std::string_view extension;
    std::string_view content;
    std::string_view title;
    ExportSource::Need need;
    ExportReport (*write)(const ExportSource&, const std::filesystem::path&, const ExportOptions&);
    /// The files and folders that it writes in place of the one named, or besides it. Null if there are none.
    std::vector<std::filesystem::path> (*other_files)(const ExportSource&,
                                                      const std::filesystem::path&) = nullptr;
    /// For a format that takes ExportOptions::rate_hz; else 0.
    double usual_rate_hz = 0;

    /// Whether an aircraft may be given it to fly.
    bool isFlown() const;
    /// Whether ExportOptions::start_s has an effect on it.
    bool takesStartTime() const;
};

/// Every format that needs no drawing.
std::span<const ExportFormat> exportFormats();

/// Whether the name's extension is that of a picture or a video, which the desktop program draws.
bool isDrawn(const std::filesystem::path& path);

/// An empty `content` takes the first format with the extension. Throws InputError, listing the choices, if
/// no format has the name's extension and this content.
const ExportFormat& findExportFormat(const std::filesystem::path& path, std::string_view content);

}  // namespace radiowing
