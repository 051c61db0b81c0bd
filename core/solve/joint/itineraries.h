#pragma once

#include "core/solve/joint/reroute.h"

namespace radiowing::joint {

/// Each UAV takes an equal share of the UGVs, one after another, tending to the nearest next.
Itinerary randomItinerary(const Context& context, const Paths& paths, Random& random);

/// The draft's links, with each idle slot given to the link nearest in time.
Itinerary itineraryOf(const Context& context, const Draft& draft);

/// Changes who serves whom or when, keeping each UGV's share of slots. Returns the UAVs to reroute.
std::vector<int> vary(const Context& context, Itinerary& itinerary, Random& random);

}  // namespace radiowing::joint
