#pragma once

// How late a UAV runs on an autopilot's mission. The stress test draws a thousand flights, so this follows
// the rules of the autopilots' models from stop to stop, and does not simulate the legs.

#include "core/autopilot/stops.h"
#include "core/base/random.h"

namespace radiowing {

/// Draws one flight. `clock` gets, for each slot, the planned time in slots of the place that the UAV has
/// then reached.
void drawMissionClock(const Scenario& scenario, const Stops& stops, double wind_from_deg, Random& random,
                      std::span<double> clock);

}  // namespace radiowing
