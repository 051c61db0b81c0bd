#pragma once

#include "core/io/export/export_types.h"
#include "core/plan/safety.h"

namespace radiowing {

/// An export of missions, checked and not yet written.
struct PreparedMissions {
    Autopilot autopilot;
    std::vector<UavMission> missions;
    /// The contents of each one's file.
    std::vector<std::string> texts;
    Safety safety;
    ExportReport report;
};

/// Only the extension of `path` counts. Throws InputError if the plan cannot be flown.
PreparedMissions prepareMissions(const Result& result, const std::filesystem::path& path,
                                 const ExportOptions& options);

/// A .plan or .waypoints file for each sortie of each UAV, and beside them the parameter files and the
/// instructions. The report's figures are from reading the missions' texts back, and simulating what they
/// say.
ExportReport writeMissions(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options);

/// For anything that is to be flown: a warning if too many of the stress test's flights collide.
void warnOfCollisions(const Result& result, Report& warnings);

}  // namespace radiowing
