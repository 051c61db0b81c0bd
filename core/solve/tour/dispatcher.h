#pragma once

#include "core/solve/tour/tour.h"
#include "core/solve/tour/workshop.h"

namespace radiowing::tour {

/// Chooses the links along given paths, slot by slot: each UAV serves the UGV whose link carries the most
/// worth just then. The UGVs' priorities act as the prices of the dual problem, so a search over them makes
/// up for the rule's short sight.
class Dispatcher {
public:
    /// `problem` may have other channels than the workshop's. `late_drive` is null for UGVs that keep time,
    /// and otherwise one of Workshop::late_drives.
    Dispatcher(const Problem& problem, const Workshop& workshop, const Table<int>* late_drive = nullptr);

    /// Blurs the steps of a rate table over this width, so that a search finds a slope to follow.
    void setBlur(double blur_db);
    /// For each UGV: the share of its links' rates to count on.
    void setTrust(std::span<const double> shares) { trust_.assign(shares.begin(), shares.end()); }
    /// What a link carries in a slot, with the air to itself.
    double roomMbit(float snr) const;

    /// Chooses the links anew from about `first_slot` on. The earlier ones are those of the last commit().
    void dispatch(const Paths& paths, const FleetTours& fleet, int first_slot);
    void commit();
    /// For the min rate: the quota that does best along these paths.
    double bestQuotaShare(const Paths& paths, FleetTours fleet);

    // These describe the last dispatch().

    std::span<const Backlog> backlogs() const { return now_.backlogs; }
    /// For the min rate: roughly the share of its data that each UGV sends, once the links are evened out. It
    /// is the mean share, less the sum of the squares of what the UGVs lack of the quota, at this price.
    double evenShare(double price_of_unevenness) const;
    /// The last slot in which a UAV received data, or -1.
    int lastSlotOf(int uav) const { return now_.last_slots[uav]; }
    /// It is complete only after a dispatch from slot 0.
    const Schedule& schedule() const { return schedule_; }

private:
    /// All that later slots depend on, but for handovers.
    struct Checkpoint {
        std::vector<Backlog> backlogs;
        std::vector<int> last_slots;
        /// The UGVs that have data left, or will make some.
        int unfinished = 0;
    };
    /// A link that a UAV could make.
    struct Offer {
        int uav;
        int ugv;
        float snr;
        double room_mbit;
        double worth;
    };

    /// As the problem's first slot begins.
    Checkpoint firstCheckpoint() const;
    float snrAt(int uav, int ugv, int slot) const {
        return atlas_.snr(ugv, late_drive_ == nullptr ? slot : (*late_drive_)(ugv, slot), nodes_[uav],
                          (*paths_)(uav, slot));
    }
    void gatherOffers(int uav, int slot);
    /// The data that a link of this room takes from its UGV.
    double countedMbit(int ugv, double room_mbit) const { return room_mbit * trust_[ugv] * per_quota_; }
    double worthOf(int ugv, int slot, double room_mbit) const;
    double keptShare(int uav, int ugv, int slot) const;
    /// Adds a link, unless the links of its channel then carry less worth.
    void tryLink(const Offer& offer, int slot);
    void dispatchSlot(int slot);

    const Problem& problem_;
    const Atlas& atlas_;
    const Table<int>* late_drive_;
    std::span<const DataSource> sources_;
    double mbit_per_bps_hz_;
    double least_room_mbit_;
    /// The worth of data whose deadline lies beyond the plan.
    double worth_of_undue_;
    LinkModel link_model_;
    /// By the leading bits of an SNR as a float, which rise like its logarithm.
    std::vector<float> room_mbit_;
    std::vector<double> trust_;

    const Paths* paths_ = nullptr;
    const FleetTours* fleet_ = nullptr;
    /// Under a quota, links count for this much more, so that the data is gone when the quota is met.
    double per_quota_ = 1;
    /// The checkpoints lie this many slots apart, from the problem's first slot on.
    int checkpoint_slots_;
    int first_checkpoint_ = 0;
    Checkpoint now_;
    std::vector<Checkpoint> checkpoints_;
    std::vector<Checkpoint> kept_checkpoints_;
    Schedule schedule_;
    Schedule kept_schedule_;

    // The slot at hand.
    std::vector<int> nodes_;
    std::vector<Offer> offers_;
    std::vector<Offer> links_;
    std::vector<Offer> trial_links_;
};

}  // namespace radiowing::tour
