#pragma once

#include <functional>

#include "core/solve/joint/lattice.h"
#include "core/solve/joint/slot_links.h"

namespace radiowing::joint {

/// What the search and the bound share. Any thread may read it.
struct Context {
    /// With lattices, which must fit, and whose cells the problem's map must hold.
    Context(const Problem& problem, std::function<bool()> should_stop);
    /// Without lattices.
    Context(const Problem& problem, std::function<bool()> should_stop, FastRates rates);

    const Problem& problem;
    std::function<bool()> should_stop;
    FastRates rates;
    /// One for each UAV; none if they were not asked for, or the run was stopped first.
    std::vector<Lattice> lattices;
    /// [UGV, slot]: no link of that UGV can carry more.
    Table<double> best_rates;
    /// The UGVs that may be within reach. The others would hold the minimum at zero whatever is done.
    std::vector<int> served_ugvs;
    /// About what a good link carries in a slot, which sets the scale of temperatures and steps.
    double link_bits = 1;
    /// What annealing gives for a unit less of unrest, in such links. At 0 it seeks rate alone.
    double calm_price = 0;
    /// Of the search's usual annealing. A plan that will be refined on finer maps needs less.
    double annealing_share = 1;

private:
    void surveyLinks();
};

/// The cells of all UAVs' lattices in all slots, and the most for which there is memory: the search and the
/// bound keep a few floats for each.
double latticeCells(const Problem& problem);
inline constexpr double kMostLatticeCells = 6e7;

/// The tiles that the lattices need.
TileNeeds reachableTiles(const Problem& problem);

}  // namespace radiowing::joint
