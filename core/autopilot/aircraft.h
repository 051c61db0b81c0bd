#pragma once

#include <memory>

#include "core/autopilot/track.h"
#include "core/scenario/tuning.h"
#include "core/scenario/wind.h"

namespace radiowing {

inline constexpr double kSimulationStepS = 0.05;

/// ArduCopter is slow to gather speed against the wind. A leg takes this much longer, times
/// Wind::headwindShare(). The figure is fitted to logs.
inline constexpr double kCopterHeadwindLagS = 1.8;

/// Throws InputError if a simulated flight has gone on for more than a day.
void requireFlightEnds(double time_s);

/// A waypoint, as the mission asks the aircraft to fly to it.
struct Goal {
    Vec3 position;
    /// The next waypoint. It is set only if the aircraft need not stop at this one.
    std::optional<Vec3> onward{};
    /// The mission's own acceptance radius; 0 for none.
    double radius_m = 0;
};

/// A kinematic model of an aircraft and its autopilot. Each manoeuvre returns when the autopilot considers it
/// finished. The aircraft may still be moving at that time.
class Aircraft {
public:
    virtual ~Aircraft() = default;

    virtual double timeS() const = 0;
    virtual void takeOff(double height_m) = 0;
    /// `speeds` is the tuning, with the speeds that the mission has set so far.
    virtual void flyTo(const Goal& goal, const Tuning& speeds) = 0;
    virtual void hold(double duration_s) = 0;
    /// Descends vertically to the ground, which is `ground_m` above home. The model has no range finder, so
    /// the autopilot slows down by its height above home, and not by its height above the ground.
    virtual void land(double ground_m) = 0;
    /// Lets the aircraft come to rest, and returns the track of the whole flight.
    virtual FlightTrack finish() = 0;
};

std::unique_ptr<Aircraft> makeArduCopter(const Tuning& tuning, Vec3 from, const Wind& wind);
std::unique_ptr<Aircraft> makePx4(const Tuning& tuning, Vec3 from, const Wind& wind);

}  // namespace radiowing
