#pragma once

#include "core/solve/run.h"

namespace radiowing::joint {

/// For a run that hears exactly: makes `plan` the run's own, after fitting its links and powers to the losses
/// at its exact positions. Cells rate some links too high and others too low, which leaves the UGVs unequal.
void settleOnExactLinks(Run& run, const Plan& plan);

}  // namespace radiowing::joint
