#pragma once

// The stages for a flight that is under way; see Problem::resumed. All start from the flight that carries on.

#include "core/solve/recipe.h"

namespace radiowing::stages {

/// Offers the run that flight as it is, and sets it beside the plan as an alternative. If it breaks a rule, a
/// mended one is offered; if a UAV is withdrawn, none.
Stage carryingOn();
/// Brings the UAVs to rest, and anneals tours from there. With `is_needed` false it does that only where
/// small changes will not do: if there is no plan yet.
Stage resumedTours(bool is_needed);
/// Anneals the waypoints and links of the best plan.
Stage resumedRefining();
/// Balances the links and powers of the best plan on the losses at its exact waypoints.
Stage balancedLinks();
/// The run compares plans with the fade margin, and the user sees them without. This makes sure that the user
/// sees no worse plan than carrying on, where that keeps the rules.
Stage neverWorse();

}  // namespace radiowing::stages
