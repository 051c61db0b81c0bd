#pragma once

// The parts of the picture that show vehicles, plans and the search. `size_m` is the size of a
// vehicle's symbol, chosen to be visible rather than true.

#include "core/plan/problem.h"
#include "ui/document/recording.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

double symbolSizeM(const Scenario& scenario);

/// The UGVs' routes and the UAVs' fixed ends.
Mesh routeMesh(const Scenario& scenario, double size_m);

/// Flights as tubes; with a schedule, each waypoint has the colour of the UGV served there.
Mesh pathMesh(const Paths& paths, const Schedule* schedule, double size_m);

/// The particles, coloured by their rank in fitness, with the leader, the warm start and the
/// picked one as tubes.
Mesh swarmMesh(const Frame& frame, std::optional<int> picked, double size_m);

/// Where everything is at one time.
struct Snapshot {
    struct Vehicle {
        int index;
        Vec3 position;
    };
    std::vector<Vehicle> ugvs;
    /// Without a plan, only those with a fixed start.
    std::vector<Vehicle> uavs;
    /// The UGV that each UAV serves; empty without a plan.
    std::vector<int> served;
    bool links_interfere = true;
};

/// `time` is in slots; `plan` may be null.
Snapshot snapshotAt(const Scenario& scenario, const Plan* plan, double time);
Mesh vehicleMesh(const Snapshot& snapshot, const Terrain& terrain, double size_m);

}  // namespace radiowing::ui
