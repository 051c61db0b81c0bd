#pragma once

#include "core/solve/joint/context.h"
#include "core/solve/run.h"

namespace radiowing::joint {

/// Optimises paths, schedule and power together, from flyable paths, offering each better plan to the run.
void runJointSearch(Run& run, const Context& context, const Paths& first_flight);

}  // namespace radiowing::joint
