#pragma once

#include "core/radio/power_sum.h"
#include "core/radio/pruning.h"

namespace radiowing {

/// One transmitter's trace: what the searches below read, and where they put the paths they find.
struct Trace {
    const RadioScene& scene;
    const Source& source;
    const Receivers& receivers;
    PowerSum& sum;
};

/// Straight, or bent over the roofs in the way.
void findDirectPaths(const Trace& trace);
/// Off any sequence of walls, and once off the ground or a roof.
void findReflectedPaths(const Trace& trace, const Pruning& pruning);
/// Round one vertical corner.
void findCornerPaths(const Trace& trace, const Pruning& pruning);

}  // namespace radiowing
