#pragma once

#include "core/scenario/propulsion.h"
#include "core/solve/tour/atlas.h"
#include "core/solve/tour/roadmap.h"

namespace radiowing::tour {

/// What all searches of one run share. They only read it, and the run corrects it between them.
struct Workshop {
    /// The run's problem, with any margins.
    const Problem& rules;
    const Atlas& atlas;
    const Roadmap& roadmap;
    /// For each slot: the UAVs must keep apart even if one is this many slots late.
    std::vector<int> slack_slots;
    /// Whether their whole routes must keep apart too.
    bool has_territories;
    /// For each UAV: the level flight between open ground and its ends that its battery must allow for.
    std::vector<double> transits_m;
    /// Whether free ends must be near open ground.
    bool needs_open_ground;
    /// See Dispatcher::setTrust().
    std::vector<double> trust;
    /// Each UGV's data; see sourcesFor().
    std::vector<DataSource> sources{};
    /// For a robust job: ways in which the UGVs may run late; see lateDrivesFor().
    std::vector<Table<int>> late_drives{};
    Propulsion propulsion{rules.scenario};

    bool isForRate() const { return rules.scenario.objective == ObjectiveKind::MinRate; }
    /// Links by need know no priorities, so a plan that is made for them must not count on any.
    bool hasPriorities() const {
        return isForRate() || !rules.scenario.joint.robust ||
               rules.scenario.radio.link_policy == LinkPolicy::Timetable;
    }
    bool hasData(int ugv) const { return sources[ugv].madeMbit() > 0; }
    int ugvsWithData() const {
        return countOf(sources) - static_cast<int>(std::ranges::count(sources, 0.0, &DataSource::madeMbit));
    }

    /// What a UGV sends to a UAV at a place, with the air to itself.
    double mbpsAt(int ugv, int slot, Vec3 place) const {
        return toMbps(rules.scenario.radio,
                      rules.fading_link_model.curve().bpsHz<double>(atlas.snr(ugv, slot, place)));
    }
    double perchMbps(int ugv, int slot) const { return mbpsAt(ugv, slot, atlas.perch(ugv, slot)); }
    double missionS() const { return rules.slotCount() * rules.scenario.slot_s; }
    /// The slot that a time lies in.
    int slotAt(double time_s) const {
        return static_cast<int>(std::clamp(time_s / rules.scenario.slot_s, 0.0, rules.slotCount() - 1.0));
    }
};

/// A job's own data. For the min rate, each UGV that is in reach holds what all could send if the UAVs never
/// had to leave their perches.
std::vector<DataSource> sourcesFor(const Workshop& workshop);

/// Each is [UGV, slot]: the slot in which that UGV was to be where it then is. Each UGV is a little late in
/// one and very late in another, and neighbours in the list differ. There are none unless the plan is a
/// robust job whose UGVs may be late by more than a slot.
std::vector<Table<int>> lateDrivesFor(const Problem& problem);

}  // namespace radiowing::tour
