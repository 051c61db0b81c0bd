#pragma once

#include "core/geometry/world.h"
#include "core/goal/min_rate.h"
#include "core/link/link_model.h"
#include "core/link/rate_unit.h"
#include "core/plan/handover.h"
#include "core/plan/state.h"
#include "core/radio/store/radio_map.h"
#include "core/scenario/flight_limits.h"
#include "core/scenario/pads.h"

namespace radiowing {

/// Throws InputError if the map's UGVs, slots or grid are not the scenario's.
void requireMapFits(const RadioMap& map, const Scenario& scenario);

inline int channelOf(const RadioSettings& radio, const Plan& plan, int uav) {
    if (radio.separate_channels) return uav;
    if (radio.channels == 1) return 0;
    return plan.channels.empty() ? uav % radio.channels : plan.channels[uav];
}

/// A waypoint that the user holds in place for one run.
struct Pin {
    int uav;
    int slot;
    Vec3 position;

    bool operator==(const Pin&) const = default;
};

/// A scenario with its radio map, prepared for evaluating and planning. Shared as const.
struct Problem {
    /// Throws InputError if the map does not fit. Without an objective, it has the one that the scenario
    /// names.
    Problem(Scenario scenario, RadioMap map, std::shared_ptr<const Objective> objective = nullptr);

    int uavCount() const { return countOf(scenario.uavs); }
    int ugvCount() const { return countOf(scenario.ugvs); }
    int slotCount() const { return scenario.slot_count; }

    /// The first slot whose links are still to be made. The waypoints up to it, and its own, have been flown.
    int firstSlot() const { return resumed ? resumed->state.slot : 0; }
    /// Whether a plan may give this UAV a link then.
    bool mayServe(int uav, int slot) const {
        return !resumed || (slot >= resumed->state.slot && !resumed->state.uavs[uav].is_withdrawn);
    }
    /// See State::OfUav::extra_wh.
    double extraWh(int uav) const { return resumed ? resumed->state.uavs[uav].extra_wh : 0; }

    /// The channels that the UAVs can be given.
    int channelCount() const {
        return scenario.radio.separate_channels ? uavCount() : scenario.radio.channels;
    }
    int channelOf(const Plan& plan, int uav) const { return radiowing::channelOf(scenario.radio, plan, uav); }
    std::vector<int> channelsOf(const Plan& plan) const;
    /// False if each UAV can have a channel to itself.
    bool linksInterfere() const {
        return !scenario.radio.separate_channels && (channelCount() == 1 || channelCount() < uavCount());
    }
    /// Whether it matters which UAVs share a channel, and there is a choice.
    bool hasChoiceOfChannels() const { return linksInterfere() && channelCount() > 1; }
    /// Whether it matters which UGVs hear each other.
    bool sharesAir() const { return linksInterfere() && uavCount() > 1 && link_model.sensesCarrier(); }
    /// Whether links are rated as in the paper: by Shannon's formula, with all interference or none.
    bool hasPapersLinks() const {
        return scenario.radio.rate_table.empty() && !sharesAir() && !hasChoiceOfChannels() &&
               handover.reachSlots() == 0;
    }
    const LinkModel& linkModel(Fades fades) const {
        return fades == Fades::None ? link_model : fading_link_model;
    }
    /// They are traced when they are first asked for.
    const UgvLosses& ugvLosses() const { return *map.ugv_losses->of(scenario); }

    RateUnit rateUnit() const { return rateUnitOf(scenario.radio); }
    double maxPowerW(int ugv) const { return radiowing::maxPowerW(scenario, ugv); }
    /// [UGV, slot]: every UGV at this share of its highest power, or at all of it if the radio cannot send
    /// less.
    Table<double> powersAt(double share) const;

    /// What a UAV must keep on the leg that starts in `slot`.
    double separationM(int uav, int other, int slot) const {
        return limits.distanceM(uav, other, slot * scenario.slot_s, (slot + 1) * scenario.slot_s);
    }
    double clearanceM(int uav, int slot) const { return separationM(uav, Concession::kObstacles, slot); }

    /// Whether a search may not move this waypoint. Only the search for tours flies a UAV from a pad, and to
    /// all others it stands there.
    bool isFixed(int uav, int slot) const {
        return isGiven(uav, slot) ||
               std::ranges::any_of(pins, [&](const Pin& pin) { return pin.uav == uav && pin.slot == slot; });
    }
    /// The same without the pins.
    bool isGiven(int uav, int slot) const {
        if (scenario.uavs[uav].pad || (resumed && slot <= firstSlot())) return true;
        return (slot == 0 && scenario.uavs[uav].start) || (slot == slotCount() - 1 && scenario.uavs[uav].end);
    }
    /// Brings every waypoint into the flight volume and the fixed ones to their places.
    void confine(Paths& paths) const;

    /// The cell that a UAV hears. One that has strayed from the altitude band hears the nearest cell in it.
    TileCell cellHeardAt(Vec3 position) const {
        return map.cellAt(limits.volume.followsTerrain() ? limits.volume.clamp(position) : position);
    }

    /// The same mission, judged by the cells of `cells`: what a search works on in place of exact positions.
    Problem onCells(RadioMap cells) const;

    /// The same flight, under way or not, in an edited scenario with these maps.
    std::shared_ptr<const Problem> with(Scenario edited, RadioMap maps) const;

    /// A plan on these paths in which no UAV serves anybody.
    Plan idlePlan(Paths paths, double power_w) const;

    Scenario scenario;
    RadioMap map;
    std::shared_ptr<const Objective> objective;
    /// One for each UGV; none if no UGV has data.
    std::vector<DataSource> data_sources;
    World obstacles;
    FlightLimits limits;
    /// What a UAV must keep while it stands on its pad. A planner's margins do not widen it.
    double parked_clearance_m;
    Table<Vec3> ugv_positions;
    double noise_w;
    LinkModel link_model;
    LinkModel fading_link_model;
    Handover handover;
    /// Whether a UAV hears the loss at its exact position, as it does without whole maps, or that of its
    /// cell.
    bool uses_exact_positions;
    /// Null unless the flight is under way. Its plans then have all slots, but those that are past are only a
    /// record: they are neither changed nor held to the rules.
    std::shared_ptr<const Resumption> resumed;
    /// They are rules while a planner runs. The problem of its result has none.
    std::vector<Pin> pins{};
};

/// Slot 0, with each UAV at rest at its start; or the state from which the problem is resumed.
State startOf(const Problem& problem);

}  // namespace radiowing
