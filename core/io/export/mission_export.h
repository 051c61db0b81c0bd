#pragma once

#include "core/io/export/export_types.h"

namespace radiowing {

/// A .plan or .waypoints file for each sortie of each UAV, and beside them the parameter files and the
/// instructions. The report's figures are from reading the missions' texts back, and simulating what they
/// say.
ExportReport writeMissions(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options);

/// For anything that is to be flown: a warning if too many of the stress test's flights collide.
void warnOfCollisions(const Result& result, Report& warnings);

}  // namespace radiowing
