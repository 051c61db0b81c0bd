#pragma once

#include <array>

#include "core/base/random.h"
#include "core/plan/rates.h"

namespace radiowing {

/// One draw of all that differs between a plan and its flight, by the scenario's errors.* parameters.
/// The schedule and the powers keep to the clock; the vehicles do not.
class FlightErrors {
public:
    FlightErrors(const Scenario& scenario, Random random);

    /// Where the UAV really is when the slot comes.
    Vec3 position(const Paths& paths, int uav, int slot) const;

    /// The map's loss from where the UGV really is, without the map's own error.
    double mapLossDb(const RadioMap& map, int ugv, int slot, int cell) const;

    /// The map's own error: a Gaussian field over both ends of the link, with exponential correlation.
    double mapErrorDb(Vec2 transmitter, Vec3 receiver) const;

    /// The rate that a UAV at `position` gets, with error_db(ugv) as the map's own error; 0 in an
    /// outage, when it is below the minimum rate.
    template <class Error>
    double rate(const Problem& problem, const Plan& plan, int uav, int slot, Vec3 position,
                Error error_db) const {
        const int cell = problem.map.grid.indexAt(position);
        const double bps_hz = linkRate(
            problem, uav, [&](int m) { return plan.schedule(m, slot); },
            [&](int n) {
                return plan.power_w(n, slot) *
                       gainFromLoss(mapLossDb(problem.map, n, slot, cell) + error_db(n));
            });
        return meetsMinRate(problem, bps_hz) ? bps_hz : 0;
    }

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

}  // namespace radiowing
