#pragma once

// The parts of the picture that show vehicles and plans. Ground and air differ in form: a route is a flat
// ribbon, a flight a round tube, and a link a translucent beam. `size_m` is the size of a vehicle's symbol,
// chosen to be visible rather than true.

#include "core/plan/problem.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

double symbolSizeM(const Scenario& scenario);

/// The UGVs' routes and the UAVs' fixed ends.
Mesh routeMesh(const Scenario& scenario, double size_m);

/// With a schedule, each link has a dot in the colour of its UGV. Without, the flights are pale.
Mesh pathMesh(const Paths& paths, const Schedule* schedule, double size_m);

/// A curtain from each flight down to its shadow on the ground, which tells where and how high it is.
Mesh curtainMesh(const Paths& paths, const Terrain& terrain, double size_m);

/// Where everything is at one time.
struct Snapshot {
    struct Vehicle {
        int index;
        Vec3 position;
    };
    std::vector<Vehicle> ugvs;
    std::vector<bool> is_sensor;
    /// Without a plan, only those with a fixed start.
    std::vector<Vehicle> uavs;
    /// The UGV that each UAV serves; empty without a plan.
    std::vector<int> served;
    /// Each UAV's channel; empty without a plan.
    std::vector<int> channels;

    /// Whether the link of UAV `other` is on the channel of the link of `uav`.
    bool shareChannel(int uav, int other) const {
        return served[uav] != kIdle && served[other] != kIdle && served[uav] != served[other] &&
               channels[uav] == channels[other];
    }
    bool hasSharedChannel() const;

    int linkCount() const { return countOf(served) - static_cast<int>(std::ranges::count(served, kIdle)); }
};

/// `time` is in slots; `plan` may be null.
Snapshot snapshotAt(const Scenario& scenario, const Plan* plan, double time);
/// The vehicles' symbols. Each UAV has a plumb line down to a ring on the ground.
Mesh vehicleMesh(const Snapshot& snapshot, const Terrain& terrain, double size_m);
/// The links, and dashed lines for the interference on them.
Mesh beamMesh(const Snapshot& snapshot, double size_m);

}  // namespace radiowing::ui
