#pragma once

#include "ui/document/recording.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The particles' paths, faint, and coloured by their rank in fitness.
Mesh candidateMesh(const Frame& frame);

/// What stands out against those: the leader, the warm start and the picked particle as tubes. `earlier`
/// holds the frames before this one, the latest first. With them, each particle's middle waypoint draws a
/// trail, which shows it closing on the leader's.
Mesh swarmMesh(const Frame& frame, std::span<const std::shared_ptr<const Frame>> earlier,
               std::optional<int> picked, double size_m);

/// What that picture shows, in a line.
QString swarmNote(const Frame& frame, bool has_trails);

}  // namespace radiowing::ui
