#pragma once

#include "core/solve/stops/leg_model.h"

namespace radiowing::stops {

/// A reservation table, as in prioritised multi-robot planning: it holds each UAV's position in each whole
/// second, and a new path must keep its separation from the other UAVs' reservations.
///
/// Real UAVs do not keep time exactly. So either their whole routes keep the separation, and each has a
/// territory of its own, or it must hold even if one UAV is late against another by some seconds. That time
/// is called the slack.
class Traffic {
public:
    struct Spacing {
        bool has_territories;
        /// The slack is this many times two standard deviations of the difference between two UAVs' delays,
        /// and `pause_s`.
        double error_share;
        double pause_s;
    };

    /// A UAV without a reservation occupies only the two ends of its path in `guides`, at the start and at
    /// the end of the plan.
    Traffic(const Problem& problem, const Paths& guides, const Spacing& spacing);

    bool hasTerritories() const { return has_territories_; }

    /// The plan's duration, rounded up.
    int lastSecond() const { return positions_.columns() - 1; }

    int slackS(int second) const { return slack_s_[second]; }

    /// Records the UAV's positions, one for each second from `first_s` on.
    void reserve(int uav, int first_s, std::span<const Vec3> positions);

    /// Whether these positions, one for each second from `first_s` on, keep clear of all other UAVs.
    bool allows(int uav, int first_s, std::span<const Vec3> positions) const;

    // These two are about territories.
    void reserveRoute(int uav, const Stops& stops);
    /// Whether a leg, flown at any time, stays out of the other UAVs' territories. Without any, it does.
    bool allowsLeg(int uav, Vec3 from, Vec3 to) const;

private:
    bool keepsAway(int uav, int other, int second, Vec3 from, Vec3 to) const;

    Table<Vec3> positions_;
    std::vector<char> is_reserved_;
    bool has_territories_;
    /// Each UAV's legs, by their ends.
    std::vector<std::vector<std::pair<Vec3, Vec3>>> routes_;
    std::vector<int> slack_s_;
    FlightLimits limits_;
    double top_speed_mps_;
};

}  // namespace radiowing::stops
