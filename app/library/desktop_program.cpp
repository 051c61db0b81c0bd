#include "app/library/desktop_program.h"

#include <fmt/core.h>

#include <cstdlib>
#include <thread>

#include "app/drawing_options.h"
#include "core/base/process.h"
#include "core/base/stopwatch.h"
#include "core/base/text.h"
#include "core/io/files.h"

namespace radiowing::library {
namespace {

/// Between two looks at the child. Shorter answers a cancellation sooner, and wakes this thread more often.
constexpr std::chrono::milliseconds kPollInterval{20};
constexpr std::size_t kMostLogBytes = 4096;

std::unique_ptr<ChildProcess> startDesktopProgram(std::vector<std::string> options, const std::string& file,
                                                  const std::filesystem::path& log) {
    options.insert(options.begin(), siblingProgram("radiowing"));
    options.insert(options.end(), {"--", file});
    try {
        return std::make_unique<ChildProcess>(std::move(options), log);
    } catch (const InputError& error) {
        throw InputError(fmt::format(
            "{}. The window, pictures and videos need the desktop program: install the .deb, or run "
            "installer/bootstrap build and add build/bin to the PATH",
            error.what()));
    }
}

/// The lines of the log that begin with `mark`, without it.
std::vector<std::string> linesMarked(const std::filesystem::path& log, std::string_view mark) {
    const std::string text = readHead(log, kMostLogBytes);
    std::vector<std::string> lines;
    for (const std::string_view line : split(text, "\n")) {
        if (line.starts_with(mark)) lines.emplace_back(line.substr(mark.size()));
    }
    return lines;
}

void requireSuccess(int status, const std::filesystem::path& log) {
    if (status == 0) return;
    const std::vector<std::string> errors = linesMarked(log, "error: ");
    if (!errors.empty()) throw InputError(errors.front());
    throw InputError(
        fmt::format("the desktop program ended with status {}: {}", status, readHead(log, kMostLogBytes)));
}

std::string drawingFlag(const std::string& name, const std::string& value) {
    std::array<std::string_view, kDrawingOptions.size()> names;
    std::ranges::transform(kDrawingOptions, names.begin(), &DrawingOption::name);
    const bool takes_value = *kDrawingOptions[indexOfWord("option", name, names)].shape != 0;
    if (takes_value) return fmt::format("--{}={}", name, value);
    if (!value.empty()) throw InputError(fmt::format("{} is a flag, and takes no value", name));
    return "--" + name;
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "radiowing-XXXXXX";
    if (::mkdtemp(pattern.data()) == nullptr)
        throw InputError(
            fmt::format("cannot make the folder {}: {}", pattern, std::generic_category().message(errno)));
    path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    if (!is_kept_) std::filesystem::remove_all(path_, ignored);
}

Report drawByDesktopProgram(const std::filesystem::path& result_file, const std::string& output,
                            const ExportRequest& request, std::vector<std::string> options,
                            const std::stop_token& stop) {
    options.insert(options.end(), {"--export=" + output, "--content=" + request.content});
    for (const auto& [name, value] : request.drawing) options.push_back(drawingFlag(name, value));
    const std::filesystem::path log = result_file.parent_path() / "messages.txt";
    const std::unique_ptr<ChildProcess> child = startDesktopProgram(std::move(options), result_file, log);
    while (!child->poll()) {
        if (stop.stop_requested()) throw CallCancelled("the drawing was cancelled");
        std::this_thread::sleep_for(kPollInterval);
    }
    requireSuccess(child->wait(), log);
    Report warnings;
    for (const std::string& line : linesMarked(log, "warning: ")) noteWarning(warnings, line);
    return warnings;
}

void openDesktopProgram(const std::string& result_file, const std::filesystem::path& log) {
    // Without a display or OpenGL the program ends at once. Watching longer would catch that on a slower
    // machine too, but the caller waits this long every time.
    constexpr double kWatchedS = 1.5;
    const std::unique_ptr<ChildProcess> child = startDesktopProgram({}, result_file, log);
    const Stopwatch clock;
    while (clock.seconds() < kWatchedS) {
        if (const std::optional<int> status = child->poll()) return requireSuccess(*status, log);
        std::this_thread::sleep_for(kPollInterval);
    }
    child->detach();
}

}  // namespace radiowing::library
