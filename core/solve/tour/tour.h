#pragma once

// The planner for the objectives about data. A job has more to do than to balance rates: it must choose whom
// to visit, in which order and for how long. That is an orienteering problem (Golden, Levy and Vohra, 1987),
// so a UAV's flight is searched as a tour of a few places and not as a waypoint in every slot.
//
// - Visit: a place that the search has chosen, with a time to stay.
// - Bend: a corner that a Pilot adds, on the way round an obstacle.
// - Halt: a visit, a bend, a pad, its gate, the start or the end, with its times.
//
// A Pilot turns a tour into positions, a Dispatcher chooses the links along them from an Atlas of the signal,
// and a TourEditor anneals the tours by the outcome. tour_search.h puts these together.
//
// The min rate is searched as a job too. Every UGV then holds the same data, more than it can send, and is
// served until it has sent a quota of that.

#include <optional>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing::tour {

struct Visit {
    Vec3 place;
    double stay_s = 0;
    /// The leg to this place takes this much longer than it must.
    double slow_s = 0;
    /// The UAV lands on its pad, whatever the place, and gets a fresh battery before the stay begins. As the
    /// first visit, this only puts off its take-off.
    bool is_on_pad = false;
};

/// One UAV's visits, between its start and its end. It needs one if neither of those is fixed.
using Tour = std::vector<Visit>;

/// All that the search chooses.
struct FleetTours {
    std::vector<Tour> tours;
    /// For each UGV: a factor on the worth of its data, when links are chosen.
    std::vector<double> priorities;
    std::vector<int> channels;
    /// For the min rate: the share of its data at which a UGV is served no more. Nothing until it is fitted.
    std::optional<double> quota_share{};
};

}  // namespace radiowing::tour
