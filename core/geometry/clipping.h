#pragma once

#include "core/geometry/prism.h"

namespace radiowing {

/// The parts of a prism that lie within a box in plan view, with the prism's own heights.
std::vector<Prism> partsWithin(const Prism& prism, const Box& box);

}  // namespace radiowing
