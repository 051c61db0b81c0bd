#pragma once

#include "core/base/random.h"
#include "core/solve/tour/breaches.h"
#include "core/solve/tour/dispatcher.h"
#include "core/solve/tour/pilot.h"

namespace radiowing::tour {

/// Makes one annealing move at a time on a fleet's tours. It flies them, dispatches the links, and keeps or
/// undoes the move by the Metropolis rule.
///
/// Costs are shares: of all the data while some is missed, and of the mission's time once none is. For the
/// min rate, the cost is what Dispatcher::evenShare() lacks of 1.
class TourEditor {
public:
    struct Aim {
        /// What one decision, such as a visit, is typically worth. The next two are multiples of it.
        double unit = 1;
        double temperature = 0;
        double price_of_breach = 1;
        /// See Dispatcher::setBlur().
        double blur_db = 0;
        /// If set, all data can arrive, and the cost is the objective's effort. Missed data then costs this
        /// many times the time that it would take to fetch.
        std::optional<double> price_of_miss{};
        /// See Dispatcher::evenShare().
        double price_of_unevenness = 1;
    };

    /// Every tour must have a timetable that ends in time.
    TourEditor(const Workshop& workshop, FleetTours fleet, Random random);
    TourEditor(const TourEditor&) = delete;
    TourEditor& operator=(const TourEditor&) = delete;

    void setAim(const Aim& aim);

    const Workshop& workshop() const { return workshop_; }
    Random& random() { return random_; }
    Pilot& pilot() { return pilot_; }

    // These describe the tours that were last kept.

    const FleetTours& fleet() const { return kept_; }
    const Paths& paths() const { return kept_paths_; }
    const Timetable& timetable(int uav) const { return kept_flights_[uav].timetable; }
    double missedMbit(int ugv) const { return missed_mbit_[ugv]; }
    /// The UGVs that miss data.
    std::span<const int> shortUgvs() const { return short_ugvs_; }
    bool isComplete() const { return short_ugvs_.empty(); }
    /// Whether they keep every rule.
    bool isFlyable() const;
    double cost() const { return cost_ + aim_.unit * aim_.price_of_breach * breaches_.count(); }
    /// For the min rate: roughly what it will be.
    double promisedBpsHz() const;
    /// Without the price of the legs that break a rule.
    double plainCost() const { return cost_; }
    /// With the links that the dispatcher chooses, and for an autopilot with stops that have no speeds yet.
    Plan plan();

    // A move changes what these return, and then calls judge().

    /// If the tour then takes too long, the visit `yielding` is the first to give up time.
    Tour& editTour(int uav, int yielding);
    FleetTours& editLinks();
    void judge(bool is_allowed);

private:
    struct Flight {
        Timetable timetable;
        int yielding = 0;
        /// From slot 0 to each slot; empty if energy does not matter.
        std::vector<double> energy_wh;
        /// For a UAV without a pad: its take-off and landing, and State::OfUav::extra_wh.
        double outside_path_wh = 0;
        /// For one with a pad; see Onset.
        double spent_before_battery_wh = 0;
    };

    Paths flyAll();
    /// Flies an edited tour. Returns the first slot that it may have changed, or nothing if it cannot be
    /// flown.
    std::optional<int> refly(int uav);
    void addUpEnergy(int uav, int first_slot);
    double batteryExcessShare(const Flight& flight) const;
    void dispatch(int first_slot);
    /// These three are of the last dispatch.
    double effortShare(const Dispatcher& dispatcher, double wait_share) const;
    double costOfData(const Dispatcher& dispatcher) const;
    double costOfDispatch() const;
    void keep(double cost);

    const Workshop& workshop_;
    const Problem& rules_;
    Random random_;
    Pilot pilot_;
    /// The first is for UGVs that keep time, and the others for Workshop::late_drives. Costs are their mean.
    std::vector<Dispatcher> dispatchers_;
    Aim aim_;
    bool enforces_battery_;
    double weighted_mbit_ = 0;
    /// For each UGV: the share of the mission's time that it needs to send 1 Mbit.
    std::vector<double> time_of_mbit_;

    FleetTours fleet_;
    FleetTours kept_;
    std::vector<Flight> flights_;
    std::vector<Flight> kept_flights_;
    Paths paths_;
    Paths kept_paths_;
    Breaches breaches_;
    double cost_ = 0;
    double even_share_ = 0;
    std::vector<double> missed_mbit_;
    std::vector<int> short_ugvs_;

    std::vector<int> edited_uavs_;
    bool are_links_edited_ = false;
};

}  // namespace radiowing::tour
