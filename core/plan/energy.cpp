#include "core/plan/energy.h"

namespace radiowing {

double propulsionPowerW(Vec3 velocity_mps) {
    constexpr double kProfileW = 79.86;
    constexpr double kInducedW = 88.63;
    constexpr double kTipSpeedMps = 120;
    constexpr double kInducedSpeedMps = 4.03;
    constexpr double kWeightN = 20;
    // Drag ratio, air density, rotor solidity, disc area.
    constexpr double kDragKgPerM = 0.6 * 1.225 * 0.05 * 0.503 / 2;

    const double speed_mps = norm(velocity_mps.xy());
    const double half_ratio = square(speed_mps / kInducedSpeedMps) / 2;
    return kProfileW * (1 + 3 * square(speed_mps / kTipSpeedMps)) +
           kInducedW * std::sqrt(std::hypot(1, half_ratio) - half_ratio) +
           kDragKgPerM * std::pow(speed_mps, 3) + kWeightN * std::max(velocity_mps.z, 0.0);
}

double flightEnergyWh(std::span<const Vec3> path, double slot_s) {
    double energy_j = 0;
    for (std::size_t t = 1; t < path.size(); ++t)
        energy_j += propulsionPowerW((path[t] - path[t - 1]) * (1 / slot_s)) * slot_s;
    return energy_j / 3600;
}

}  // namespace radiowing
