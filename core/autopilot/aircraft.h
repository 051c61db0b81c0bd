#pragma once

#include <memory>

#include "core/autopilot/track.h"
#include "core/scenario/tuning.h"

namespace radiowing {

inline constexpr double kSimulationStepS = 0.05;

/// Throws InputError if a simulated flight has gone on for more than a day.
void requireFlightEnds(double time_s);

/// A waypoint, as the mission asks the aircraft to fly to it.
struct Goal {
    Vec3 position;
    /// The waypoint after it, if the aircraft need not stop in between.
    std::optional<Vec3> onward{};
    /// The mission's own acceptance radius; 0 for none.
    double radius_m = 0;
};

/// An autopilot in flight. Each manoeuvre returns when the autopilot takes it for done, at which time the
/// aircraft may still be moving.
class Aircraft {
public:
    virtual ~Aircraft() = default;

    virtual double timeS() const = 0;
    virtual void takeOff(double height_m) = 0;
    /// `speeds` is the tuning, with the speeds that the mission has set so far.
    virtual void flyTo(const Goal& goal, const Tuning& speeds) = 0;
    virtual void hold(double duration_s) = 0;
    /// Straight down to ground at this height above home. Without a range finder, an autopilot slows down by
    /// its height above home all the same.
    virtual void land(double ground_m) = 0;
    /// Lets it come to rest, and gives the whole flight.
    virtual FlightTrack finish() = 0;
};

std::unique_ptr<Aircraft> makeArduCopter(const Tuning& tuning, Vec3 from);
std::unique_ptr<Aircraft> makePx4(const Tuning& tuning, Vec3 from);

}  // namespace radiowing
