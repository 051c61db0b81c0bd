#include "core/plan/rates.h"

namespace radiowing {

double linkRateAt(const Problem& problem, const Plan& plan, int uav, int slot, Vec3 position) {
    const TileCell cell = problem.map.cellAt(position);
    return linkRate(
        problem, uav, [&](int m) { return plan.schedule(m, slot); },
        [&](int n) { return plan.power_w(n, slot) * problem.map.gain(n, slot, cell); });
}

Table<double> linkRates(const Problem& problem, const Plan& plan) {
    Table<double> rates(problem.uavCount(), problem.slotCount());
    for (int m = 0; m < rates.rows(); ++m) {
        for (int t = 0; t < rates.columns(); ++t)
            rates(m, t) = linkRateAt(problem, plan, m, t, plan.paths(m, t));
    }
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
