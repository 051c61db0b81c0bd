#include "core/solve/schedule/schedulers.h"

namespace radiowing {
namespace {

Schedule takeTurns(const LinkBudget& budget, int links_per_slot) {
    const Problem& problem = budget.problem();
    Schedule schedule(problem.uavCount(), problem.slotCount(), kIdle);
    for (int t = 0; t < problem.slotCount(); ++t) {
        std::vector<int> waiting(links_per_slot);
        for (int i = 0; i < links_per_slot; ++i) waiting[i] = (t * links_per_slot + i) % problem.ugvCount();
        while (!waiting.empty()) {
            int best_uav = kIdle;
            int best_ugv = kIdle;
            for (int m = 0; m < problem.uavCount(); ++m) {
                for (const int n : waiting) {
                    if (schedule(m, t) != kIdle) break;
                    if (best_uav != kIdle &&
                        budget.receivedW(m, n, t) <= budget.receivedW(best_uav, best_ugv, t))
                        continue;
                    best_uav = m;
                    best_ugv = n;
                }
            }
            schedule(best_uav, t) = best_ugv;
            std::erase(waiting, best_ugv);
        }
    }
    budget.dropWeakLinks(schedule);
    return schedule;
}

}  // namespace

Schedule roundRobinSchedule(const LinkBudget& budget) {
    Schedule best = takeTurns(budget, 1);
    for (int links = 2; links <= std::min(budget.problem().uavCount(), budget.problem().ugvCount());
         ++links) {
        Schedule other = takeTurns(budget, links);
        if (isFairer(budget.ugvRates(other), budget.ugvRates(best))) best = std::move(other);
    }
    return best;
}

}  // namespace radiowing
