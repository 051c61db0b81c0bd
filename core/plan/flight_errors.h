#pragma once

#include <array>

#include "core/base/random.h"
#include "core/plan/rates.h"

namespace radiowing {

/// One draw of all that differs between a plan and its flight, by the scenario's errors.* parameters.
/// The schedule and the powers keep to the clock; the vehicles do not.
class FlightErrors {
public:
    /// With `missions`, the UAVs' timing errs from leg to leg as their autopilot's does.
    FlightErrors(const Scenario& scenario, Random random, std::span<const Stops> missions = {});

    /// Where the UAV really is when the slot comes, or `later` slots after that.
    Vec3 position(const Paths& paths, int uav, int slot, double later = 0) const;

    /// How far along its timetable the UGV really is then, in slots.
    double ugvTime(int ugv, int slot, double later = 0) const;

    /// The map's own error in shadow: a Gaussian field over both ends of the link, with exponential
    /// correlation.
    double mapErrorDb(Vec2 transmitter, Vec3 receiver) const;

private:
    struct Wave {
        Vec2 per_transmitter_m;
        Vec3 per_receiver_m;
        double phase_rad;
    };

    Table<Vec3> offset_m_;
    /// [vehicle, slot]: how far along its own timetable it is, in slots.
    Table<double> uav_clock_;
    Table<double> ugv_clock_;
    std::array<Wave, 24> waves_{};
    double amplitude_db_;
};

/// The standard deviation of a UAV's lateness, where it is largest.
double uavLatenessS(const Scenario& scenario, std::span<const Stops> missions);

/// For each slot, [listening UAV, serving UAV]: the share of mapErrorDb that the link to the one from the UGV
/// of the other gets. It is errors.map_sight_share where no building stands between them, and else 1.
std::vector<Table<float>> mapErrorShares(const Problem& problem, const Plan& plan);

/// The rate that a UAV gets with loss_db(ugv) from each UGV; 0 in an outage, when it is below the minimum
/// rate.
template <class Loss>
double flownRate(const Problem& problem, const Plan& plan, int uav, int slot, Loss loss_db) {
    const double bps_hz = linkRate(
        problem, uav, [&](int m) { return plan.schedule(m, slot); },
        [&](int n) { return plan.power_w(n, slot) * gainFromLoss(loss_db(n)); });
    return meetsMinRate(problem, bps_hz) ? bps_hz : 0;
}

}  // namespace radiowing
