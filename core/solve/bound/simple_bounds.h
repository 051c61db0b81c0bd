#pragma once

// Bounds that count links, and ignore interference and travel. They take no time.

#include "core/solve/joint/context.h"

namespace radiowing::bound {

/// Needs no map, and so holds at exact positions too: no loss is below 0 dB, and a slot has only so many
/// links. It is close only where the rate cap decides.
double linkCountBoundBpsHz(const Problem& problem);

/// No UGV can do better than its best cell in every slot, and all together have only so many links.
double bestCellBoundBpsHz(const joint::Context& context);

}  // namespace radiowing::bound
