#pragma once

#include <functional>

#include "core/solve/joint/lattice.h"
#include "core/solve/joint/slot_links.h"

namespace radiowing::joint {

/// What the search and the bound share. Any thread may read it.
struct Context {
    Context(const Problem& problem, std::function<bool()> should_stop);

    const Problem& problem;
    std::function<bool()> should_stop;
    FastRates rates;
    /// One for each UAV; none if they would take too much memory, or the run was stopped first.
    std::vector<Lattice> lattices;
    /// [UGV, slot]: no link of that UGV can carry more.
    Table<double> best_rates;
    /// The UGVs that may be within reach. The others would hold the minimum at zero whatever is done.
    std::vector<int> served_ugvs;
    /// About what a good link carries in a slot, which sets the scale of temperatures and steps.
    double link_bits = 1;
};

}  // namespace radiowing::joint
