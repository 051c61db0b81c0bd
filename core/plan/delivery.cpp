#include "core/plan/delivery.h"

#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// The slot in which a UAV reaches its last place.
int arrivalSlot(std::span<const Vec3> path) {
    int slot = countOf(path) - 1;
    while (slot > 0 && distance(path[slot - 1], path[slot]) < kHoverM) --slot;
    return slot;
}

void addUpUgvs(const Problem& problem, Delivery& delivery) {
    double made_mbit = 0;
    double missed_mbit = 0;
    double weighted_made = 0;
    double weighted_missed = 0;
    double weighted_wait = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const DataSource& source = problem.data_sources[n];
        if (source.madeMbit() == 0) continue;
        UgvDelivery& ugv = delivery.ugvs[n];
        ugv.missed_mbit = source.missedMbit(ugv.backlog);
        ugv.delivered_share = 1 - ugv.missed_mbit / source.madeMbit();
        ugv.mean_wait_s = problem.scenario.slot_s * source.waitedMbitSlots(ugv.backlog) / source.madeMbit();
        made_mbit += source.madeMbit();
        missed_mbit += ugv.missed_mbit;
        weighted_made += source.weight() * source.madeMbit();
        weighted_missed += source.weight() * ugv.missed_mbit;
        weighted_wait += source.weight() * source.madeMbit() * ugv.mean_wait_s;
    }
    constexpr double kNoShare = 1e-6;
    delivery.is_complete = missed_mbit <= kNoShare * made_mbit;
    delivery.delivered_share = 1 - weighted_missed / weighted_made;
    delivery.mean_wait_s = weighted_wait / weighted_made;
}

void addUpUavs(const Problem& problem, const State& state, const Paths& paths, Delivery& delivery) {
    // A resumed flight has a record of its past, in which a UAV may have finished already.
    const int first = problem.resumed ? 0 : state.slot;
    const double slot_s = problem.scenario.slot_s;
    int end_slot = 0;
    for (const UgvDelivery& ugv : delivery.ugvs) end_slot = std::max(end_slot, ugv.backlog.last_slot + 1);
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::span<const Vec3> path = paths.row(m).subspan(first);
        int legs = arrivalSlot(path);
        if (legs > 0) end_slot = std::max(end_slot, first + legs);
        for (int t = legs; t < countOf(path); ++t) {
            if (delivery.sent_mbit(m, first + t) > kNoMbit) legs = std::min(t + 1, countOf(path) - 1);
        }
        delivery.energy_wh += (first > 0 ? state.uavs[m].energy_wh : 0) +
                              flightEnergyWh(problem.scenario, m, path.first(legs + 1)) +
                              takeOffAndLandingWh(problem.scenario, m, paths.row(m).front(), path.back());
    }
    delivery.end_s = end_slot * slot_s;
}

}  // namespace

Delivery deliveryOf(const Problem& problem, const State& state, const Plan& plan,
                    const Table<double>& link_rate_bps_hz) {
    Delivery delivery;
    delivery.sent_mbit =
        problem.resumed ? problem.resumed->sent_mbit : Table<double>(problem.uavCount(), problem.slotCount());
    for (const State::OfUgv& ugv : state.ugvs) delivery.ugvs.push_back({.backlog = ugv.backlog});
    const double mbit_per_bps_hz = slotMbitPerBpsHz(problem.scenario);
    for (int t = state.slot; t < problem.slotCount(); ++t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            // A rate is 0 in the slots that were not simulated.
            if (!(link_rate_bps_hz(m, t) > 0)) continue;
            const int n = plan.schedule(m, t);
            delivery.sent_mbit(m, t) = problem.data_sources[n].send(delivery.ugvs[n].backlog, t,
                                                                    mbit_per_bps_hz * link_rate_bps_hz(m, t));
        }
    }
    addUpUgvs(problem, delivery);
    addUpUavs(problem, state, plan.paths, delivery);
    return delivery;
}

DataFlow dataFlowOf(const Problem& problem, const Schedule& schedule, const Delivery& delivery) {
    const Table<double> zeros(problem.ugvCount(), problem.slotCount());
    Table<double> sent_mbit = zeros;
    forEachLink(schedule, [&](int m, int n, int t) { sent_mbit(n, t) += delivery.sent_mbit(m, t); });
    DataFlow flow{.waiting_mbit = zeros,
                  .delivered_mbit = zeros,
                  .dropped_mbit = zeros,
                  .longest_wait_s = std::vector<double>(problem.ugvCount())};
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const DataSource& source = problem.data_sources[n];
        Backlog backlog;
        for (int t = 0; t < problem.slotCount(); ++t) {
            // The state may have been told of another backlog than the past links leave.
            if (problem.resumed && t == problem.firstSlot()) backlog = problem.resumed->state.ugvs[n].backlog;
            const int oldest_slot = source.slotMadeIn(source.goneAt(backlog, t));
            if (source.send(backlog, t, sent_mbit(n, t)) > kNoMbit)
                flow.longest_wait_s[n] =
                    std::max(flow.longest_wait_s[n], (t - oldest_slot) * problem.scenario.slot_s);
            flow.waiting_mbit(n, t) = source.waitingAt(backlog, t);
            flow.delivered_mbit(n, t) = backlog.delivered_mbit;
            flow.dropped_mbit(n, t) = backlog.gone_mbit - backlog.delivered_mbit;
        }
    }
    return flow;
}

}  // namespace radiowing
