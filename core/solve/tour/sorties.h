#pragma once

#include "core/solve/tour/pilot.h"
#include "core/solve/tour/workshop.h"

namespace radiowing::tour {

/// What a UAV does with its fresh battery. It goes to where its tour would by then have had it, or it goes on
/// from where it broke off.
enum class AfterSwap { KeepTimes, GoOn };

/// The tour with a landing wherever the battery would run out, which may make it end too late. It is
/// unchanged for a UAV without a pad, or whose battery is not enforced. With KeepTimes, each UAV's first
/// sortie has another length, so that the fleet lands in turn.
Tour inSorties(const Workshop& workshop, Pilot& pilot, int uav, const Tour& tour, AfterSwap after_swap);

}  // namespace radiowing::tour
