#include "core/solve/search/battery_term.h"

#include "core/plan/open_ground.h"
#include "core/scenario/energy.h"

namespace radiowing::search {
namespace {

/// A penalised search ends slightly past the point where the penalty begins, so that point is set a little
/// under the limit.
constexpr double kAimedBatteryShare = 0.998;

}  // namespace

BatteryTerm::BatteryTerm(const Problem& problem, const Paths& paths)
    : scenario_(problem.scenario),
      aimed_wh_(kAimedBatteryShare * usableBatteryWh(scenario_.flight)),
      hovered_slot_wh_(Propulsion(scenario_).hoverWh(scenario_.slot_s)) {
    const std::vector<double> transits_m = transitsToAllowM(problem, paths);
    for (int m = 0; m < paths.rows(); ++m)
        energy_wh_.push_back(batteryUseWh(scenario_, m, paths.row(m), transits_m[m]) + problem.extraWh(m));
}

double BatteryTerm::costOf(double energy_wh) const {
    // The energy beyond the limit, as a number of slots of hovering.
    const double hovered_slots = std::max(energy_wh - aimed_wh_, 0.0) / hovered_slot_wh_;
    // Cruising saves only a quarter of the power of a hover, so the flight must change in several slots to
    // save the energy of one. The penalty must pay for all of them.
    constexpr double kSlotsToSaveOne = 10;
    return (kPenaltyLinks * prices().link_gain + prices().unrest) * kSlotsToSaveOne * hovered_slots;
}

double BatteryTerm::proposePath(const PathEdit& edit) {
    const auto energyWh = [&](std::span<const Vec3> path) {
        const int waypoints = edit.slotAfter() - edit.slotBefore() + 1;
        return flightEnergyWh(scenario_, edit.uav, path.subspan(edit.slotBefore(), waypoints)) +
               takeOffAndLandingWh(scenario_, edit.uav, path.front(), path.back());
    };
    proposed_rise_wh_ = energyWh(edit.after.row(edit.uav)) - energyWh(edit.before.row(edit.uav));
    return costOf(energy_wh_[edit.uav]) - costOf(energy_wh_[edit.uav] + proposed_rise_wh_);
}

double BatteryTerm::cost(const Draft& /*draft*/) const {
    double total = 0;
    for (const double energy_wh : energy_wh_) total += costOf(energy_wh);
    return total;
}

}  // namespace radiowing::search
