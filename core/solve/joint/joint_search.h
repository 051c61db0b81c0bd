#pragma once

#include "core/solve/joint/context.h"
#include "core/solve/run.h"

namespace radiowing::joint {

/// Searches paths, links and powers together, and offers the run what it finds. Returns the drafts that
/// scored best, best first.
std::vector<Draft> runJointSearch(Run& run, const Context& context, const Paths& first_flight);

/// The same, and then makes the run's best plan as calm as joint.calm_percent allows.
void runCalmJointSearch(Run& run, const Context& context, const Paths& first_flight);

}  // namespace radiowing::joint
