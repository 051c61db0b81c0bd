#pragma once

#include "core/solve/tour/tour.h"
#include "core/solve/tour/workshop.h"

namespace radiowing::tour {

/// Tours that follow a plan from the problem's first slot on, at its times, as far as the workshop's rules
/// let them. The plan needs only the problem's UAVs and slots. Places that cannot be reached, or not in time,
/// are left out, and a withdrawn UAV has none. Nothing if a UAV cannot even get to its end.
std::optional<FleetTours> toursAlong(const Workshop& workshop, const Plan& plan);

}  // namespace radiowing::tour
