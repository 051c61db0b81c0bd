#pragma once

#include "core/solve/stops/leg_model.h"
#include "core/solve/tour/onset.h"

namespace radiowing::tour {

/// A place where a UAV comes to rest, if only for an instant.
struct Halt {
    Vec3 place;
    double arrive_s = 0;
    double leave_s = 0;
    /// Its index in the tour, or -1 for a bend, the start or the end.
    int visit = -1;
    bool is_on_ground = false;
};

/// One UAV's halts. It stays at the last until the plan ends.
using Timetable = std::vector<Halt>;

/// How a UAV flies straight from one halt to the next: as the scenario's autopilot does, or else as fast as
/// the flight rules allow. Any thread may read it.
class Legs {
public:
    /// A resumed problem needs an onset to be flown.
    explicit Legs(const Problem& rules, const Onset* onset = nullptr);

    const Problem& rules() const { return rules_; }
    /// Null without an autopilot.
    const stops::LegModel* autopilot() const { return autopilot_ ? &*autopilot_ : nullptr; }
    double latestArrivalS() const { return latest_arrival_s_; }
    /// When the UAV can first leave the place where its tour begins.
    double readyS(int uav) const { return onset_ != nullptr ? onset_->uavs[uav].ready_s : 0; }
    /// Nothing where the search may choose that place.
    std::optional<Vec3> firstPlace(int uav) const;
    /// Null unless the flight is under way.
    const Onset* onset() const { return onset_; }
    /// See gateOf(). The UAV must have a pad.
    Vec3 gate(int uav) const { return gates_[uav]; }
    /// From a landing to the next take-off.
    double turnaroundS() const;

    /// The time of a leg that is flown `slow_s` slower than it could be; nothing if an autopilot cannot fly
    /// it.
    std::optional<double> travelS(Vec3 from, Vec3 to, double slow_s = 0) const;
    /// The earliest time from `wanted_s` on at which a UAV can leave the timetable's last halt for `next`.
    double departureS(const Timetable& timetable, double wanted_s, Vec3 next) const;

    /// Sets the positions from `first_slot` on, but for those of the onset.
    void fly(int uav, const Timetable& timetable, int first_slot, std::span<Vec3> path) const;
    /// For an autopilot. The speeds are not set.
    Stops stopsOf(const Timetable& timetable) const;

private:
    /// A leg that speeds up evenly, cruises, and brakes evenly.
    struct Trapezoid {
        double ramp_s;
        double total_s;

        double shareAt(double elapsed_s) const;
    };
    Trapezoid fastestLeg(Vec3 from, Vec3 to) const;

    const Problem& rules_;
    const Onset* onset_;
    std::optional<stops::LegModel> autopilot_;
    std::vector<Vec3> gates_;
    double latest_arrival_s_;
    /// The reciprocals of the limits on speed, climb and acceleration; 0 where there is none.
    double s_per_m_;
    double s_per_climbed_m_;
    double s_per_mps_;
};

}  // namespace radiowing::tour
