// A kinematic model of PX4's waypoint navigation, which generates a jerk-limited trajectory online. PX4 plans
// no motion in advance. In each step it finds the highest speed towards its waypoint from which it could
// still brake in time. It then steers its velocity towards that speed, under limits on acceleration and jerk.
// Names in capitals are PX4's parameters.

#include "core/autopilot/aircraft.h"

namespace radiowing {
namespace {

/// NAV_MC_ALT_RAD.
constexpr double kPx4AltitudeRadiusM = 0.8;
/// MPC_XY_TRAJ_P: the share of the acceleration that is planned for a turn.
constexpr double kPx4TurnShare = 0.5;
/// The speeds of take-off and landing hold below MPC_LAND_ALT2, and fade out up to MPC_LAND_ALT1.
constexpr double kPx4SlowBelowM = 5;
constexpr double kPx4FreeAboveM = 10;
/// The aircraft would approach a waypoint ever more slowly, so the model stops it within this distance.
constexpr double kPx4AtRestM = 0.02;

// The next five constants are fitted to logs of PX4's simulator. The rest is its documented behaviour.
/// From the start of the mission to leaving the ground.
constexpr double kPx4SpoolS = 4.6;
/// From reaching a waypoint to acting on it.
constexpr double kPx4ReactionS = 0.1;
/// After each gain of speed, drag makes the aircraft lag until its controller catches up, which takes about
/// kPx4CatchingUpS. Meanwhile PX4 slows the time of its trajectory, by this share for each m/s of the lag.
constexpr double kPx4SlowingPerMps = 0.0044;
constexpr double kPx4CatchingUpS = 8;
/// The aircraft is never exactly on its trajectory, so that is always slowed by this share too.
constexpr double kPx4SteadySlowing = 0.023;

Vec3 shortenedTo(Vec3 vector, double length) {
    const double own = norm(vector);
    return own > length ? vector * (length / own) : vector;
}

/// The highest speed v from which the aircraft can slow to `final_mps` within a distance d, if braking begins
/// after a delay of 2 a / j. It is the root of v² + (4 a² / j) v = final² + 2 a d. PX4 solves the same
/// equation in its computeMaxSpeedFromDistance.
double brakingSpeedMps(double distance_m, double final_mps, double accel_mps2, double jerk_mps3) {
    const double delay_mps = 2 * square(accel_mps2) / jerk_mps3;
    const double speed_mps =
        std::sqrt(square(delay_mps) + square(final_mps) + 2 * accel_mps2 * distance_m) - delay_mps;
    return std::max(speed_mps, final_mps);
}

/// Scales a velocity so that its horizontal or vertical part keeps to a limit. A part that is very slow is
/// scaled alone, or the last centimetres of a climb would hold back the whole flight.
Vec3 limitedPart(Vec3 velocity, Vec3 part, double limit_mps) {
    constexpr double kVerySlowMps = 0.5;
    const double part_mps = norm(part);
    if (part_mps <= limit_mps) return velocity;
    const double share = limit_mps / part_mps;
    return part_mps < kVerySlowMps ? velocity - part * (1 - share) : velocity * share;
}

class Px4 final : public Aircraft {
public:
    Px4(const Tuning& tuning, Vec3 from, const Wind& wind)
        : tuning_(tuning), wind_(wind), goal_{.position = from}, position_(from) {
        track_.add(0, from);
    }

    double timeS() const override { return track_.time_s.back(); }

    void takeOff(double height_m) override {
        if (height_m <= goal_.position.z) return;
        hold(kPx4SpoolS);
        is_taking_off_ = true;
        flyTo({.position = atHeight(goal_.position.xy(), height_m)}, tuning_);
        is_taking_off_ = false;
    }

    void flyTo(const Goal& goal, const Tuning& speeds) override {
        goal_ = goal;
        tuning_ = speeds;
        tuning_.cruise_mps =
            std::min(speeds.cruise_mps, wind_.topGroundSpeedMps(unit((goal.position - position_).xy())));
        if (goal_.radius_m <= 0) goal_.radius_m = tuning_.radius_m;
        while (distance(position_.xy(), goal_.position.xy()) > goal_.radius_m ||
               std::abs(position_.z - goal_.position.z) > kPx4AltitudeRadiusM)
            step();
        hold(kPx4ReactionS);
    }

    void hold(double duration_s) override {
        const double until_s = timeS() + duration_s;
        requireFlightEnds(until_s);
        while (timeS() < until_s - kSimulationStepS / 2) step();
    }

    void land(double ground_m) override {
        is_landing_ = true;
        flyTo({.position = atHeight(goal_.position.xy(), ground_m)}, tuning_);
        comeToRest();
        is_landing_ = false;
    }

    FlightTrack finish() override {
        comeToRest();
        return std::move(track_);
    }

private:
    void comeToRest() {
        goal_.onward.reset();
        while (position_ != goal_.position) step();
    }

