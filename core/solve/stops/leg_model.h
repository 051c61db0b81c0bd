#pragma once

#include "core/plan/problem.h"
#include "core/solve/stops/vertical_legs.h"

namespace radiowing::stops {

/// A fast approximation of how the autopilot flies a straight leg between two stops. It also decides which
/// legs the planner may use.
///
/// Simulating every leg that a search tries would be too slow. The constructor therefore simulates one long
/// leg at each of a list of speeds, and stores it as a motion primitive (a Profile). Any other leg at that
/// speed starts and brakes in the same way, and differs only in the length of its cruise.
class LegModel {
public:
    explicit LegModel(const Scenario& scenario);

    const Tuning& tuning() const { return tuning_; }

    /// The shortest and the longest time from leaving one stop to reaching the next, in whole seconds.
    struct TravelRange {
        int least_s;
        int most_s;
    };
    /// Returns nothing if the leg is too short or too steep for its ground speed to set its time without
    /// being vertical. A vertical leg has only one time.
    std::optional<TravelRange> travelRange(Vec3 from, Vec3 to) const;
    /// The highest ground speed that the flight rules, the autopilot and the wind allow on a leg.
    double mostGroundSpeedMps(Vec3 from, Vec3 to) const;

    /// The shortest stay at a stop between two legs.
    int leastStayS() const;
    /// The time that a UAV needs to come to rest after it reaches a stop. The plan must last that much
    /// longer.
    int settlingS() const { return settling_s_; }

    /// The share of one leg that has been flown, as a function of time.
    class Pace;
    /// `travel_s` must be within the leg's range.
    Pace paceOf(Vec3 from, Vec3 to, int travel_s) const;

    /// Fills `positions` with the UAV's place at `first_s`, and then after every `step_s`. These approximate
    /// positions are called a sketch, as opposed to a full simulation.
    void sketch(const Stops& stops, double first_s, double step_s, std::span<Vec3> positions) const;

private:
    /// A leg at one speed, stored as its lag behind an ideal UAV that has this speed all the time. The lag
    /// grows while the real UAV starts, and again while it brakes.
    struct Profile {
        double speed_mps = 0;
        /// A leg takes this much more than length / speed.
        double overhead_s = 0;
        /// A shorter leg never reaches the speed.
        double least_m = 0;
        /// The lag at equal steps of time: from leaving, and from `braking_s` before arriving.
        std::vector<double> starting_lag_m;
        std::vector<double> braking_lag_m;
        double braking_s = 0;
        /// The time from reaching the waypoint's radius to being at rest.
        double coming_to_rest_s = 0;

        double travelS(double length_m) const { return length_m / speed_mps + overhead_s; }
        double coveredM(double elapsed_s, int travel_s) const;
    };

    std::optional<VerticalLegs::Motion> verticalMotionOf(Vec3 from, Vec3 to) const;
    Profile measure(double speed_mps) const;
    /// The profiles that a leg may use, the slowest first.
    std::span<const Profile> profilesFor(Vec3 from, Vec3 to) const;

    Tuning tuning_;
    Tuning vertical_tuning_;
    VerticalLegs vertical_legs_;
    std::optional<Wind> gust_;
    double top_ground_mps_;
    double top_speed_mps_;
    double slowest_ground_mps_;
    int slot_whole_s_;
    int settling_s_ = 0;
    std::vector<Profile> profiles_;
    std::vector<Vec3> pads_;
};

class LegModel::Pace {
public:
    Pace(const Profile& profile, int travel_s)
        : profile_(&profile),
          travel_s_(travel_s),
          end_s_(travel_s + profile.coming_to_rest_s),
          length_m_(profile.coveredM(end_s_, travel_s)) {}
    explicit Pace(const VerticalLegs::Motion& vertical) : vertical_(vertical), end_s_(vertical.endS()) {}

    /// The time from leaving to being at rest.
    double endS() const { return end_s_; }
    /// The share of the leg that has been flown, from 0 to 1.
    double shareAt(double elapsed_s) const {
        if (vertical_) return vertical_->shareAt(elapsed_s);
        return profile_->coveredM(std::clamp(elapsed_s, 0.0, end_s_), travel_s_) / length_m_;
    }

private:
    /// It has one of these two.
    const Profile* profile_ = nullptr;
    std::optional<VerticalLegs::Motion> vertical_;
    int travel_s_ = 0;
    double end_s_;
    double length_m_ = 0;
};

}  // namespace radiowing::stops
