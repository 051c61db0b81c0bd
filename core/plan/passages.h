#pragma once

// When a vehicle really passed the places of its plan.

#include <span>

#include "core/autopilot/track.h"

namespace radiowing {

/// A vehicle that stands is on time whenever it is there, so only the legs on which the plan moves count.
class Passages {
public:
    /// `path` has a point for each slot, and the track counts from slot 0. Legs before `first_slot`, or
    /// slower than `moving_mps`, are left out. If `may_end_early`, the track need not get to the path's end.
    Passages(std::span<const Vec3> path, double slot_s, int first_slot, double moving_mps,
             const FlightTrack& track, bool may_end_early);

    /// The middle of a leg.
    struct Passage {
        Vec3 place;
        double planned_s;
        double real_s = 0;

        double lateS() const { return real_s - planned_s; }
    };
    /// Those that the track has got to.
    std::span<const Passage> passed() const { return passed_; }

    /// How late the vehicle is at a moment. After the track's end it stays as late as it was there.
    double lateAtS(double real_s) const;

private:
    std::vector<Passage> passed_;
    /// The planned time of the first leg that it has not got to.
    double next_planned_s_ = kInfinity;
    double track_end_s_;
};

}  // namespace radiowing
