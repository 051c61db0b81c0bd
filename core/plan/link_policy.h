#pragma once

// Links by need: what radios can do that know no timetable. As a slot begins, each UAV hears the UGVs that
// have something to send, and takes the one whose link is worth most. The UAVs choose in the order of that
// worth, and one stays silent if its link would take more from the others on its channel than it brings. UGVs
// send at their highest power. This is greedy max-weight scheduling (Tassiulas and Ephremides, 1992).
//
// For a job, a link is worth the data that it would carry; see DataSource::worthOfLink(). For the min rate,
// it is worth its rate, and far more for a UGV that has had less than the others.

#include "core/plan/rates.h"

namespace radiowing {

class LinksByNeed {
public:
    /// Sets loss_db(0, ugv), the loss to a UAV as the slot begins, for each of `senders`.
    using Listen =
        std::function<void(int uav, int slot, std::span<const int> senders, Table<double>& loss_db)>;

    LinksByNeed(const Problem& problem, const State& state);

    /// Writes the links of `links.slot` into `schedule`, which must be that of `links.plan`.
    void choose(const SlotLinks& links, const Listen& listen, Schedule& schedule);
    /// Tells it what a link has had. Slots must come in order.
    void record(int uav, int ugv, int slot, double rate_bps_hz);

private:
    struct Offer {
        int uav;
        int ugv;
        double worth;
    };

    void weighNeeds(int slot);
    double worthOf(int uav, int ugv, int slot, double rate_bps_hz) const;
    /// Of all links in `served_` on the channel of this UAV; nothing if any is too weak.
    std::optional<double> worthOfChannel(const SlotLinks& links, int uav) const;

    const Problem& problem_;
    bool is_for_data_;
    double handover_slots_;
    std::vector<State::OfUgv> ugvs_;
    /// For each UAV: the UGV that it last served, and when.
    std::vector<std::pair<int, int>> last_links_;

    // The slot at hand.
    std::vector<int> senders_;
    std::vector<double> weights_;
    Table<double> loss_db_;
    /// [UAV, UGV].
    Table<double> received_w_;
    std::vector<Offer> offers_;
    std::vector<int> served_;
};

}  // namespace radiowing
