#include "core/scenario/energy.h"

#include "core/scenario/pads.h"
#include "core/scenario/route.h"
#include "core/scenario/tuning.h"

namespace radiowing {
namespace {

/// How long a UAV climbs before its plan, and how long it is in the air besides.
struct TimeOutsidePlan {
    double climb_s;
    double other_s;
};

TimeOutsidePlan timeOfIdealUav(const FlightSettings& flight, double first_m, double last_m) {
    // A cautious pace for a multirotor near the ground.
    constexpr double kVerticalMps = 1.5;
    const double speed_mps = std::min(flight.max_climb_mps.value_or(kVerticalMps), kVerticalMps);
    return {.climb_s = first_m / speed_mps, .other_s = last_m / speed_mps};
}

/// A search asks too often for a simulation. These formulas follow the autopilots' models, and a test keeps
/// them to that.
TimeOutsidePlan timeOfMission(const Tuning& tuning, double first_m, double last_m, double transit_m) {
    // PX4 slows down gradually, and this is its mean speed from the height at which ArduCopter does.
    constexpr double kPx4SinkingMps = 0.8;
    // Spooling up, gathering speed, braking and settling, for each of the three parts.
    constexpr double kTakeOffExtraS = 7;
    constexpr double kLandingExtraS = 6;
    constexpr double kTransitExtraS = 10;
    constexpr double kPx4ReadyS = 9;
    constexpr double kMinuteS = 60;
    const bool is_px4 = tuning.autopilot == Autopilot::Px4;
    const double climb_s = first_m / tuning.climb_mps;
    const double landing_s =
        std::max(last_m - kCopterSlowBelowM, 0.0) / tuning.descent_mps +
        std::min(last_m, kCopterSlowBelowM) / (is_px4 ? kPx4SinkingMps : kCopterLandingMps) + kLandingExtraS;
    const double transit_s = transit_m > 0 ? transit_m / kTransitMps + kTransitExtraS : 0;
    // ArduCopter is started just after a full minute, and hovers until another.
    const double ready_s = climb_s + kTakeOffExtraS;
    const double start_s = is_px4 ? ready_s + kPx4ReadyS : kMinuteS * std::ceil(ready_s / kMinuteS);
    return {.climb_s = climb_s, .other_s = start_s - climb_s + transit_s + landing_s};
}

double energyOutsidePlanWh(const Scenario& scenario, Vec3 first, Vec3 last, double transit_m) {
    const double first_m = heightAboveGroundM(scenario, first);
    const double last_m = heightAboveGroundM(scenario, last);
    const std::optional<Autopilot> autopilot = plannedAutopilot(scenario.autopilot);
    const TimeOutsidePlan time =
        autopilot ? timeOfMission(tuningOf(*autopilot, scenario.autopilot), first_m, last_m, transit_m)
                  : timeOfIdealUav(scenario.flight, first_m, last_m);
    const Propulsion propulsion(scenario);
    const double climb_wh =
        time.climb_s != 0 ? propulsion.energyWh({0, 0, first_m / time.climb_s}, time.climb_s) : 0;
    return climb_wh + propulsion.hoverWh(time.other_s);
}

/// Calls visit(sortie, has a fresh battery, the sortie's energy) for each in turn.
template <class Visit>
void forEachSortie(const Scenario& scenario, int uav, std::span<const Vec3> path, Visit visit) {
    int landed_slot = 0;
    for (const Sortie& sortie : sortiesOf(scenario, uav, path)) {
        const bool is_swapped =
            sortie.first_slot > 0 && isOverPad(scenario, uav, path[sortie.first_slot]) &&
            (sortie.first_slot - landed_slot) * scenario.slot_s >= scenario.flight.battery_swap_s;
        visit(sortie, is_swapped, flightEnergyWh(scenario, uav, sortie.partOf(path)));
        landed_slot = sortie.last_slot;
    }
}

}  // namespace

double flightEnergyWh(const Scenario& scenario, int uav, std::span<const Vec3> path) {
    const Propulsion propulsion(scenario);
    double energy_wh = 0;
    for (int t = 0; t + 1 < countOf(path); ++t) {
        if (!isParked(scenario, uav, path, t))
            energy_wh +=
                propulsion.energyWh((path[t + 1] - path[t]) * (1 / scenario.slot_s), scenario.slot_s);
    }
    return energy_wh;
}

double takeOffAndLandingWh(const Scenario& scenario, int uav, Vec3 first, Vec3 last, double transit_m) {
    return scenario.uavs[uav].pad ? 0 : energyOutsidePlanWh(scenario, first, last, transit_m);
}

double batteryUseWh(const Scenario& scenario, int uav, std::span<const Vec3> path, double transit_m) {
    double most_wh = 0;
    double used_wh = takeOffAndLandingWh(scenario, uav, path.front(), path.back(), transit_m);
    forEachSortie(scenario, uav, path, [&](const Sortie&, bool is_swapped, double sortie_wh) {
        used_wh = (is_swapped ? 0 : used_wh) + sortie_wh;
        most_wh = std::max(most_wh, used_wh);
    });
    return most_wh;
}

double batteryUseFromWh(int slot, double extra_wh, const Scenario& scenario, int uav,
                        std::span<const Vec3> path) {
    double most_wh = 0;
    double used_wh = 0;
    forEachSortie(scenario, uav, path, [&](const Sortie& sortie, bool is_swapped, double sortie_wh) {
        used_wh = (is_swapped ? 0 : used_wh) + sortie_wh;
        if (is_swapped && sortie.first_slot >= slot) extra_wh = 0;
        if (sortie.last_slot > slot) most_wh = std::max(most_wh, used_wh + extra_wh);
    });
    return most_wh;
}

double presentBatteryUseWh(const Scenario& scenario, int uav, std::span<const Vec3> path) {
    double used_wh =
        takeOffAndLandingWh(scenario, uav, path.front(), scenario.terrain.above(path.front().xy(), 0));
    forEachSortie(scenario, uav, path, [&](const Sortie&, bool is_swapped, double sortie_wh) {
        used_wh = (is_swapped ? 0 : used_wh) + sortie_wh;
    });
    return used_wh;
}

double usableBatteryWh(const FlightSettings& flight) {
    return flight.battery_wh * (1 - flight.battery_reserve_percent / 100);
}

double leastBatteryUseWh(const Scenario& scenario, int uav) {
    if (scenario.uavs[uav].pad) return 0;
    const double cruise_w = Propulsion(scenario).leastPowerW(scenario.flight.max_speed_mps);
    const Vec3 lowest = scenario.terrain.above({}, scenario.flight.min_altitude_m);
    return cruise_w * planDurationS(scenario) / 3600 +
           takeOffAndLandingWh(scenario, uav, scenario.uavs[uav].start.value_or(lowest),
                               scenario.uavs[uav].end.value_or(lowest));
}

double mostBatteryUseWh(const Scenario& scenario) {
    const FlightSettings& flight = scenario.flight;
    const Propulsion propulsion(scenario);
    const double duration_s = planDurationS(scenario);
    const double climb_mps = std::min(flight.max_climb_mps.value_or(kInfinity), flight.max_speed_mps);
    const double level_wh =
        std::max(propulsion.hoverWh(duration_s),
                 propulsion.energyWh({flight.max_speed_mps + 2 * flight.wind_mps, 0, 0}, duration_s));
    const Vec3 highest = scenario.terrain.above({}, flight.max_altitude_m);
    return level_wh + propulsion.energyWh({0, 0, climb_mps}, duration_s) - propulsion.hoverWh(duration_s) +
           energyOutsidePlanWh(scenario, highest, highest, 2 * kFarthestOpenGroundM);
}

}  // namespace radiowing
