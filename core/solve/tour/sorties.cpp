#include "core/solve/tour/sorties.h"

#include "core/scenario/energy.h"

namespace radiowing::tour {
namespace {

/// The energy since the last take-off. It takes each leg at its mean velocity.
double lastSortieWh(const Workshop& workshop, const Timetable& timetable) {
    double energy_wh = 0;
    for (int i = countOf(timetable) - 1; i > 0; --i) {
        const Halt& from = timetable[i - 1];
        const double travel_s = timetable[i].arrive_s - from.leave_s;
        energy_wh +=
            workshop.propulsion.energyWh((timetable[i].place - from.place) * (1 / travel_s), travel_s);
        if (from.is_on_ground) break;
        energy_wh += workshop.propulsion.hoverWh(from.leave_s - from.arrive_s);
    }
    return energy_wh;
}

class SortieBuilder {
public:
    SortieBuilder(const Workshop& workshop, Pilot& pilot, int uav, double usable_wh, double first_share)
        : workshop_(workshop),
          pilot_(pilot),
          uav_(uav),
          usable_wh_(usable_wh),
          left_wh_(first_share * usable_wh) {}

    /// With `timed`, the visit keeps that halt's times as far as it can. Otherwise it keeps its stay.
    void add(Visit visit, const Halt* timed) {
        // A shorter stay is not worth the way there.
        constexpr double kShortestStayS = 5;
        for (visit.slow_s = 0;;) {
            const bool is_fresh = tour_.empty() || tour_.back().is_on_pad;
            tour_.push_back({.place = visit.place});
            const std::optional<double> arrive_s = arrivalS();
            if (!arrive_s ||
                *arrive_s > (timed != nullptr ? timed->leave_s + kShortestStayS : workshop_.missionS()))
                return tour_.pop_back();
            if (timed != nullptr) {
                tour_.back().slow_s = is_fresh ? 0 : std::max(timed->arrive_s - *arrive_s, 0.0);
                visit.stay_s = std::max(timed->leave_s - arrivalS().value_or(*arrive_s), 0.0);
            }
            const double spare_s =
                (left_wh_ - lastSortieWh(workshop_, timetable_)) / workshop_.propulsion.hoverWh(1);
            if (spare_s >= visit.stay_s) {
                tour_.back().stay_s = visit.stay_s;
                return;
            }
            if (spare_s >= kShortestStayS) {
                tour_.back().stay_s = spare_s;
                visit.stay_s -= spare_s;
            } else {
                tour_.pop_back();
                // Even a whole battery does not get there and back.
                if (is_fresh && left_wh_ == usable_wh_) return;
            }
            if (!tour_.empty() && !tour_.back().is_on_pad)
                tour_.push_back({.place = timetable_.front().place, .is_on_pad = true});
            left_wh_ = usable_wh_;
        }
    }

    Tour tour() && { return std::move(tour_); }

private:
    /// At the last visit.
    std::optional<double> arrivalS() {
        if (!pilot_.schedule(uav_, tour_, timetable_)) return std::nullopt;
        return std::ranges::find(timetable_, countOf(tour_) - 1, &Halt::visit)->arrive_s;
    }

    const Workshop& workshop_;
    Pilot& pilot_;
    int uav_;
    double usable_wh_;
    /// What the sortie at hand may use.
    double left_wh_;
    Tour tour_;
    Timetable timetable_;
};

}  // namespace

Tour inSorties(const Workshop& workshop, Pilot& pilot, int uav, const Tour& tour, AfterSwap after_swap) {
    // The estimate of the energy is a little low, since a leg is not flown at its mean velocity.
    constexpr double kTrustedShare = 0.97;
    const Scenario& scenario = workshop.rules.scenario;
    const double usable_wh = kTrustedShare * usableBatteryWh(scenario.flight);
    Timetable wanted;
    if (!scenario.uavs[uav].pad || !enforcesBattery(scenario) || !pilot.schedule(uav, tour, wanted) ||
        lastSortieWh(workshop, wanted) <= usable_wh)
        return tour;

    const bool keeps_times = after_swap == AfterSwap::KeepTimes;
    SortieBuilder builder(workshop, pilot, uav, usable_wh,
                          keeps_times ? 1 - 1.0 * uav / workshop.rules.uavCount() : 1);
    for (const Halt& halt : wanted) {
        if (halt.visit >= 0) builder.add(tour[halt.visit], keeps_times ? &halt : nullptr);
    }
    return std::move(builder).tour();
}

}  // namespace radiowing::tour
