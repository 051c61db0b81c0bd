#pragma once

// What the UGVs are given to drive. Each that moves gets OUT-ugv-N.EXT, where N counts all UGVs from 1.

#include "core/io/export/export_types.h"

namespace radiowing {

std::vector<std::filesystem::path> robotFiles(const ExportSource& source, const std::filesystem::path& path);

/// For ArduRover, as a .plan or as .waypoints.
ExportReport writeRoverMissions(const ExportSource& source, const std::filesystem::path& path,
                                const ExportOptions& options);

/// The goal of Nav2's action FollowWaypoints. Each pose is stamped with the time at which the robot is to
/// leave it.
ExportReport writeNav2Waypoints(const ExportSource& source, const std::filesystem::path& path,
                                const ExportOptions& options);

}  // namespace radiowing
