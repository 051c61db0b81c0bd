#pragma once

#include "core/base/random.h"
#include "core/solve/joint/context.h"

namespace radiowing::joint {

/// For each slot and cell of one UAV's lattice: what being there is worth, and the most that it and
/// all later slots could be worth together.
struct Landscape {
    std::vector<Layer> worth;
    std::vector<Layer> outlook;
};

/// Replaces the UAV's path by one that collects much of the landscape. The lattice knows neither
/// headings nor exact positions, so it only guides a beam of real flights, which keep every rule,
/// and their distance from the UAVs in `avoid`. If no flight gets through to the end, the best is
/// completed by a straight line, and needs repair.
void flyThrough(const Context& context, const Landscape& landscape, int uav, std::span<const int> avoid,
                Paths& paths, Random& random);

}  // namespace radiowing::joint
