#include "core/solve/tour/tour_editor.h"

#include "core/geometry/polyline.h"
#include "core/scenario/energy.h"
#include "core/solve/stops/stop_fit.h"

namespace radiowing::tour {
namespace {

/// While data is missed, data that arrives a whole mission sooner is worth this much more.
constexpr double kWorthOfEarlyData = 0.002;
/// The price of a halt, in units, which keeps flights plain. For an autopilot each is also a chance to run
/// late.
constexpr double kPriceOfHalt = 0.0005;
constexpr double kPriceOfAutopilotHalt = 0.005;
/// An autopilot's halt also costs at least this share, however little is at stake.
constexpr double kLeastCostOfAutopilotHalt = 1e-4;
/// Only the last UAV sets the time of the finish. The others' times count this much, so that they make room
/// to take over some of its work.
constexpr double kWorthOfEarlyUavs = 0.2;
/// Going over the battery by its whole size counts as this many breaches.
constexpr double kBreachesOfBattery = 1000;

/// Until when two timetables fly alike.
double partingS(const Timetable& one, const Timetable& other) {
    double time_s = 0;
    for (int i = 0; i < std::min(countOf(one), countOf(other)); ++i) {
        if (one[i].place != other[i].place || one[i].arrive_s != other[i].arrive_s) break;
        time_s = std::min(one[i].leave_s, other[i].leave_s);
        // A shorter stay and a slower leg may end at the same time.
        if (one[i].leave_s != other[i].leave_s) break;
    }
    return time_s;
}

}  // namespace

TourEditor::TourEditor(const Workshop& workshop, FleetTours fleet, Random random)
    : workshop_(workshop),
      rules_(workshop.rules),
      random_(random),
      pilot_(workshop.roadmap),
      enforces_battery_(enforcesBattery(rules_.scenario)),
      fleet_(std::move(fleet)),
      kept_(fleet_),
      flights_(rules_.uavCount()),
      paths_(flyAll()),
      kept_paths_(paths_),
      breaches_(workshop, paths_, [this](int uav) -> const Timetable& { return flights_[uav].timetable; }),
      missed_mbit_(rules_.ugvCount()) {
    for (int m = 0; m < rules_.uavCount(); ++m) addUpEnergy(m, 0);
    kept_flights_ = flights_;
    for (int n = 0; n < rules_.ugvCount(); ++n) {
        const DataSource& source = workshop_.sources[n];
        weighted_mbit_ += source.weight() * source.madeMbit();
        const double most_mbit = workshop.perchMbps(n, rules_.slotCount() / 2) * workshop.missionS();
        // What a stream has lost cannot be made up by staying longer, so each lost slot counts as a whole
        // mission.
        const double stream_mbit = source.madeBy(1) - source.madeBy(0);
        time_of_mbit_.push_back(
            1 / (source.streams() ? stream_mbit : std::max({most_mbit, source.madeMbit(), kNoMbit})));
    }
    dispatchers_.emplace_back(rules_, workshop);
    for (const Table<int>& drive : workshop.late_drives) dispatchers_.emplace_back(rules_, workshop, &drive);
    for (Dispatcher& dispatcher : dispatchers_) dispatcher.setTrust(workshop.trust);
    if (workshop.isForRate() && !fleet_.quota_share)
        kept_.quota_share = fleet_.quota_share = dispatchers_.front().bestQuotaShare(paths_, fleet_);
    setAim({});
}

Paths TourEditor::flyAll() {
    const Onset* onset = workshop_.roadmap.legs().onset();
    Paths paths = onset != nullptr ? onset->paths : Paths(rules_.uavCount(), rules_.slotCount());
    for (int m = 0; m < paths.rows(); ++m) {
        if (onset != nullptr) flights_[m].spent_before_battery_wh = onset->uavs[m].spent_before_battery_wh;
        pilot_.schedule(m, fleet_.tours[m], flights_[m].timetable);
        workshop_.roadmap.legs().fly(m, flights_[m].timetable, 0, paths.row(m));
    }
    return paths;
}

void TourEditor::setAim(const Aim& aim) {
    if (aim.blur_db != aim_.blur_db) {
        for (Dispatcher& dispatcher : dispatchers_) dispatcher.setBlur(aim.blur_db);
    }
    aim_ = aim;
    dispatch(0);
    keep(costOfDispatch());
}

void TourEditor::dispatch(int first_slot) {
    for (Dispatcher& dispatcher : dispatchers_) dispatcher.dispatch(paths_, fleet_, first_slot);
}

bool TourEditor::isFlyable() const {
    return breaches_.count() == 0 && std::ranges::all_of(kept_flights_, [&](const Flight& flight) {
               return batteryExcessShare(flight) == 0;
           });
}

double TourEditor::promisedBpsHz() const {
    const double mbit = even_share_ * weighted_mbit_ / workshop_.ugvsWithData();
    return mbit / slotMbitPerBpsHz(rules_.scenario) / rules_.slotCount();
}

Plan TourEditor::plan() {
    dispatch(0);
    Plan plan{.paths = paths_, .schedule = dispatchers_.front().schedule(), .power_w = rules_.powersAt(1)};
    if (rules_.hasChoiceOfChannels()) plan.channels = fleet_.channels;
    const Legs& legs = workshop_.roadmap.legs();
    if (legs.autopilot() == nullptr) return plan;
    for (const Flight& flight : flights_) plan.missions.push_back(legs.stopsOf(flight.timetable));
    return plan;
}

Tour& TourEditor::editTour(int uav, int yielding) {
    if (std::ranges::count(edited_uavs_, uav) == 0) edited_uavs_.push_back(uav);
    flights_[uav].yielding = yielding;
    return fleet_.tours[uav];
}

FleetTours& TourEditor::editLinks() {
    are_links_edited_ = true;
    return fleet_;
}

std::optional<int> TourEditor::refly(int uav) {
    Flight& flight = flights_[uav];
    const Legs& legs = workshop_.roadmap.legs();
    if (!pilot_.scheduleInTime(uav, fleet_.tours[uav], flight.yielding, flight.timetable))
        return std::nullopt;
    if (legs.autopilot() != nullptr && countOf(flight.timetable) - 1 > stops::allowedLegs(rules_.scenario))
        return std::nullopt;
    const int first_slot = workshop_.slotAt(partingS(flight.timetable, timetable(uav)));
    legs.fly(uav, flight.timetable, first_slot, paths_.row(uav));
    addUpEnergy(uav, first_slot);
    return first_slot;
}

void TourEditor::addUpEnergy(int uav, int first_slot) {
    if (!enforces_battery_ && rules_.scenario.objective != ObjectiveKind::Energy) return;
    const std::span<const Vec3> path = paths_.row(uav);
    Flight& flight = flights_[uav];
    flight.energy_wh.resize(path.size());
    flight.outside_path_wh =
        takeOffAndLandingWh(rules_.scenario, uav, path.front(), path.back(), workshop_.transits_m[uav]) +
        rules_.extraWh(uav);
    // Most legs are like the one before, and so need its energy.
    constexpr double kSameLegM2 = 1e-18;
    Vec3 known_leg{kInfinity, 0, 0};
    double leg_wh = 0;
    const double slot_s = rules_.scenario.slot_s;
    for (int t = std::max(first_slot, 1); t < countOf(path); ++t) {
        const Vec3 leg = path[t] - path[t - 1];
        if (dot(leg - known_leg, leg - known_leg) > kSameLegM2) {
            known_leg = leg;
            leg_wh = workshop_.propulsion.energyWh(leg * (1 / slot_s), slot_s);
        }
        flight.energy_wh[t] =
            flight.energy_wh[t - 1] + (isParked(rules_.scenario, uav, path, t - 1) ? 0 : leg_wh);
    }
}

double TourEditor::batteryExcessShare(const Flight& flight) const {
    if (!enforces_battery_) return 0;
    // An autopilot's flight is only sketched here, so it keeps a little in hand.
    const double spare_share = workshop_.roadmap.legs().autopilot() != nullptr ? 0.002 : 0;
    const auto excessShare = [&](double used_wh) {
        return std::max(used_wh / usableBatteryWh(rules_.scenario.flight) - 1 + spare_share, 0.0);
    };
    if (!flight.timetable.back().is_on_ground)
        return excessShare(flight.energy_wh.back() + flight.outside_path_wh);
    double excess_share = 0;
    double swapped_wh = flight.spent_before_battery_wh;
    for (const Halt& halt : std::span(flight.timetable).subspan(1)) {
        if (!halt.is_on_ground) continue;
        const double landed_wh = flight.energy_wh[workshop_.slotAt(halt.arrive_s + rules_.scenario.slot_s)];
        excess_share += excessShare(landed_wh - swapped_wh);
        swapped_wh = landed_wh;
    }
    return excess_share;
}

/// As effortOf(), but it rounds times only half-way to slots, so that each step towards an earlier finish
/// pays.
double TourEditor::effortShare(const Dispatcher& dispatcher, double wait_share) const {
    const Scenario& scenario = rules_.scenario;
    double last_s = 0;
    double mean_s = 0;
    double energy_wh = 0;
    for (int m = 0; m < rules_.uavCount(); ++m) {
        const Flight& flight = flights_[m];
        const double arrival_s = flight.timetable.back().arrive_s;
        const double rounded_s = std::ceil(arrival_s / scenario.slot_s - kRuleTolerance) * scenario.slot_s;
        const double done_s =
            std::max((arrival_s + rounded_s) / 2, (dispatcher.lastSlotOf(m) + 1) * scenario.slot_s);
        last_s = std::max(last_s, done_s);
        mean_s += done_s / rules_.uavCount();
        if (scenario.objective == ObjectiveKind::Energy)
            energy_wh +=
                pointAtIndex<double>(flight.energy_wh, done_s / scenario.slot_s) + flight.outside_path_wh;
    }
    if (scenario.objective == ObjectiveKind::Energy)
        return energy_wh / workshop_.propulsion.hoverWh(workshop_.missionS());
    return std::lerp(last_s, mean_s, kWorthOfEarlyUavs) / workshop_.missionS() +
           (scenario.objective == ObjectiveKind::Data ? wait_share : 0);
}

double TourEditor::costOfData(const Dispatcher& dispatcher) const {
    double missed_share = 0;
    double wait_share = 0;
    double cost_of_misses = 0;
    for (int n = 0; n < rules_.ugvCount(); ++n) {
        const DataSource& source = workshop_.sources[n];
        const Backlog& backlog = dispatcher.backlogs()[n];
        wait_share += source.weight() * source.waitedMbitSlots(backlog);
        const double missed_mbit = source.missedMbit(backlog);
        if (missed_mbit <= kNoMbit) continue;
        missed_share += source.weight() * missed_mbit;
        // The second term makes it dearer to leave out a whole UGV than to fly to it, however far.
        cost_of_misses += aim_.price_of_miss.value_or(0) * missed_mbit * time_of_mbit_[n] +
                          square(missed_mbit / source.madeMbit());
    }
    wait_share /= weighted_mbit_ * rules_.slotCount();

    if (aim_.price_of_miss) return effortShare(dispatcher, wait_share) + cost_of_misses;
    if (rules_.scenario.objective == ObjectiveKind::Delay) return wait_share;
    return missed_share / weighted_mbit_ + kWorthOfEarlyData * wait_share;
}

double TourEditor::costOfDispatch() const {
    double cost = 0;
    for (const Dispatcher& dispatcher : dispatchers_)
        cost += (workshop_.isForRate() ? 1 - dispatcher.evenShare(aim_.price_of_unevenness)
                                       : costOfData(dispatcher)) /
                countOf(dispatchers_);
    const double cost_of_halt = workshop_.roadmap.legs().autopilot() == nullptr
                                    ? aim_.unit * kPriceOfHalt
                                    : std::max(aim_.unit * kPriceOfAutopilotHalt, kLeastCostOfAutopilotHalt);
    for (const Flight& flight : flights_)
        cost += cost_of_halt * countOf(flight.timetable) +
                aim_.unit * aim_.price_of_breach * kBreachesOfBattery * batteryExcessShare(flight);
    return cost;
}

void TourEditor::keep(double cost) {
    cost_ = cost;
    if (workshop_.isForRate()) even_share_ = dispatchers_.front().evenShare(aim_.price_of_unevenness);
    for (Dispatcher& dispatcher : dispatchers_) dispatcher.commit();
    short_ugvs_.clear();
    for (int n = 0; n < rules_.ugvCount(); ++n) {
        missed_mbit_[n] = 0;
        for (const Dispatcher& dispatcher : dispatchers_)
            missed_mbit_[n] +=
                workshop_.sources[n].missedMbit(dispatcher.backlogs()[n]) / countOf(dispatchers_);
        if (missed_mbit_[n] > kNoMbit) short_ugvs_.push_back(n);
    }
}

void TourEditor::judge(bool is_allowed) {
    bool is_kept = is_allowed;
    int first_slot = are_links_edited_ ? 0 : rules_.slotCount();
    for (const int m : edited_uavs_) {
        const std::optional<int> changed_slot = is_kept ? refly(m) : std::nullopt;
        is_kept = changed_slot.has_value();
        first_slot = std::min(first_slot, changed_slot.value_or(0));
    }
    if (is_kept) {
        dispatch(first_slot);
        const double new_cost = costOfDispatch();
        const double most_cost = cost() - aim_.unit * aim_.temperature * std::log(1 - random_.uniform());
        // The rules take longest to check, so that is done only for a move that could be kept.
        is_kept =
            new_cost <= most_cost && new_cost + aim_.unit * aim_.price_of_breach *
                                                    breaches_.propose(edited_uavs_, paths_, kept_paths_) <=
                                         most_cost;
        if (is_kept) {
            breaches_.commit();
            keep(new_cost);
        }
    }

    const auto settle = [&](auto& trial, auto& kept) { (is_kept ? kept : trial) = is_kept ? trial : kept; };
    for (const int m : edited_uavs_) {
        settle(fleet_.tours[m], kept_.tours[m]);
        settle(flights_[m], kept_flights_[m]);
        std::ranges::copy((is_kept ? paths_ : kept_paths_).row(m),
                          (is_kept ? kept_paths_ : paths_).row(m).begin());
    }
    if (are_links_edited_) {
        settle(fleet_.priorities, kept_.priorities);
        settle(fleet_.channels, kept_.channels);
        settle(fleet_.quota_share, kept_.quota_share);
    }
    edited_uavs_.clear();
    are_links_edited_ = false;
}

}  // namespace radiowing::tour
