#pragma once

// The form of flight that the mission planner uses: straight legs, with a hold at each end. The model
// predicts such legs best, and an error on one leg does not change how the next is flown.

#include <span>

#include "core/autopilot/simulation.h"

namespace radiowing {

/// A place where a UAV holds. Its times are whole seconds from the plan's first slot.
struct Stop {
    Vec3 position;
    /// When the autopilot considers the place reached.
    int arrive_s = 0;
    int leave_s = 0;
    /// The ground speed of the leg that ends here; for a vertical leg, its speed up or down.
    double speed_mps = 0;
    /// On its pad. The leg to such a stop is a landing, and the leg from it is a take-off.
    bool is_on_ground = false;

    bool operator==(const Stop&) const = default;
};

/// One UAV's flight. The UAV begins at rest at the first stop, and stays at the last until the plan ends.
using Stops = std::vector<Stop>;

inline bool isVertical(Vec3 from, Vec3 to) {
    return from.xy() == to.xy();
}

/// A mission cannot set PX4's vertical speed. A vertical leg is therefore always flown at the speed of the
/// autopilot's own parameter, and the stop after it takes up the rest of its last second.
enum class VerticalLeg { Climb, Descent, TakeOff, Landing };

inline VerticalLeg verticalLegOf(double rise_m, bool touches_ground) {
    if (touches_ground) return rise_m > 0 ? VerticalLeg::TakeOff : VerticalLeg::Landing;
    return rise_m > 0 ? VerticalLeg::Climb : VerticalLeg::Descent;
}

/// The tuning with those parameters lowered to keep flight.max_climb_mps.
Tuning withVerticalLimit(Tuning tuning, const FlightSettings& flight);

/// Flies one such leg from rest. It is reached when the last item is.
SimulatedFlight flyVertically(VerticalLeg kind, double length_m, const Tuning& tuning);

/// The stops of each mission that the autopilot is given. From a pad there is one for each sortie, from the
/// ground to the ground, and none if the UAV stays there. The first may begin in the air.
std::vector<std::span<const Stop>> splitIntoSorties(const Stops& stops);

/// The largest number of legs in any one UAV's flight.
int mostLegs(std::span<const Stops> missions);

/// The most items that the autopilot stores, besides home.
int mostItems(Autopilot autopilot);

/// The shortest stay at a stop between two legs.
int leastStayS(Autopilot autopilot);

/// The long holds of one mission have no more pieces than this.
inline constexpr int kMostHoldPieces = 100;

/// What turns stops into mission items.
struct MissionRules {
    Tuning tuning;
    /// See flight.max_pause_s.
    double pause_s;
    /// A hold begins again after a pause, so a longer one is made of pieces of this length.
    int most_hold_s;
};

/// Only stops with a vertical leg get withVerticalLimit(), so that others can be flown at factory settings.
MissionRules missionRulesOf(const Scenario& scenario, Autopilot autopilot, std::span<const Stop> stops);

/// For each stop, the last part of its stay that ArduCopter spends waiting for a given second of the minute;
/// 0 where it only holds. Such a wait ends any smaller delay, but a UAV that misses the second loses a whole
/// minute. So only a stay that can absorb a pause, and the errors of the legs before it, has one.
std::vector<int> clockWaitsS(std::span<const Stop> stops, const MissionRules& rules);

/// The mission items that fly one sortie, for a plan that starts at `start_second` of a minute. Their heights
/// are those of the stops. The first item holds at the first stop. If that is on the ground, ArduCopter's
/// waits there for the clock, and PX4's is the take-off.
AutopilotMission itemsOf(std::span<const Stop> stops, const MissionRules& rules, int start_second = 0);

/// The stops as the model flies them, with time 0 at the plan's first slot.
FlightTrack flyStops(const Stops& stops, const MissionRules& rules);

/// About how much longer the leg to a stop takes in a wind.
double windDelayS(Vec3 from, const Stop& to, const Tuning& tuning, const Wind& wind);

/// A mission sets the speed over the ground, while the limits are on the whole speed and on its vertical
/// part. This is the highest ground speed on the leg that keeps both limits.
double groundSpeedLimitMps(Vec3 leg, double most_mps, double most_vertical_mps);

/// Sets the speed of the leg into stop `index` so that the model arrives on time. If `most_mps` is too slow
/// for that, the leg gets `most_mps`. The method is bisection, with one simulation in each step.
void fitSpeed(Stops& stops, int index, const Tuning& tuning, double most_mps);

/// How a real flight's timing departs from the model's, as standard deviations.
struct TimingErrors {
    double start_s;
    /// The error of a leg's time has a part of its own, and a part that all legs of one flight have in
    /// common.
    double leg_s;
    double common_leg_s;

    /// The standard deviation of the delay after this many legs without a wait for the clock.
    double afterLegsS(double legs) const {
        return std::sqrt(square(start_s) + legs * square(leg_s) + square(legs * common_leg_s));
    }
};

/// Over how many of so many legs a delay has usually grown. ArduCopter waits for the clock now and then.
inline double legsSinceOnTime(Autopilot autopilot, double legs) {
    constexpr double kUsualLegsBetweenWaits = 6;
    return autopilot == Autopilot::Px4 ? legs : std::min(legs, kUsualLegsBetweenWaits);
}

TimingErrors timingErrorsOf(Autopilot autopilot, const ErrorSettings& errors);

}  // namespace radiowing
