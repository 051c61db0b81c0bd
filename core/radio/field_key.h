#pragma once

#include <array>
#include <cstdint>

#include "core/radio/antenna_gain.h"

namespace radiowing {

/// A 128-bit hash.
using FieldKey = std::array<std::uint64_t, 2>;

/// Of all that a loss field depends on except its transmitter: the tracer's own code and settings,
/// the frequency, the grid, the buildings, the UAVs' antenna and the calibration.
FieldKey sceneKey(const Scenario& scenario);

FieldKey fieldKey(const FieldKey& scene, const Transmitter& transmitter);

/// Of all the scenario's fields, in their order.
FieldKey mapKey(const Scenario& scenario);

}  // namespace radiowing
