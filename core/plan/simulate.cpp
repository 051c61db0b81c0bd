#include "core/plan/simulate.h"

#include "core/plan/delivery.h"
#include "core/plan/heard_losses.h"
#include "core/plan/link_policy.h"
#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// Whom the UAV serves in a slot. Before the state's slot, the state tells.
int servedIn(int slot, const State& state, const Schedule& schedule, int uav) {
    if (slot >= state.slot) return schedule(uav, slot);
    const std::vector<int>& recent = state.uavs[uav].recent_ugvs;
    const int back = state.slot - 1 - slot;
    return back < countOf(recent) ? recent[back] : kIdle;
}

/// Rates the plan's links of one slot.
class SlotRater {
public:
    SlotRater(const Problem& problem, const State& state, const Conditions& conditions)
        : problem_(problem),
          state_(state),
          conditions_(conditions),
          loss_db_(conditions.moment_count, problem.ugvCount()) {}

    void rate(const SlotLinks& links, int uav, Ledger& ledger) {
        const Plan& plan = links.plan;
        const int t = links.slot;
        const auto served = [&](int m) { return plan.schedule(m, t); };
        const double kept_share = problem_.handover.keptShare(
            t, [&](int slot) { return servedIn(slot, state_, plan.schedule, uav); });
        senders_.assign(1, served(uav));
        forEachOtherSender(problem_, plan, problem_.channelOf(plan, uav), served(uav), served,
                           [&](int other) { senders_.push_back(other); });
        conditions_.hear(uav, t, senders_, loss_db_);
        for (int moment = 0; moment < conditions_.moment_count; ++moment) {
            const double rate = kept_share * links.rate(uav, served, [&](int n) {
                return sentPowerW(problem_, plan, n, t) * gainFromLoss(loss_db_(moment, n));
            });
            if (rate == 0 || (conditions_.weak_links == WeakLinks::Fail && !meetsMinRate(problem_, rate))) {
                ledger.outage_share(uav, t) += 1.0 / conditions_.moment_count;
            } else {
                ledger.link_rate_bps_hz(uav, t) += rate / conditions_.moment_count;
            }
        }
    }

private:
    const Problem& problem_;
    const State& state_;
    const Conditions& conditions_;
    std::vector<int> senders_;
    Table<double> loss_db_;
};

/// They are only a record. What they brought is in the state.
void addPastLinks(const Resumption& resumed, Ledger& ledger) {
    for (int m = 0; m < resumed.link_rate_bps_hz.rows(); ++m)
        std::ranges::copy(resumed.link_rate_bps_hz.row(m).first(resumed.state.slot),
                          ledger.link_rate_bps_hz.row(m).begin());
}

/// Makes the links of the slots from state.slot to just before `end_slot`, and flies the legs that start
/// there.
Ledger simulateUntil(int end_slot, const Problem& problem, const State& state, const Plan& planned,
                     const Conditions& conditions) {
    Ledger ledger{.link_rate_bps_hz = {problem.uavCount(), problem.slotCount()},
                  .outage_share = {problem.uavCount(), problem.slotCount()},
                  .ugv_rate_bps_hz = {},
                  .energy_wh = {}};
    std::optional<LinksByNeed> by_need;
    Plan chosen;
    if (conditions.policy == LinkPolicy::Need) {
        by_need.emplace(problem, state);
        chosen = planned;
        chosen.power_w = problem.powersAt(1);
    }
    const Plan& plan = by_need ? chosen : planned;
    SlotRater rater(problem, state, conditions);
    for (int t = state.slot; t < end_slot; ++t) {
        const SlotLinks links{.problem = problem,
                              .plan = plan,
                              .slot = t,
                              .fades = conditions.fades,
                              .ugv_error_db = conditions.ugv_error_db ? &conditions.ugv_error_db : nullptr};
        if (by_need) by_need->choose(links, conditions.hear, chosen.schedule);
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (plan.schedule(m, t) == kIdle || state.uavs[m].is_withdrawn) continue;
            rater.rate(links, m, ledger);
            if (by_need) by_need->record(m, plan.schedule(m, t), t, ledger.link_rate_bps_hz(m, t));
        }
    }
    ledger.ugv_rate_bps_hz = ugvRates(problem, plan.schedule, ledger.link_rate_bps_hz);
    for (int n = 0; n < problem.ugvCount(); ++n) ledger.ugv_rate_bps_hz[n] += state.ugvs[n].rate_bps_hz;

    const int waypoints = std::min(end_slot + 1, problem.slotCount()) - state.slot;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::span<const Vec3> flown = conditions.paths.row(m).subspan(state.slot, waypoints);
        ledger.energy_wh.push_back(state.uavs[m].energy_wh + flightEnergyWh(problem.scenario, m, flown));
    }
    if (!problem.data_sources.empty())
        ledger.delivery = deliveryOf(problem, state, plan, ledger.link_rate_bps_hz);
    if (problem.resumed) addPastLinks(*problem.resumed, ledger);
    if (by_need) ledger.chosen_links = std::move(chosen.schedule);
    return ledger;
}

}  // namespace

