#pragma once

// Direct and scattered power reach every receiver, and are known before any other path is searched for. A
// path far weaker than the two together changes nothing. The searches estimate a path's strength from plan
// view alone, and drop whole beams, blocks and columns before they look for what is in the way.

#include <complex>
#include <vector>

#include "core/radio/receivers.h"

namespace radiowing {

/// The spread below which a path is not worth tracing; zero where every path is.
struct Pruning {
    /// A column, a block and the whole take the least of their receivers.
    Pruning(const Receivers& receivers, std::vector<float> at_receivers);

    std::vector<float> receiver;
    std::vector<float> column;
    std::vector<float> block;
    float anywhere;
};

/// The share of the power that a wall reflects, for the polarisation that it reflects best.
double wallReflectance(std::complex<float> permittivity, double cos_incidence);

}  // namespace radiowing
