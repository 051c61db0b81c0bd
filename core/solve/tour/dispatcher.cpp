#include "core/solve/tour/dispatcher.h"

#include <bit>

namespace radiowing::tour {
namespace {

/// A move is priced from the last checkpoint before it. Closer ones save work, and take longer to copy, the
/// more so the more UGVs there are.
constexpr int kLeastSlotsToCheckpoint = 16;
/// Of the UGVs that stand still and can wait, a UAV considers this many: the strongest that have data left.
constexpr int kPatientOffers = 6;
/// A UAV stays with its UGV unless another is worth this much more.
constexpr double kLoyalty = 1.001;

/// The table of rates has steps of at most 0.02 dB, from an SNR of 2^-14 to one of 2^50.
constexpr unsigned kDroppedSnrBits = 15;
constexpr std::uint32_t kFirstSnrKey = std::bit_cast<std::uint32_t>(0x1p-14F) >> kDroppedSnrBits;
constexpr std::uint32_t kLastSnrKey = std::bit_cast<std::uint32_t>(0x1p50F) >> kDroppedSnrBits;

}  // namespace

Dispatcher::Dispatcher(const Problem& problem, const Workshop& workshop, const Table<int>* late_drive)
    : problem_(problem),
      atlas_(workshop.atlas),
      late_drive_(late_drive),
      sources_(workshop.sources),
      mbit_per_bps_hz_(slotMbitPerBpsHz(problem.scenario)),
      least_room_mbit_(std::max(problem.scenario.radio.min_rate_bps_hz * mbit_per_bps_hz_, kNoMbit)),
      worth_of_undue_(worthOfUndueData(problem.scenario.objective)),
      link_model_(problem.scenario.radio, fadeMarginDb(problem.scenario), problem.noise_w),
      trust_(problem.ugvCount(), 1),
      checkpoint_slots_(std::max(kLeastSlotsToCheckpoint, problem.ugvCount() / 2)),
      now_(firstCheckpoint()),
      checkpoints_((problem.slotCount() - 1 - problem.firstSlot()) / checkpoint_slots_ + 1, now_),
      kept_checkpoints_(checkpoints_),
      schedule_(problem.resumed ? problem.resumed->carrying_on.schedule
                                : Schedule(problem.uavCount(), problem.slotCount(), kIdle)),
      kept_schedule_(schedule_),
      nodes_(problem.uavCount()) {
    setBlur(0);
}

Dispatcher::Checkpoint Dispatcher::firstCheckpoint() const {
    Checkpoint first{.backlogs = std::vector<Backlog>(problem_.ugvCount()),
                     .last_slots = std::vector(problem_.uavCount(), -1)};
    for (int n = 0; n < problem_.ugvCount(); ++n) {
        Backlog& backlog = first.backlogs[n];
        if (problem_.resumed && problem_.scenario.objective == ObjectiveKind::MinRate) {
            const double had_mbit =
                problem_.resumed->state.ugvs[n].rate_bps_hz * problem_.slotCount() * mbit_per_bps_hz_;
            sources_[n].send(backlog, 0, had_mbit * per_quota_);
        } else if (problem_.resumed) {
            backlog = problem_.resumed->state.ugvs[n].backlog;
        }
        if (sources_[n].madeMbit() > 0 &&
            (backlog.gone_mbit == 0 || sources_[n].madeMbit() - backlog.gone_mbit > kNoMbit))
            ++first.unfinished;
    }
    return first;
}

void Dispatcher::setBlur(double blur_db) {
    const RadioSettings& radio = problem_.scenario.radio;
    // A fade margin is a blur too, and lies wholly below each step. What exceeds it lies about its middle.
    const double margin_db = fadeMarginDb(problem_.scenario);
    const double width_db = radio.rate_table.empty() ? margin_db : std::max(blur_db, margin_db);
    const RateCurve curve(radio, width_db);
    const double shift = gainFromLoss((margin_db - width_db) / 2);
    room_mbit_.assign(1, 0);
    for (std::uint32_t key = kFirstSnrKey + 1; key <= kLastSnrKey; ++key) {
        const double snr = std::bit_cast<float>(key << kDroppedSnrBits);
        // The factor keeps rounding from promising more than the link carries.
        constexpr double kBelowRounding = 1 - 1e-7;
        room_mbit_.push_back(
            static_cast<float>(curve.bpsHz(snr * shift) * mbit_per_bps_hz_ * kBelowRounding));
    }
}

double Dispatcher::roomMbit(float snr) const {
    const std::uint32_t key = std::bit_cast<std::uint32_t>(snr) >> kDroppedSnrBits;
    return room_mbit_[std::clamp(key, kFirstSnrKey, kLastSnrKey) - kFirstSnrKey];
}

double Dispatcher::worthOf(int ugv, int slot, double room_mbit) const {
    return fleet_->priorities[ugv] *
           sources_[ugv].worthOfLink(now_.backlogs[ugv], slot, room_mbit, worth_of_undue_);
}

double Dispatcher::keptShare(int uav, int ugv, int slot) const {
    return problem_.handover.keptShare(slot, [&](int t) { return t == slot ? ugv : schedule_(uav, t); });
}

void Dispatcher::gatherOffers(int uav, int slot) {
    const int last_ugv = slot > 0 ? schedule_(uav, slot - 1) : kIdle;
    const auto consider = [&](int ugv) {
        if (sources_[ugv].waitingAt(now_.backlogs[ugv], slot) <= kNoMbit) return false;
        const float snr = snrAt(uav, ugv, slot);
        const double room_mbit = roomMbit(snr) * keptShare(uav, ugv, slot);
        if (room_mbit < least_room_mbit_) return true;
        const double worth =
            worthOf(ugv, slot, countedMbit(ugv, room_mbit)) * (ugv == last_ugv ? kLoyalty : 1);
        if (worth > 0)
            offers_.push_back({.uav = uav, .ugv = ugv, .snr = snr, .room_mbit = room_mbit, .worth = worth});
        return true;
    };
    for (const int ugv : atlas_.pressingUgvs()) consider(ugv);
    int considered = 0;
    for (const int ugv : atlas_.ugvsNear(nodes_[uav])) {
        considered += consider(ugv) ? 1 : 0;
        if (considered == kPatientOffers + uav) break;
    }
}

void Dispatcher::tryLink(const Offer& offer, int slot) {
    const auto sharesChannel = [&](const Offer& link) {
        return fleet_->channels[link.uav] == fleet_->channels[offer.uav];
    };
    if (std::ranges::none_of(links_, sharesChannel)) return links_.push_back(offer);

    trial_links_ = links_;
    trial_links_.push_back(offer);
    double gain = offer.worth;
    for (Offer& link : trial_links_) {
        if (!sharesChannel(link)) continue;
        Contention<float> contention{.disturbance = 1};
        for (const Offer& other : trial_links_) {
            if (&other == &link || !sharesChannel(other)) continue;
            link_model_.addSender(contention, snrAt(link.uav, other.ugv, slot), [&] {
                return std::max(problem_.maxPowerW(link.ugv), problem_.maxPowerW(other.ugv)) /
                       problem_.noise_w *
                       gainFromLoss(problem_.ugvLosses().lossDb(link.ugv, other.ugv, slot));
            });
        }
        link.room_mbit = roomMbit(link.snr / contention.disturbance) * contention.intact_share /
                         contention.turns * keptShare(link.uav, link.ugv, slot);
        if (link.room_mbit < least_room_mbit_) return;
        gain -= link.worth;
        link.worth = worthOf(link.ugv, slot, countedMbit(link.ugv, link.room_mbit));
        gain += link.worth;
    }
    if (gain > 0) std::swap(links_, trial_links_);
}

void Dispatcher::dispatchSlot(int slot) {
    offers_.clear();
    links_.clear();
    for (int m = 0; m < problem_.uavCount(); ++m) {
        schedule_(m, slot) = kIdle;
        if (now_.unfinished == 0 || !problem_.mayServe(m, slot) ||
            isOnGround(problem_.scenario, m, (*paths_)(m, slot)))
            continue;
        nodes_[m] = atlas_.nodeAt((*paths_)(m, slot));
        gatherOffers(m, slot);
    }
    // Each UAV has one try, in the order of their best offers.
    while (!offers_.empty()) {
        const Offer best = std::ranges::max(offers_, {}, &Offer::worth);
        tryLink(best, slot);
        if (countOf(links_) == problem_.uavCount()) break;
        const int taken = links_.back().uav == best.uav ? best.ugv : kIdle;
        std::erase_if(offers_,
                      [&](const Offer& offer) { return offer.uav == best.uav || offer.ugv == taken; });
    }
    for (const Offer& link : links_) {
        const DataSource& source = sources_[link.ugv];
        Backlog& backlog = now_.backlogs[link.ugv];
        source.send(backlog, slot, countedMbit(link.ugv, link.room_mbit));
        if (source.madeMbit() - backlog.gone_mbit <= kNoMbit) --now_.unfinished;
        schedule_(link.uav, slot) = link.ugv;
        now_.last_slots[link.uav] = slot;
    }
}

void Dispatcher::dispatch(const Paths& paths, const FleetTours& fleet, int first_slot) {
    paths_ = &paths;
    fleet_ = &fleet;
    per_quota_ = 1 / fleet.quota_share.value_or(1);
    const int origin = problem_.firstSlot();
    first_checkpoint_ =
        (std::clamp(first_slot, origin, problem_.slotCount() - 1) - origin) / checkpoint_slots_;
    // What the UGVs have had counts for more under a lower quota.
    const bool has_own_start = first_checkpoint_ == 0 && problem_.resumed && fleet.quota_share;
    if (has_own_start) kept_checkpoints_.front() = firstCheckpoint();
    now_ = kept_checkpoints_[first_checkpoint_];
    const int first = origin + first_checkpoint_ * checkpoint_slots_;
    for (int t = std::max(first - problem_.handover.reachSlots() - 1, 0); t < first; ++t) {
        for (int m = 0; m < problem_.uavCount(); ++m) schedule_(m, t) = kept_schedule_(m, t);
    }
    for (int t = first; t < problem_.slotCount(); ++t) {
        if ((t - origin) % checkpoint_slots_ == 0) checkpoints_[(t - origin) / checkpoint_slots_] = now_;
        dispatchSlot(t);
    }
}

double Dispatcher::evenShare(double price_of_unevenness) const {
    double lacked = 0;
    double squares = 0;
    int counted = 0;
    for (int n = 0; n < countOf(sources_); ++n) {
        if (sources_[n].madeMbit() == 0) continue;
        const double share = sources_[n].missedMbit(now_.backlogs[n]) / sources_[n].madeMbit();
        lacked += share;
        squares += square(share);
        ++counted;
    }
    return (1 - lacked / counted - price_of_unevenness * squares) / per_quota_;
}

double Dispatcher::bestQuotaShare(const Paths& paths, FleetTours fleet) {
    constexpr double kPriceOfUnevenness = 3;
    constexpr double kLeastQuotaShare = 0.01;
    constexpr int kSteps = 40;
    std::pair<double, double> best{-kInfinity, 1};
    // A lower quota cannot beat a share that is above it.
    for (int step = 0; step <= kSteps && fleet.quota_share.value_or(1) > best.first; ++step) {
        const double quota_share = geometricMix(1, kLeastQuotaShare, 1.0 * step / kSteps);
        fleet.quota_share = quota_share;
        dispatch(paths, fleet, 0);
        best = std::max(best, {evenShare(kPriceOfUnevenness), quota_share});
    }
    return best.second;
}

void Dispatcher::commit() {
    std::swap_ranges(checkpoints_.begin() + first_checkpoint_, checkpoints_.end(),
                     kept_checkpoints_.begin() + first_checkpoint_);
    const int first = problem_.firstSlot() + first_checkpoint_ * checkpoint_slots_;
    for (int m = 0; m < problem_.uavCount(); ++m)
        std::ranges::copy(schedule_.row(m).subspan(first), kept_schedule_.row(m).begin() + first);
}

}  // namespace radiowing::tour
