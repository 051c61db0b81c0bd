#pragma once

#include <filesystem>

#include "core/io/import_options.h"
#include "core/mission/simulated_missions.h"
#include "core/plan/result.h"

namespace radiowing {

struct ExportOptions {
    /// The default is the autopilot that the plan was made for, or else PX4 for a .plan and ArduPilot for
    /// .waypoints.
    std::optional<Autopilot> autopilot{};
    /// The time of slot 0 in seconds since 1970, for time stamps, and for ArduPilot to wait for.
    std::optional<double> start_s{};
    /// Rows per second of a timed trajectory. The default is the format's usual rate.
    std::optional<double> rate_hz{};
};

struct ExportReport {
    std::vector<std::filesystem::path> files;
    Report warnings;
    /// What was found in checking the files, and how to use them.
    Report notes{};
    std::optional<SimulatedMissions> simulated{};
    /// What goes with missions: parameters, fences and instructions.
    std::vector<std::filesystem::path> companion_files{};
};

/// What there is to export. A format needs the scenario alone, or also the problem with its maps, or also the
/// result with its plan.
struct ExportSource {
    enum class Need { Scenario, Maps, Plan };

    const Scenario* scenario = nullptr;
    const Problem* problem = nullptr;
    const Result* result = nullptr;
};

/// OUT-1.EXT, OUT-2.EXT: numbered, so that no vehicle's name reaches the file system.
inline std::vector<std::filesystem::path> fileForEachUav(const Scenario& scenario,
                                                         const std::filesystem::path& path) {
    std::vector<std::filesystem::path> files(scenario.uavs.size());
    for (std::size_t m = 0; m < files.size(); ++m)
        files[m] = path.parent_path() /
                   (path.stem().string() + "-" + std::to_string(m + 1) + path.extension().string());
    return files;
}

}  // namespace radiowing
