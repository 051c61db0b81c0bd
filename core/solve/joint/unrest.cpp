#include "core/solve/joint/unrest.h"

namespace radiowing::joint {
namespace {

/// A handover is worth avoiding by this much more flying at full speed.
constexpr double kHandoverS = 20;

}  // namespace

double calmShare(const Scenario& scenario) {
    // The paper's ideal UAV has nothing to be spared, so there only ties are broken.
    return scenario.joint.calm_percent.value_or(scenario.flight.max_accel_mps2 ? 1 : 0) / 100;
}

double searchCalmPrice(const Scenario& scenario) {
    constexpr double kLeastPrice = 5e-4;
    constexpr double kMostPrice = 5e-3;
    return std::clamp(calmShare(scenario) / 2, kLeastPrice, kMostPrice);
}

Unrest::Unrest(const Problem& problem)
    : per_leg_m_(1 / problem.limits.leg_m),
      per_change_m_(1 / std::min(problem.limits.leg_change_m, 2 * problem.limits.leg_m)),
      handover_(kHandoverS / problem.scenario.slot_s) {}

}  // namespace radiowing::joint
