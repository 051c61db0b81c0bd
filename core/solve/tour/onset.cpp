#include "core/solve/tour/onset.h"

#include "core/plan/rules.h"
#include "core/scenario/energy.h"
#include "core/solve/tour/legs.h"

namespace radiowing::tour {
namespace {

/// An autopilot eases into braking and out of it, and so needs about as far as at this share of its limit.
constexpr double kGentleShare = 0.6;
/// After that it needs this long to settle.
constexpr double kAutopilotSettlingS = 2;

/// Brakes from `slot` on, by `change_m` in each leg. Returns the slot in which the UAV is at rest, which is
/// past the end if there is no time for that.
int brake(std::span<Vec3> path, int slot, Vec3 leg, double change_m) {
    for (; norm(leg) > change_m && slot < countOf(path); ++slot) {
        leg -= unit(leg) * change_m;
        if (slot + 1 < countOf(path)) path[slot + 1] = path[slot] + leg;
    }
    if (slot < countOf(path)) std::ranges::fill(path.subspan(slot), path[slot]);
    return slot;
}

/// Each UAV keeps clear of those before it, wherever they come to rest.
bool keepsRules(const Problem& problem, const Paths& paths, int uav, int rest_slot) {
    const Vec3 rest = paths(uav, rest_slot);
    if (!isOnGround(problem.scenario, uav, rest) && problem.limits.volume.depth(rest) < -kRuleTolerance)
        return false;
    bool is_kept = true;
    forEachFlightMargin(problem, paths, uav, 0, [&](const Margin& margin) {
        // It is not at its end yet.
        if (margin.broken() && margin.rule != Rule::Endpoints) is_kept = false;
    });
    return is_kept;
}

std::optional<int> bringToRest(const Problem& problem, int uav, Paths& paths) {
    const bool has_autopilot = plannedAutopilot(problem.scenario.autopilot).has_value();
    const std::span<const Vec3> carrying_on = problem.resumed->carrying_on.paths.row(uav);
    const std::span<Vec3> path = paths.row(uav);
    const int first = problem.firstSlot();
    for (int slot = first; slot + 1 < countOf(path); ++slot) {
        const Vec3 leg = slot == first
                             ? problem.resumed->state.uavs[uav].velocity_mps * problem.scenario.slot_s
                             : legFrom(carrying_on, slot - 1);
        for (const double share : {has_autopilot ? kGentleShare : 1.0, 1.0}) {
            std::ranges::copy(carrying_on, path.begin());
            const int rest_slot =
                brake(path, slot, leg, share * problem.limits.leg_change_m * (1 - kRuleTolerance));
            if (rest_slot + 1 < countOf(path) && keepsRules(problem, paths, uav, rest_slot)) return rest_slot;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Onset> findOnset(const Problem& problem) {
    const Scenario& scenario = problem.scenario;
    const Legs legs(problem);
    Onset onset{.paths = problem.resumed->carrying_on.paths, .uavs = {}};
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::optional<int> rest_slot = bringToRest(problem, m, onset.paths);
        if (!rest_slot) return std::nullopt;
        const std::span<const Vec3> flown = onset.paths.row(m).first(*rest_slot + 1);
        // After a slot's hover it may leave in any direction.
        Onset::OfUav uav{.rest_slot = *rest_slot,
                         .ready_s = (*rest_slot + 1) * scenario.slot_s,
                         .spent_before_battery_wh = flightEnergyWh(scenario, m, flown)};
        if (!isOnGround(scenario, m, flown.back())) {
            uav.spent_before_battery_wh -= presentBatteryUseWh(scenario, m, flown) + problem.extraWh(m);
            if (legs.autopilot() != nullptr) uav.ready_s += kAutopilotSettlingS;
        } else if (const std::vector<Sortie> sorties = sortiesOf(scenario, m, flown); !sorties.empty()) {
            uav.ready_s =
                std::max(uav.ready_s, sorties.back().last_slot * scenario.slot_s + legs.turnaroundS());
        }
        if (legs.autopilot() != nullptr) uav.ready_s = std::ceil(uav.ready_s);
        onset.uavs.push_back(uav);
    }
    return onset;
}

}  // namespace radiowing::tour
