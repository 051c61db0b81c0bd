#include "core/solve/schedule/link_budget.h"

namespace radiowing {

Pattern patternOf(const Schedule& schedule, int slot) {
    Pattern pattern(schedule.rows());
    for (int m = 0; m < schedule.rows(); ++m) pattern[m] = schedule(m, slot);
    return pattern;
}

void setPattern(Schedule& schedule, int slot, const Pattern& pattern) {
    for (int m = 0; m < schedule.rows(); ++m) schedule(m, slot) = pattern[m];
}

LinkBudget::LinkBudget(const Problem& problem, const Plan& plan, const HeardLosses& heard)
    : problem_(problem),
      plan_{.paths = hasPads(problem.scenario) ? plan.paths : Paths(),
            .schedule = {},
            .power_w = plan.power_w,
            .channels = plan.channels},
      received_w_(problem.slotCount(), problem.uavCount() * problem.ugvCount()) {
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            for (int n = 0; n < problem.ugvCount(); ++n)
                received_w_(t, m * problem.ugvCount() + n) =
                    plan.power_w(n, t) * gainFromLoss(heard.lossDb(n, m, t));
        }
    }
}

bool LinkBudget::isAllowed(const Pattern& pattern, int slot) const {
    for (int m = 0; m < countOf(pattern); ++m) {
        if (pattern[m] != kIdle && !meetsMinRate(problem_, rate(pattern, m, slot))) return false;
    }
    return true;
}

double LinkBudget::rateIn(const Schedule& schedule, int uav, int slot) const {
    const SlotLinks links{.problem = problem_, .plan = plan_, .slot = slot};
    return problem_.handover.keptShare(schedule, uav, slot) *
           links.rate(
               uav, [&](int m) { return schedule(m, slot); }, [&](int n) { return receivedW(uav, n, slot); });
}

void LinkBudget::dropWeakLinks(Schedule& schedule) const {
    // A link whose loss is not known has no rate, and is the weakest of all.
    const auto weakestIn = [&](int t) {
        int weakest = kIdle;
        double least_bps_hz = kInfinity;
        for (int m = 0; m < schedule.rows(); ++m) {
            const double bps_hz = schedule(m, t) == kIdle ? kInfinity : rateIn(schedule, m, t);
            if (std::isnan(bps_hz)) return m;
            if (bps_hz == 0 && plan_.paths.rows() > 0 && isOnGround(problem_.scenario, m, plan_.paths(m, t)))
                return m;
            if (bps_hz >= least_bps_hz) continue;
            weakest = m;
            least_bps_hz = bps_hz;
        }
        return meetsMinRate(problem_, least_bps_hz) ? kIdle : weakest;
    };
    for (int t = problem_.firstSlot(); t < schedule.columns(); ++t) {
        for (int m = weakestIn(t); m != kIdle; m = weakestIn(t)) schedule(m, t) = kIdle;
    }
}

std::vector<double> LinkBudget::ugvRates(const Schedule& schedule) const {
    Table<double> rates(schedule.rows(), schedule.columns());
    forEachLink(schedule, [&](int m, int, int t) { rates(m, t) = rateIn(schedule, m, t); });
    return radiowing::ugvRates(problem_, schedule, rates);
}

}  // namespace radiowing
