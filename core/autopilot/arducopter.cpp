// A kinematic model of ArduCopter's waypoint navigation. ArduCopter plans each leg in advance as an S-curve
// from rest to rest (s_curve.h). To round a corner, it begins the next leg before the present one has ended,
// and adds the two motions. The model follows that planned motion, with fitted delays for the real aircraft's
// lag. Names in capitals are ArduCopter's parameters.

#include "core/autopilot/aircraft.h"
#include "core/autopilot/s_curve.h"

namespace radiowing {
namespace {

// The next four constants are fitted to logs of ArduCopter's simulator. The rest is its documented behaviour.
/// The time that the jerk takes to build up.
constexpr double kEasingS = 0.3;
/// ArduCopter delays its planned motion while the aircraft lags behind it. This is the delay on leaving a
/// stop, which grows with the leg's speed.
constexpr double kLeavingLagS = 0.35;
constexpr double kLeavingLagSPerMps = 0.02;
/// The delay in a turn of 180 degrees. Turns of up to 90 degrees have none.
constexpr double kReversingLagS = 0.8;

/// From arming to leaving the ground.
constexpr double kCopterSpoolS = 2;
/// The aircraft reaches only this share of its limit on acceleration, on level and on sloping legs.
constexpr double kReachedAccelShare = 0.98;
/// A shorter leg takes no time.
constexpr double kNoLegM = 1e-3;

/// The highest speed along a direction that keeps within a horizontal limit and a vertical one.
double limitAlong(Vec3 direction, double horizontal, double vertical) {
    return std::min(horizontal / norm(direction.xy()), vertical / std::abs(direction.z));
}

struct CopterLeg {
    CopterLeg(Vec3 from, Vec3 to, const Tuning& tuning)
        : goal(to),
          span(to - from),
          limits{.accel_mps2 = std::min(kReachedAccelShare * tuning.accel_mps2,
                                        tuning.climb_accel_mps2 / std::abs(unit(span).z)),
                 .jerk_mps3 = tuning.jerk_mps3,
                 .easing_s = kEasingS},
          speed_mps(speedUnder(tuning)) {
        shape(speed_mps);
    }

    double speedUnder(const Tuning& tuning) const {
        return limitAlong(unit(span), tuning.cruise_mps, span.z > 0 ? tuning.climb_mps : tuning.descent_mps);
    }

    /// Builds the S-curve: the leg speeds up to `first_mps`, changes to `second_mps` if that is given,
    /// cruises and brakes.
    void shape(double first_mps, std::optional<double> second_mps = std::nullopt) {
        const double length_m = norm(span);
        const SpeedChange start = SpeedChange::within(length_m / 2, 0, first_mps, limits);
        const double cruise_m = length_m - 2 * start.lengthM();
        const SpeedChange change = lateChange(start.to_mps, second_mps.value_or(start.to_mps), cruise_m);
        const SpeedChange stop(change.to_mps, 0, limits);
        const double rest_m = length_m - start.lengthM() - change.lengthM() - stop.lengthM();
        curve.phases = {start, change, SpeedChange::cruise(change.to_mps, rest_m), stop};
    }

    /// A change of speed during the cruise. It may use at most half of the cruise's length, and it happens
    /// only if the cruise lasts a few seconds.
    SpeedChange lateChange(double from_mps, double to_mps, double cruise_m) const {
        constexpr double kNeededCruiseS = 12 * kEasingS;
        const double fastest_mps = cruise_m / kNeededCruiseS;
        if (from_mps >= fastest_mps) return {from_mps, from_mps, limits};
        return SpeedChange::within(cruise_m / 2, from_mps, std::min(to_mps, fastest_mps), limits);
    }

    /// Applies a speed that is set after the leg has begun. The first speed-up can be shortened only by the
    /// time at full acceleration that it has left.
    void changeSpeed(double to_mps, double elapsed_s) {
        if (to_mps == speed_mps) return;
        speed_mps = to_mps;
        const SpeedChange start = curve.phases.front();
        const double spare_s = start.duration_s - start.ramp_s - std::max(start.ramp_s, elapsed_s);
        const double least_mps = start.to_mps - limits.accel_mps2 * std::max(spare_s, 0.0);
        shape(std::clamp(to_mps, least_mps, start.to_mps), to_mps);
    }

    double endS() const { return begin_s + curve.durationS(); }
    Vec3 offsetAt(double elapsed_s) const { return unit(span) * curve.coveredM(elapsed_s); }
    Vec3 velocityAt(double elapsed_s) const {
        return (offsetAt(elapsed_s + kSimulationStepS) - offsetAt(elapsed_s - kSimulationStepS)) *
               (0.5 / kSimulationStepS);
    }

