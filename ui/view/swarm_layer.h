#pragma once

#include "core/solve/run/recording.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// One frame of a search, in two meshes because their opacities differ.
struct SwarmMeshes {
    /// The particles' paths, faint, and coloured by their rank in fitness.
    Mesh candidates;
    /// The trails, and as tubes the leader, the warm start and the picked particle.
    Mesh highlights;
};

/// `earlier` holds the frames before this one, the latest first. If there are any, each particle's middle
/// waypoint leaves a trail, which shows how it approaches the leader's.
SwarmMeshes swarmMeshes(const Frame& frame, std::span<const std::shared_ptr<const Frame>> earlier,
                        std::optional<int> picked, double size_m);

/// What that picture shows, in a line.
QString swarmNote(const Frame& frame, bool has_trails);

}  // namespace radiowing::ui
