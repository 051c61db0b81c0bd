#pragma once

// The library has neither Qt nor VTK, so it starts the desktop program for whatever has to be drawn. If that
// program is missing or fails, these functions throw InputError with its message.

#include <filesystem>
#include <stop_token>

#include "core/io/import_options.h"
#include "radiowing/radiowing.h"

namespace radiowing::library {

/// A new folder that only this user can read. It is removed with all that it holds, unless it is kept.
class TemporaryFolder {
public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    void keep() { is_kept_ = true; }

private:
    std::filesystem::path path_;
    bool is_kept_ = false;
};

/// Draws a picture, a video or a briefing, with these further options, and returns the program's warnings.
/// Its messages go to a file beside `result_file`.
Report drawByDesktopProgram(const std::filesystem::path& result_file, const std::string& output,
                            const ExportRequest& request, std::vector<std::string> options,
                            const std::stop_token& stop);

/// Leaves the window open. What it prints goes to `log`.
void openDesktopProgram(const std::string& result_file, const std::filesystem::path& log);

}  // namespace radiowing::library
