#pragma once

// A random model of how a real flight differs from its plan. It has three parts:
// - A UAV's position error is a first-order Gauss-Markov process along each axis.
// - A vehicle's timing error is a random walk. On an autopilot's mission, it comes from the legs,
//   the wind and pauses instead (mission_delays.h). Robots also run late (robot_delays.h).
// - The radio map's error is log-normal shadowing whose correlation falls exponentially with distance
//   (Gudmundson, "Correlation model for shadow fading in mobile radio systems", 1991). It is drawn as a sum
//   of random cosines, also known as random Fourier features (Rahimi and Recht, "Random Features for
//   Large-Scale Kernel Machines", 2007), so it can be evaluated at any point without a grid.

#include <array>

#include "core/base/random.h"
#include "core/plan/heard_losses.h"
#include "core/plan/robot_delays.h"

namespace radiowing {

/// The errors of one flight, drawn with the scenario's errors.* parameters. All vehicles are on time in the
/// problem's first slot.
class FlightErrors {
public:
    /// More cosines bring the map's error closer to a Gaussian, and make each evaluation slower.
    static constexpr int kWaves = 24;

    /// `robots` must be the problem's. If `missions` are given, the UAVs get their autopilot's timing errors
    /// in place of the random walk.
    FlightErrors(const Problem& problem, const RobotDelays& robots, Random random,
                 std::span<const Stops> missions = {});

    /// Where the UAV really is at the time of `slot`, or `later` slots after that.
    Vec3 position(const Paths& paths, int uav, int slot, double later = 0) const;

    /// The same without the error of position.
    Vec3 positionOnPath(const Paths& paths, int uav, int slot, double later = 0) const;

    /// The planned time, in slots, of the place where the UGV really is at that time.
    double ugvTime(int ugv, int slot, double later = 0) const;

    /// The map's error for a link without a line of sight. It is a Gaussian random field over the positions
    /// of both ends.
    double mapErrorDb(Vec2 transmitter, Vec3 receiver) const;

    /// The same error is the dot product of a factor for each end, by the formula for the cosine of a sum.
    /// That is quicker where each end is on many links.
    using MapFactor = std::array<float, 2UL * kWaves>;
    MapFactor transmitterFactor(Vec2 transmitter) const;
    MapFactor receiverFactor(Vec3 receiver) const;

private:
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

/// [UGV × UAVs + UAV, slot]: the factor that scales mapErrorDb() on the links from these senders. It is
/// errors.map_sight_share if no building blocks the link, and otherwise 1.
Table<float> mapErrorShares(const Problem& problem, const Paths& paths, const Senders& senders);

}  // namespace radiowing
