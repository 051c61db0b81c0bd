#pragma once

#include "core/solve/stops/traffic.h"

namespace radiowing::stops {

/// Raises and lowers a guide, which has a point for each second, so that it passes over or under the other
/// UAVs' territories as far as it can. This is dynamic programming over a few heights at every `stride_s`.
/// The ends stay where the scenario fixes them.
void bendIntoTerritory(const Problem& problem, const Traffic& traffic, int uav, int stride_s,
                       std::span<Vec3> guide);

}  // namespace radiowing::stops
