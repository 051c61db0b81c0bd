#include "core/solve/joint/slot_links.h"

namespace radiowing::joint {

Draft draftOf(const Problem& problem, const Plan& plan) {
    Draft draft{plan.paths, Table<Link>(problem.slotCount(), problem.uavCount())};
    draft.weights.assign(problem.ugvCount(), 1.0 / problem.ugvCount());
    forEachLink(plan.schedule, [&](int m, int n, int t) {
        draft.links(t, m) = {n, static_cast<float>(std::clamp(
                                    plan.power_w(n, t) / problem.scenario.radio.max_power_w, 1e-12, 1.0))};
    });
    return draft;
}

Plan planOf(const Problem& problem, const Draft& draft) {
    Plan plan = problem.idlePlan(draft.paths, 0);
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            const Link& link = draft.links(t, m);
            plan.schedule(m, t) = link.ugv;
            if (link.ugv != kIdle)
                plan.power_w(link.ugv, t) = link.level * problem.scenario.radio.max_power_w;
        }
    }
    return plan;
}

void refresh(const Problem& problem, const FastRates& rates, Draft& draft) {
    for (int t = 0; t < problem.slotCount(); ++t) {
        const std::span<Link> links = draft.links.row(t);
        for (int m = 0; m < problem.uavCount(); ++m) links[m].cell = problem.map.cellAt(draft.paths(m, t));
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (!rates.update(links, m, t)) links[m].ugv = kIdle;
        }
        rates.updateAll(links, t);
    }
}

}  // namespace radiowing::joint
