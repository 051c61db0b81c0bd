#pragma once

#include "core/solve/tour/tour_editor.h"

namespace radiowing::tour {

/// What a search may change. The priorities, the channels and the quota are always free.
enum class Freedom {
    /// How long each UAV stays at each of its places.
    Times,
    /// Each UAV has one place, which may be anywhere.
    Parking,
    /// Which UGVs are visited on their perches, in which order, and for how long.
    Visits,
    Full
};

/// Tries one random move. Those that change the order are the usual ones of vehicle routing: relocation,
/// 2-opt, and the exchange of two routes' tails.
void tryTourMove(TourEditor& editor, Freedom freedom);

}  // namespace radiowing::tour
