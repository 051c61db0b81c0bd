#include "core/plan/simulate.h"

#include "core/plan/delivery.h"
#include "core/plan/heard_losses.h"
#include "core/plan/rates.h"
#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// Whom the UAV serves in a slot. Before the state's slot, the state tells.
int servedIn(int slot, const State& state, const Plan& plan, int uav) {
    if (slot >= state.slot) return plan.schedule(uav, slot);
    const std::vector<int>& recent = state.uavs[uav].recent_ugvs;
    const int back = state.slot - 1 - slot;
    return back < countOf(recent) ? recent[back] : kIdle;
}

/// Makes the links of the slots from state.slot to just before `end_slot`, and flies the legs that start
/// there.
Ledger simulateUntil(int end_slot, const Problem& problem, const State& state, const Plan& plan,
                     const Conditions& conditions) {
    Ledger ledger{.link_rate_bps_hz = {problem.uavCount(), problem.slotCount()},
                  .outage_share = {problem.uavCount(), problem.slotCount()},
                  .ugv_rate_bps_hz = {},
                  .energy_wh = {}};
    std::vector<int> senders;
    Table<double> loss_db(conditions.moment_count, problem.ugvCount());
    for (int t = state.slot; t < end_slot; ++t) {
        const auto served = [&](int uav) { return plan.schedule(uav, t); };
        const SlotLinks links{.problem = problem,
                              .plan = plan,
                              .slot = t,
                              .fades = conditions.fades,
                              .ugv_error_db = conditions.ugv_error_db ? &conditions.ugv_error_db : nullptr};
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (served(m) == kIdle) continue;
            const double kept_share =
                problem.handover.keptShare(t, [&](int slot) { return servedIn(slot, state, plan, m); });
            senders.assign(1, served(m));
            forEachOtherSender(problem, plan, problem.channelOf(plan, m), served(m), served,
                               [&](int other) { senders.push_back(other); });
            conditions.hear(m, t, senders, loss_db);
            for (int moment = 0; moment < conditions.moment_count; ++moment) {
                const double rate = kept_share * links.rate(m, served, [&](int n) {
                    return sentPowerW(problem, plan, n, t) * gainFromLoss(loss_db(moment, n));
                });
                if (rate == 0 || (conditions.weak_links == WeakLinks::Fail && !meetsMinRate(problem, rate))) {
                    ledger.outage_share(m, t) += 1.0 / conditions.moment_count;
                } else {
                    ledger.link_rate_bps_hz(m, t) += rate / conditions.moment_count;
                }
            }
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
    State reached = state;
    reached.slot = slot;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const Vec3 position = conditions.paths(m, slot);
        reached.uavs[m] = {
            .position = position,
            .velocity_mps = (position - conditions.paths(m, slot - 1)) * (1 / problem.scenario.slot_s),
            .energy_wh = ledger.energy_wh[m]};
        for (int t = slot - 1; t >= std::max(slot - problem.handover.reachSlots(), 0); --t)
            reached.uavs[m].recent_ugvs.push_back(servedIn(t, state, plan, m));
    }
    for (int n = 0; n < problem.ugvCount(); ++n) {
        State::OfUgv& ugv = reached.ugvs[n];
        ugv.rate_bps_hz = ledger.ugv_rate_bps_hz[n];
        if (ledger.delivery) ugv.backlog = ledger.delivery->ugvs[n].backlog;
        for (int t = state.slot; t < slot; ++t)
            ugv.slots_since_link = uavServing(plan.schedule, n, t) == kIdle ? ugv.slots_since_link + 1 : 0;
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
