#pragma once

// A random model of how a real flight differs from its plan. It has three parts:
// - A UAV's position error is a first-order Gauss-Markov process along each axis.
// - A vehicle's timing error is a random walk. On an autopilot's mission, it comes from the legs,
//   the wind and pauses instead (mission_delays.h).
// - The radio map's error is log-normal shadowing whose correlation falls exponentially with distance
//   (Gudmundson, "Correlation model for shadow fading in mobile radio systems", 1991). It is drawn as a sum
//   of random cosines, also known as random Fourier features (Rahimi and Recht, "Random Features for
//   Large-Scale Kernel Machines", 2007), so it can be evaluated at any point without a grid.

#include <array>

#include "core/base/random.h"
#include "core/plan/problem.h"

namespace radiowing {

/// The errors of one flight, drawn with the scenario's errors.* parameters. Links and powers switch at their
/// planned times, even when the vehicles are early or late.
class FlightErrors {
public:
    /// If `missions` are given, the UAVs get their autopilot's timing errors in place of the random walk.
    FlightErrors(const Scenario& scenario, Random random, std::span<const Stops> missions = {});

    /// Where the UAV really is at the time of `slot`, or `later` slots after that.
    Vec3 position(const Paths& paths, int uav, int slot, double later = 0) const;

    /// The same without the error of position.
    Vec3 positionOnPath(const Paths& paths, int uav, int slot, double later = 0) const;

    /// The planned time, in slots, of the place where the UGV really is at that time.
    double ugvTime(int ugv, int slot, double later = 0) const;

    /// The map's error for a link without a line of sight. It is a Gaussian random field over the positions
    /// of both ends.
    double mapErrorDb(Vec2 transmitter, Vec3 receiver) const;

private:
    /// More cosines bring the map's error closer to a Gaussian, and make each evaluation slower.
    static constexpr int kWaves = 24;

    /// One cosine. Its wave vector, in radians per metre, has a part for each end of the link.
    struct Wave {
        Vec2 per_transmitter_m;
        Vec3 per_receiver_m;
        double phase_rad;
    };

    /// [UAV, slot]: the position error.
    Table<Vec3> offset_m_;
    /// [vehicle, slot]: the planned time, in slots, of the place that the vehicle has really reached.
    Table<double> uav_clock_;
    Table<double> ugv_clock_;
    std::array<Wave, kWaves> waves_{};
    double amplitude_db_;
};

/// The standard deviation of a UAV's lateness, at the point of the flight where that is largest.
double uavLatenessS(const Scenario& scenario, std::span<const Stops> missions);

/// The factor that scales mapErrorDb() on each link. There is a table for each slot. Its entry (m, k) is for
/// the link to UAV m from the UGV that UAV k serves. The factor is errors.map_sight_share if no building
/// blocks the link, and otherwise 1.
std::vector<Table<float>> mapErrorShares(const Problem& problem, const Plan& plan);

}  // namespace radiowing
