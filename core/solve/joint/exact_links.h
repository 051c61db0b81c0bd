#pragma once

#include "core/solve/run.h"

namespace radiowing::joint {

/// Makes `plan` the run's own, after fitting its links and powers to the losses that it is judged by. The
/// search saw cells, or other paths, and so rated some links too high and others too low: the UGVs are left
/// unequal.
void settleOnExactLinks(Run& run, const Plan& plan);

}  // namespace radiowing::joint
