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

struct SearchScene {
    const Frame& frame;
    /// The frame's, with any waypoints that the user has moved.
    const Paths& leader;
    /// The frames before this one, the latest first. If there are any, each particle's middle waypoint leaves
    /// a trail, which shows how it approaches the leader's.
    std::vector<std::shared_ptr<const Frame>> earlier;
    std::optional<int> picked;
    /// The draft that the picked one was made from.
    std::optional<Particle> parent;
    const Scenario& scenario;
    double size_m;
};

SwarmMeshes swarmMeshes(const SearchScene& scene);

/// What that picture shows, in a line or two.
QString swarmNote(const SearchScene& scene);

}  // namespace radiowing::ui
