#pragma once

#include "core/solve/search/annealer.h"
#include "core/solve/search/corridor.h"

namespace radiowing::search {

/// Whether the UGVs get so few links that annealing with paths, which is warm and soft, leaves them uneven.
bool hasFewLinksEach(const Problem& problem);

/// Evens out links and powers, and leaves the paths alone.
Draft balanceLinks(const Context& context, Draft draft, Random random, const StepWatcher& watch);

/// balanceLinks() for a plan, on the losses along its paths. `effort` scales the moves.
Plan withBalancedLinks(const Run& run, const Problem& problem, const Plan& plan, const HeardLosses& heard,
                       double effort, const StepWatcher& watch);

/// Anneals the links and powers of `plan` on the losses at its exact waypoints, and gives the run the result.
/// The search saw cells, or other paths. It therefore rated some links too high and others too low, and left
/// the UGVs with unequal rates.
void settleOnExactLinks(Run& run, const Plan& plan);

/// The same for a robust plan, whose search saw the maps through `filter`. Each link is rated by the worse of
/// that and the problem's own loss. Nothing if the run is stopped.
std::optional<Plan> withCautiousLinks(Run& run, const Plan& plan, const MapFilter& filter);

/// Drops the plan's links, serves the UGVs by need along its paths, balances that, and offers the outcome.
/// Nothing is offered if fewer than `fewest_ugvs` get a link. Returns whether the run kept a plan.
bool offerWithNewLinks(Run& run, Plan plan, int fewest_ugvs);

}  // namespace radiowing::search
