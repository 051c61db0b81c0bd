#pragma once

#include <array>
#include <cstdint>

#include "core/scenario/scenario.h"

namespace radiowing {

/// A 128-bit hash.
using FieldKey = std::array<std::uint64_t, 2>;

/// Of all that a loss field depends on except its transmitter: the tracer's own code and settings,
/// the frequency, the grid and the buildings.
FieldKey sceneKey(const Scenario& scenario);

FieldKey fieldKey(const FieldKey& scene, Vec3 transmitter);

}  // namespace radiowing
