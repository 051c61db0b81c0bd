#pragma once

#include <span>

#include "core/geometry/vector.h"

namespace radiowing {

/// The rotary-wing model of Zeng, Xu and Zhang (2019) for their 20 N aircraft, at the horizontal speed,
/// plus the work of lifting it. Sinking gives nothing back.
double propulsionPowerW(Vec3 velocity_mps);

double flightEnergyWh(std::span<const Vec3> path, double slot_s);

}  // namespace radiowing
