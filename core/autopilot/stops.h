#pragma once

// What the planner asks of an autopilot: straight legs, with a hold at each end. The model predicts these
// best, and an error on one leg does not change the next.

#include <span>

#include "core/autopilot/mission.h"
#include "core/autopilot/track.h"
#include "core/scenario/tuning.h"

namespace radiowing {

/// Times are whole seconds from the plan's first slot.
struct Stop {
    Vec3 position;
    /// When the autopilot takes it for reached.
    int arrive_s = 0;
    int leave_s = 0;
    /// The ground speed of the leg that ends here.
    double speed_mps = 0;

    bool operator==(const Stop&) const = default;
};

/// One UAV's flight. It begins at rest at the first, and is at the last until the plan ends.
using Stops = std::vector<Stop>;

/// Of any one UAV.
int mostLegs(std::span<const Stops> missions);

/// The most items that the autopilot stores, besides home.
int mostItems(Autopilot autopilot);

/// ArduCopter is to be ready this long before the second at which it leaves a stop. If it missed that second,
/// it would wait a minute for the next.
int clockMarginS(int travel_s);

/// The shortest stay after a leg, between two legs.
int leastStayS(Autopilot autopilot, int travel_s);

/// Whether the autopilot leaves this stop by the clock, which ends any lateness.
bool waitsForClock(const Stops& stops, int index, Autopilot autopilot);

/// The items from the first stop on, for a plan that starts at this second of the minute. The first is the
/// waypoint that holds at the first stop.
AutopilotMission itemsOf(const Stops& stops, Autopilot autopilot, int start_second = 0);

/// The stops as the model flies them, with time 0 at the plan's first slot.
FlightTrack flyStops(const Stops& stops, const Tuning& tuning);

/// Sets the speed into one stop so that the model arrives on time, or as soon as `most_mps` allows.
void fitSpeed(Stops& stops, int index, const Tuning& tuning, double most_mps);

/// How a real flight's timing departs from the model's, as standard deviations.
struct TimingErrors {
    double start_s;
    /// Of each leg by itself, and of a part that all legs of one flight have in common.
    double leg_s;
    double common_leg_s;

    /// After so many legs without a wait for the clock.
    double afterLegsS(double legs) const {
        return std::sqrt(square(start_s) + legs * square(leg_s) + square(legs * common_leg_s));
    }
};

TimingErrors timingErrorsOf(Autopilot autopilot, const ErrorSettings& errors);

}  // namespace radiowing
