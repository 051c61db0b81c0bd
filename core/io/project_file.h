#pragma once

// A project: a scenario with all its runs, and what the window showed. docs/file-formats.md has the layout.

#include <filesystem>

#include "core/plan/result.h"
#include "core/plan/stress.h"
#include "core/solve/run/recording.h"

namespace radiowing {

struct StoredRun {
    /// From 1, and never given twice in a project.
    int number = 0;
    Result result;
    /// Empty unless the user has given it one.
    std::string name{};
    /// Whether it was ended early.
    bool was_stopped = false;
    /// Null if it has no recorded search.
    std::shared_ptr<Recording> recording{};
    /// Its stress test with kSummarySeed, if that is known. Its main figures are saved, and not read back.
    std::shared_ptr<const StressReport> outlook{};
};

struct Project {
    Scenario scenario{};
    /// The scenario with maps that were read from a file; null if its maps are to be traced.
    std::shared_ptr<const Problem> mapped{};
    /// In the order of their numbers.
    std::vector<StoredRun> runs{};
    /// A run's number, or 0.
    int run_in_view = 0;
    /// JSON, which only the window reads.
    std::string view{};
};

/// False also for a file that cannot be read.
bool isProjectFile(const std::filesystem::path& path);
/// Throws InputError if writing anything else to this path would replace a project.
void requireNoProjectAt(const std::filesystem::path& path);

/// A result or map file is read as a project of one run, or of none. Throws InputError naming the file and
/// the dataset at fault.
Project loadProject(const std::filesystem::path& path);

/// Atomically. Maps that several runs share are written once.
void saveProject(const Project& project, const std::filesystem::path& path);

}  // namespace radiowing
