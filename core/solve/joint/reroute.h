#pragma once

#include "core/solve/joint/beam_search.h"

namespace radiowing::joint {

/// [UAV, slot]: the UGV that the UAV is after, whether or not a link is open then.
using Itinerary = Table<int>;

/// Gives some UAVs whole new paths, the best for an itinerary. One object serves one thread.
class Rerouter {
public:
    explicit Rerouter(const Context& context) : context_(context) {}

    /// Reroutes `uavs` in turn, each for the itinerary's UGVs, and sets their links to match.
    /// Returns false if no flyable paths came of it.
    bool reroute(Draft& draft, const Itinerary& itinerary, std::span<const int> uavs, Random& random);

private:
    void survey(const Draft& draft, int uav, std::span<const int> waiting);

    const Context& context_;
    Landscape landscape_;
    Lattice::Scratch scratch_;
};

}  // namespace radiowing::joint
