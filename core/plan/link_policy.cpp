#include "core/plan/link_policy.h"

namespace radiowing {
namespace {

/// For the min rate, a UGV's weight is its rate so far to the power of minus this (Mo and Walrand's
/// alpha-fairness, 2000). A higher power is fairer, and waits less for a good signal.
constexpr double kFairness = 2;
/// A change of UGV is judged over a slot and this many handovers' time, since it pays only in the long run.
constexpr double kHandoversAhead = 4;

}  // namespace

LinksByNeed::LinksByNeed(const Problem& problem, const State& state)
    : problem_(problem),
      is_for_data_(problem.scenario.objective != ObjectiveKind::MinRate && !problem.data_sources.empty()),
      handover_slots_(problem.scenario.radio.handover_s / problem.scenario.slot_s),
      ugvs_(state.ugvs),
      last_links_(problem.uavCount(), {kIdle, 0}),
      weights_(problem.ugvCount()),
      loss_db_(1, problem.ugvCount()),
      received_w_(problem.uavCount(), problem.ugvCount()) {
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::vector<int>& recent = state.uavs[m].recent_ugvs;
        const auto last = std::ranges::find_if(recent, [](int ugv) { return ugv != kIdle; });
        if (last != recent.end())
            last_links_[m] = {*last, state.slot - 1 - static_cast<int>(last - recent.begin())};
    }
}

void LinksByNeed::weighNeeds(int slot) {
    senders_.clear();
    const Scenario& scenario = problem_.scenario;
    for (int n = 0; n < problem_.ugvCount(); ++n) {
        if (is_for_data_ && problem_.data_sources[n].waitingAt(ugvs_[n].backlog, slot) <= kNoMbit) continue;
        senders_.push_back(n);
        if (is_for_data_) continue;
        // One slot at 1 bps/Hz is added, so that a UGV that has had nothing has a finite weight.
        weights_[n] = std::pow(ugvs_[n].rate_bps_hz * problem_.slotCount() + 1, -kFairness);
        // No weight is above 1 otherwise, so one that must not wait any longer comes first.
        if ((ugvs_[n].slots_since_link + 1) * scenario.slot_s > scenario.radio.max_wait_s.value_or(kInfinity))
            weights_[n] = ugvs_[n].slots_since_link + 1;
    }
}

double LinksByNeed::worthOf(int uav, int ugv, int slot, double rate_bps_hz) const {
    const auto [last_ugv, last_slot] = last_links_[uav];
    const double lost_slots =
        last_ugv == kIdle || last_ugv == ugv ? 0 : std::max(handover_slots_ - (slot - 1 - last_slot), 0.0);
    const double room_bps_hz = rate_bps_hz * (1 + kHandoversAhead * handover_slots_ - lost_slots);
    if (!is_for_data_) return weights_[ugv] * room_bps_hz;
    // A radio sends what it has, even if that is not due.
    constexpr double kLeastWorthOfUndue = 1e-3;
    return problem_.data_sources[ugv].worthOfLink(
        ugvs_[ugv].backlog, slot, room_bps_hz * slotMbitPerBpsHz(problem_.scenario),
        std::max(worthOfUndueData(problem_.scenario.objective), kLeastWorthOfUndue));
}

std::optional<double> LinksByNeed::worthOfChannel(const SlotLinks& links, int uav) const {
    double worth = 0;
    for (int m = 0; m < problem_.uavCount(); ++m) {
        if (served_[m] == kIdle || problem_.channelOf(links.plan, m) != problem_.channelOf(links.plan, uav))
            continue;
        const double rate = links.rate(
            m, [&](int other) { return served_[other]; }, [&](int n) { return received_w_(m, n); });
        if (!meetsMinRate(problem_, rate)) return std::nullopt;
        worth += worthOf(m, served_[m], links.slot, rate);
    }
    return worth;
}

void LinksByNeed::choose(const SlotLinks& links, const Listen& listen, Schedule& schedule) {
    const int slot = links.slot;
    weighNeeds(slot);
    offers_.clear();
    for (int m = 0; m < problem_.uavCount(); ++m) {
        if (senders_.empty() || !problem_.mayServe(m, slot)) continue;
        listen(m, slot, senders_, loss_db_);
        for (const int n : senders_) {
            received_w_(m, n) = problem_.maxPowerW(n) * gainFromLoss(loss_db_(0, n));
            const double rate = rateBpsHz(problem_, received_w_(m, n), 0);
            if (rate > 0 && meetsMinRate(problem_, rate))
                offers_.push_back({.uav = m, .ugv = n, .worth = worthOf(m, n, slot, rate)});
        }
    }
    served_.assign(problem_.uavCount(), kIdle);
    // A UAV whose best link would do harm tries its next best, up to this many in all.
    constexpr int kTriesOfUav = 3;
    for (int tries = kTriesOfUav * problem_.uavCount(); tries > 0 && !offers_.empty(); --tries) {
        const auto found = std::ranges::max_element(offers_, {}, &Offer::worth);
        const Offer best = *found;
        const double worth_before = worthOfChannel(links, best.uav).value_or(0);
        served_[best.uav] = best.ugv;
        if (worthOfChannel(links, best.uav) > worth_before) {
            std::erase_if(offers_,
                          [&](const Offer& offer) { return offer.uav == best.uav || offer.ugv == best.ugv; });
        } else {
            served_[best.uav] = kIdle;
            offers_.erase(found);
        }
    }
    for (State::OfUgv& ugv : ugvs_) ++ugv.slots_since_link;
    for (int m = 0; m < problem_.uavCount(); ++m) schedule(m, slot) = served_[m];
}

void LinksByNeed::record(int uav, int ugv, int slot, double rate_bps_hz) {
    last_links_[uav] = {ugv, slot};
    ugvs_[ugv].slots_since_link = 0;
    ugvs_[ugv].rate_bps_hz += rate_bps_hz / problem_.slotCount();
    if (is_for_data_)
        problem_.data_sources[ugv].send(ugvs_[ugv].backlog, slot,
                                        rate_bps_hz * slotMbitPerBpsHz(problem_.scenario));
}

}  // namespace radiowing
