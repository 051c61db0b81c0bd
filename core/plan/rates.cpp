#include "core/plan/rates.h"

#include "core/plan/heard_losses.h"

namespace radiowing {
namespace {

/// A power that is out of range by no more than the rules' tolerance counts as the end of the range. A
/// feasible plan could otherwise cancel a receiver's noise with a power just below zero.
double sentPowerW(const Problem& problem, const Plan& plan, int ugv, int slot) {
    const double power_w = plan.power_w(ugv, slot);
    const double allowed_w = std::clamp(power_w, 0.0, problem.scenario.radio.max_power_w);
    return std::abs(power_w - allowed_w) <= kRuleTolerance ? allowed_w : power_w;
}

}  // namespace

double linkRateAt(const Problem& problem, const Plan& plan, int uav, int slot, Vec3 position) {
    const TileCell cell = problem.cellHeardAt(position);
    return linkRate(
        problem, uav, [&](int m) { return plan.schedule(m, slot); },
        [&](int n) { return sentPowerW(problem, plan, n, slot) * problem.map.gain(n, slot, cell); });
}

Table<double> linkRates(const Problem& problem, const Plan& plan) {
    Table<double> rates(problem.uavCount(), problem.slotCount());
    const HeardLosses heard = *HeardLosses::of(problem, plan.paths, sendersAround(problem, plan.schedule, 0));
    forEachLink(plan.schedule, [&](int uav, int, int t) {
        rates(uav, t) = linkRate(
            problem, uav, [&](int m) { return plan.schedule(m, t); },
            [&](int n) { return sentPowerW(problem, plan, n, t) * gainFromLoss(heard.lossDb(n, uav, t)); });
    });
    return rates;
}

std::vector<double> ugvRates(const Problem& problem, const Schedule& schedule,
                             const Table<double>& link_rates) {
    std::vector<double> rates(problem.ugvCount());
    forEachLink(schedule, [&](int m, int n, int t) { rates[n] += link_rates(m, t) / problem.slotCount(); });
    return rates;
}

bool isFairer(std::vector<double> rates, std::vector<double> others) {
    constexpr double kTie = 1e-9;
    std::ranges::sort(rates);
    std::ranges::sort(others);
    for (std::size_t i = 0; i < rates.size(); ++i) {
        if (std::abs(rates[i] - others[i]) > kTie) return rates[i] > others[i];
    }
    return false;
}

}  // namespace radiowing