    Vec3 goal;
    Vec3 span;
    CurveLimits limits;
    double speed_mps;
    SCurve curve;
    double begin_s = 0;
};

/// The time for which two legs overlap at a corner. It is the longest time for which the middle of the turn
/// stays within the waypoint's radius, and is slower than both legs.
double overlapS(const CopterLeg& leg, const CopterLeg& next, double radius_m) {
    const SpeedChange& next_start = next.curve.phases.front();
    const double leg_s = leg.curve.durationS();
    const double longest_s =
        std::min({leg.curve.phases.back().duration_s + next_start.duration_s - next_start.ramp_s,
                  next.curve.durationS() / 2, leg_s / 2});
    for (int steps = static_cast<int>(longest_s / kSimulationStepS); steps > 0; --steps) {
        const double half_s = steps * kSimulationStepS / 2;
        const Vec3 off_corner = leg.offsetAt(leg_s - half_s) - leg.span + next.offsetAt(half_s);
        const Vec3 velocity = leg.velocityAt(leg_s - half_s) + next.velocityAt(half_s);
        if (norm(off_corner) < radius_m && norm(velocity.xy()) < std::min(leg.speed_mps, next.speed_mps))
            return 2 * half_s;
    }
    return 0;
}

class ArduCopter final : public Aircraft {
public:
    ArduCopter(const Tuning& tuning, Vec3 from, const Wind& wind)
        : tuning_(tuning), wind_(wind), from_(from), here_(from) {}

    double timeS() const override { return now_s_; }

    void takeOff(double height_m) override {
        if (height_m - here_.z < kNoLegM) return;
        now_s_ += kCopterSpoolS;
        flyTo({.position = atHeight(here_.xy(), height_m)}, tuning_);
    }

    void flyTo(const Goal& goal, const Tuning& asked) override {
        if (distance(here_, goal.position) < kNoLegM) return;
        const Tuning speeds = inWindTowards(goal.position, asked);
        if (is_next_begun_) {
            legs_.back().changeSpeed(legs_.back().speedUnder(speeds), now_s_ - legs_.back().begin_s);
        } else {
            const CopterLeg leg(here_, goal.position, speeds);
            begin(leg, now_s_ + kLeavingLagS + kLeavingLagSPerMps * leg.curve.phases.front().to_mps +
                           kCopterHeadwindLagS * wind_.headwindShare(unit(leg.span.xy())));
        }
        here_ = goal.position;
        const double end_s = legs_.back().endS();
        now_s_ = end_s;
        requireFlightEnds(now_s_);

        is_next_begun_ = goal.onward && distance(here_, *goal.onward) >= kNoLegM;
        if (!is_next_begun_) return;
        // ArduCopter plans the next leg before it has read the items that would set that leg's speed.
        const CopterLeg next(here_, *goal.onward, inWindTowards(*goal.onward, asked));
        const double reversal = std::max(-dot(unit(legs_.back().span), unit(next.span)), 0.0);
        const double overlap_s =
            std::max(overlapS(legs_.back(), next, tuning_.radius_m) - kReversingLagS * square(reversal), 0.0);
        begin(next, end_s - overlap_s);
        now_s_ = end_s - overlap_s / 2;
    }

    void hold(double duration_s) override {
        now_s_ += duration_s;
        requireFlightEnds(now_s_);
    }

    void land(double ground_m) override {
        const double slow_below_m = std::max(kCopterSlowBelowM, ground_m);
        if (here_.z > slow_below_m) flyTo({.position = atHeight(here_.xy(), slow_below_m)}, tuning_);
        Tuning slow = tuning_;
        slow.descent_mps = std::min(kCopterLandingMps, tuning_.descent_mps);
        flyTo({.position = atHeight(here_.xy(), ground_m)}, slow);
    }

    FlightTrack finish() override {
        FlightTrack track;
        Vec3 ended = from_;
        std::size_t first = 0;
        for (int step = 0; track.time_s.empty() || track.time_s.back() < now_s_; ++step) {
            const double time_s = step * kSimulationStepS;
            while (first < legs_.size() && time_s >= legs_[first].endS()) {
                ended = legs_[first].goal;
                ++first;
            }
            Vec3 position = ended;
            for (std::size_t i = first; i < legs_.size() && legs_[i].begin_s < time_s; ++i)
                position += legs_[i].offsetAt(time_s - legs_[i].begin_s);
            track.add(time_s, position);
        }
        return track;
    }

private:
    /// ArduCopter holds its planned motion back to the speed that the aircraft reaches.
    Tuning inWindTowards(Vec3 goal, Tuning speeds) const {
        speeds.cruise_mps = std::min(speeds.cruise_mps, wind_.topGroundSpeedMps(unit((goal - here_).xy())));
        return speeds;
    }

    void begin(CopterLeg leg, double at_s) {
        leg.begin_s = at_s;
        legs_.push_back(std::move(leg));
    }

    Tuning tuning_;
    Wind wind_;
    Vec3 from_;
    /// The last goal.
    Vec3 here_;
    double now_s_ = 0;
    std::vector<CopterLeg> legs_;
    bool is_next_begun_ = false;
};

}  // namespace

std::unique_ptr<Aircraft> makeArduCopter(const Tuning& tuning, Vec3 from, const Wind& wind) {
    return std::make_unique<ArduCopter>(tuning, from, wind);
}

}  // namespace radiowing