Conditions withLosses(const Paths& paths, const Table<float>& loss_db, WeakLinks weak_links) {
    const auto hear = [&loss_db, uav_count = paths.rows()](int uav, int slot, std::span<const int> senders,
                                                           Table<double>& heard_db) {
        for (const int n : senders) heard_db(0, n) = loss_db(n * uav_count + uav, slot);
    };
    return {.paths = paths, .weak_links = weak_links, .moment_count = 1, .hear = hear};
}

Ledger simulate(const Problem& problem, const State& state, const Plan& plan, const Conditions& conditions) {
    return simulateUntil(problem.slotCount(), problem, state, plan, conditions);
}

State stateAt(int slot, const Problem& problem, const State& state, const Plan& plan,
              const Conditions& conditions) {
    if (slot == state.slot) return state;
    const Ledger ledger = simulateUntil(slot, problem, state, plan, conditions);
    const Schedule& schedule = ledger.chosen_links ? *ledger.chosen_links : plan.schedule;
    State reached = state;
    reached.slot = slot;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const Vec3 position = conditions.paths(m, slot);
        reached.uavs[m] = {
            .position = position,
            .velocity_mps = (position - conditions.paths(m, slot - 1)) * (1 / problem.scenario.slot_s),
            .energy_wh = ledger.energy_wh[m],
            .extra_wh = state.uavs[m].extra_wh,
            .is_withdrawn = state.uavs[m].is_withdrawn};
        for (int t = slot - 1; t >= std::max(slot - problem.handover.reachSlots(), 0); --t)
            reached.uavs[m].recent_ugvs.push_back(servedIn(t, state, schedule, m));
    }
    for (int n = 0; n < problem.ugvCount(); ++n) {
        State::OfUgv& ugv = reached.ugvs[n];
        ugv.rate_bps_hz = ledger.ugv_rate_bps_hz[n];
        if (ledger.delivery) ugv.backlog = ledger.delivery->ugvs[n].backlog;
        for (int t = state.slot; t < slot; ++t)
            ugv.slots_since_link = uavServing(schedule, n, t) == kIdle ? ugv.slots_since_link + 1 : 0;
    }
    return reached;
}

Ledger simulateAsPlanned(const Problem& problem, const State& state, const Plan& plan, Fades fades) {
    const HeardLosses heard = *HeardLosses::of(problem, plan.paths, sendersAround(problem, plan.schedule, 0));
    Conditions conditions = withLosses(plan.paths, heard.table(), WeakLinks::Count);
    conditions.fades = fades;
    return simulate(problem, state, plan, conditions);
}

Ledger ledgerOf(const Problem& problem, const Plan& plan, Fades fades) {
    return simulateAsPlanned(problem, startOf(problem), plan, fades);
}

Ledger ledgerOf(const Problem& problem, const Plan& plan, const Table<float>& loss_db, Fades fades) {
    Conditions conditions = withLosses(plan.paths, loss_db, WeakLinks::Count);
    conditions.fades = fades;
    return simulate(problem, startOf(problem), plan, conditions);
}

}  // namespace radiowing