    /// The speed at which to pass the waypoint: the speed on a circle that touches both legs at the
    /// acceptance radius. It is 0 if the height changes, or if the next waypoint is within that radius.
    double turnSpeedMps() const {
        if (!goal_.onward) return 0;
        const Vec3 ahead = goal_.position - position_;
        const Vec3 onward = *goal_.onward - goal_.position;
        if (norm(onward.xy()) < goal_.radius_m) return 0;
        if (std::max(std::abs(ahead.z), std::abs(onward.z)) > kPx4AltitudeRadiusM) return 0;
        const double cos_turn = dot(unit(ahead.xy()), unit(onward.xy()));
        const double circle_m =
            goal_.radius_m * std::sqrt(std::max(1 + cos_turn, 0.0) / std::max(1 - cos_turn, 1e-9));
        return std::min(std::sqrt(kPx4TurnShare * tuning_.accel_mps2 * circle_m),
                        brakingSpeedMps(norm(onward.xy()), 0, tuning_.accel_mps2, tuning_.jerk_mps3));
    }

    double verticalLimitMps(bool is_up) const {
        const double free_share =
            std::clamp((position_.z - kPx4SlowBelowM) / (kPx4FreeAboveM - kPx4SlowBelowM), 0.0, 1.0);
        if (!is_up && !is_landing_) return tuning_.descent_mps;
        if (!is_up)
            return std::lerp(std::min(kPx4LandingMps, tuning_.descent_mps), tuning_.descent_mps, free_share);
        return is_taking_off_ && free_share < 1 ? std::min(kPx4TakeOffMps, tuning_.climb_mps)
                                                : tuning_.climb_mps;
    }

    Vec3 wantedVelocity() const {
        const Vec3 ahead = goal_.position - position_;
        const Vec3 direction = unit(ahead);
        const double ground_mps = std::min(
            tuning_.cruise_mps,
            brakingSpeedMps(norm(ahead.xy()), turnSpeedMps(), tuning_.accel_mps2, tuning_.jerk_mps3));
        const double vertical_mps2 = ahead.z > 0 ? tuning_.climb_accel_mps2 : tuning_.descent_accel_mps2;
        const double vertical_mps =
            std::min(verticalLimitMps(ahead.z > 0),
                     brakingSpeedMps(std::abs(ahead.z), 0, vertical_mps2, tuning_.jerk_mps3));
        Vec3 velocity = direction * std::hypot(ground_mps, vertical_mps);
        velocity = limitedPart(velocity, atHeight(velocity.xy(), 0), ground_mps);
        return limitedPart(velocity, {0, 0, velocity.z}, vertical_mps);
    }

    void step() {
        const double behind_mps = std::max(dot(velocity_ - caught_up_, unit(velocity_)), 0.0);
        const double step_s = kSimulationStepS * (1 - kPx4SteadySlowing - kPx4SlowingPerMps * behind_mps);
        caught_up_ += (velocity_ - caught_up_) * (kSimulationStepS / kPx4CatchingUpS);

        // The wanted acceleration is the highest that the jerk limit can bring back to 0 by the time that the
        // velocity is right.
        const Vec3 lacking = wantedVelocity() - velocity_;
        const double jerk_step_mps2 = tuning_.jerk_mps3 * kSimulationStepS;
        const double wanted_mps2 =
            std::sqrt(square(jerk_step_mps2) + 2 * tuning_.jerk_mps3 * norm(lacking)) - jerk_step_mps2;
        const Vec3 wanted = unit(lacking) * std::min(wanted_mps2, tuning_.accel_mps2);
        acceleration_ += shortenedTo(wanted - acceleration_, tuning_.jerk_mps3 * step_s);
        velocity_ += acceleration_ * step_s;
        position_ += velocity_ * step_s;
        if (distance(position_, goal_.position) < kPx4AtRestM && norm(velocity_) < 2 * kPx4AtRestM) {
            position_ = goal_.position;
            velocity_ = {};
            acceleration_ = {};
        }
        track_.add(static_cast<double>(track_.time_s.size()) * kSimulationStepS, position_);
        requireFlightEnds(timeS());
    }

    Tuning tuning_;
    Wind wind_;
    Goal goal_;
    bool is_taking_off_ = false;
    bool is_landing_ = false;
    Vec3 position_;
    Vec3 velocity_;
    Vec3 acceleration_;
    /// The velocity, smoothed over kPx4CatchingUpS.
    Vec3 caught_up_;
    FlightTrack track_;
};

}  // namespace

std::unique_ptr<Aircraft> makePx4(const Tuning& tuning, Vec3 from, const Wind& wind) {
    return std::make_unique<Px4>(tuning, from, wind);
}

}  // namespace radiowing
