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

struct TracedLosses {
    /// For each receiver, in their order.
    LossTerms terms;
    std::vector<float> loss_db;
    /// If they were asked for, which takes a single receiver.
    std::vector<RayPath> paths;
};

/// All of the searches and then the model's last step: the one way from a transmitter to losses.
TracedLosses traceFrom(const RadioScene& scene, const Transmitter& transmitter, const Receivers& receivers,
                       bool keep_paths = false);

}  // namespace radiowing
