#pragma once

#include "core/solve/tour/tour_moves.h"

namespace radiowing::tour {

/// A chain with this many moves for each decision can afford to forget its start.
inline constexpr double kMovesOfChainForEachDecision = 15'000;

struct TourCooling {
    Freedom freedom;
    /// In each chain. More give better tours, and take proportionally longer.
    double moves;
    /// See TourEditor::Aim. From 1 for a search that may forget its start, down to 0 for one that only
    /// polishes.
    double heat;
};

/// Is told the share of the work that is done, and the chains with the best first. Returns true to stop.
using ChainWatcher = std::function<bool(double done, std::span<TourEditor* const> chains)>;

/// Anneals a chain from each start, side by side, and returns the best tours; nothing if none keep the rules.
/// Now and then the worst chain goes on from the best one's tours.
///
/// It first seeks to miss as little as it can. If it misses nothing, it heats up again, and lowers the
/// objective's effort.
std::optional<FleetTours> annealTours(const Workshop& workshop, std::vector<FleetTours> starts,
                                      const TourCooling& cooling, Random random, const ChainWatcher& watch);

/// Roughly how many choices a plan is made of: the UGVs to visit, or the stretches of time in which to meet
/// them.
double decisionCount(const Workshop& workshop);

}  // namespace radiowing::tour
