#pragma once
// Dragging a waypoint of a plan, a stop of a mission, or a waypoint of a paused search.

#include "ui/tools/handles.h"

namespace radiowing::ui {

inline bool isOfFlight(const Handle& handle) {
    return handle.changesFlight() || handle.changesStop() || handle.changesLeader();
}

/// Adds the flight as it would be, and what that would do to the plan.
void sketchFlightDrag(Sketch& sketch, const Workbench& bench, const Handle& handle, Vec3 to);

/// Throws InputError if a mission cannot be flown that way.
void dropOnFlight(const Workbench& bench, const Handle& handle, Vec3 to);

/// The slot in which the UAV is at the handle.
double slotOf(const Workbench& bench, const Handle& handle);

}  // namespace radiowing::ui
