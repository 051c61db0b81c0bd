#pragma once
// Why a UAV is where it is in one slot, and does what it does. Every figure comes from the evaluator's own
// losses, link model and rules.

#include "core/plan/evaluation.h"
#include "core/plan/stake.h"

namespace radiowing {

/// A UGV that sends on a UAV's channel.
struct HeardSender {
    int ugv;
    double power_dbm;
    /// With the gains of both antennas.
    double loss_db;
    /// Under carrier sense: it and the served UGV hear each other, so it takes air time and does not
    /// interfere.
    bool takes_turns = false;

    double receivedDbm() const { return power_dbm - loss_db; }
};

/// A link budget. The rate is that on the air, times the three shares.
struct LinkAccount {
    HeardSender served;
    std::vector<HeardSender> others{};
    double noise_dbm = 0;
    double sinr_db = 0;
    double on_air_bps_hz = 0;
    /// Of the time, among those that take turns; of the frames, under hidden senders; and of the slot, after
    /// a handover.
    double air_share = 1;
    double intact_share = 1;
    double kept_share = 1;
    double rate_bps_hz = 0;
    /// If the UGVs have data: what the link carried, which is less than it could if that ran out.
    std::optional<double> sent_mbit{};
};

/// What would happen if the UAV gave this slot to a UGV, which sent at full power. For the UGV that it does
/// serve, it is the plan as it is.
struct LinkChoice {
    int ugv;
    /// The UAV that the plan has serve it then, or kIdle. If that is another, the next three are 0.
    int served_by;
    double rate_bps_hz = 0;
    Stake stake = Stake::MinRate;
    double gain = 0;
    /// As planned: its rate over the whole mission, and the data that it holds when the slot's link begins.
    double mean_rate_bps_hz = 0;
    std::optional<double> waiting_mbit{};
};

struct NearLimit {
    Margin margin;
    /// Whether it is broken, or so nearly reached that it holds the plan back.
    bool binds;
};

struct Moment {
    int uav;
    int slot;
    Vec3 position;
    /// Nothing if it serves nobody.
    std::optional<LinkAccount> link{};
    /// One for each UGV. There are none where it may not serve: on the ground, withdrawn, or in the past.
    std::vector<LinkChoice> choices{};
    /// The tightest margin of each rule at the waypoint, on the legs on either side, and for the link.
    std::vector<NearLimit> limits{};
};

/// Throws InputError if the plan has no such UAV or slot.
Moment explainMoment(const Problem& problem, const Plan& plan, int uav, int slot);

/// What the objective would gain if the UAV were in another cell for one slot, with the same links and
/// powers.
struct PlaceGains {
    Stake stake = Stake::MinRate;
    /// For each cell of the radio grid, in unitOf(stake); NaN where no UAV can be. All are 0 for an idle UAV.
    std::vector<float> gains{};

    /// Where the link would be fastest.
    struct BestPlace {
        Vec3 position;
        double rate_bps_hz;
        double gain;
        /// The flight rules that the plan would break if this one waypoint went there.
        std::vector<Rule> broken{};
    };
    /// Nothing if no cell is better than where it is.
    std::optional<BestPlace> best{};
};

PlaceGains placeGainsOf(const Problem& problem, const Plan& plan, int uav, int slot);

}  // namespace radiowing
