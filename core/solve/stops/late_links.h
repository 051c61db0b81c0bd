#pragma once

#include "core/solve/run/run.h"

namespace radiowing::stops {

/// The links of a mission follow the clock, even when a UAV does not. If a pause of flight.max_pause_s would
/// cost the run's best plan over a tenth of its min rate, this balances its links again, on the worse of the
/// losses on time and late. The new links are kept if they do better after the worst pause.
void hedgeLinksAgainstPause(Run& run);

}  // namespace radiowing::stops
