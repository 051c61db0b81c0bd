#pragma once

#include "core/geometry/prism.h"

namespace radiowing {

/// The parts of a prism that lie within a box in plan view, with the prism's own heights.
std::vector<Prism> partsWithin(const Prism& prism, const Box& box);

/// The footprint as outlines without holes. It is cut from south to north through the middle of each hole,
/// which then is a notch in two outlines.
std::vector<Ring> withoutHoles(const Prism& prism);

}  // namespace radiowing
