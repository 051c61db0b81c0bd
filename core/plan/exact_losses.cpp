#include "core/plan/exact_losses.h"

#include "core/geometry/polyline.h"
#include "core/plan/heard_losses.h"
#include "core/radio/tracing/links.h"

namespace radiowing {

double mapLossAtTimeDb(const RadioMap& map, int ugv, double time, TileCell cell) {
    const int before = static_cast<int>(time);
    const double share = time - before;
    const double loss_db = map.lossDb(ugv, before, cell);
    return share == 0 ? loss_db : loss_db * (1 - share) + map.lossDb(ugv, before + 1, cell) * share;
}

std::optional<ExactLosses> ExactLosses::of(const Problem& problem, const Plan& plan,
                                           const std::stop_token& stop) {
    const Scenario& scenario = problem.scenario;
    ExactLosses exact;
    exact.uav_count_ = problem.uavCount();
    exact.loss_db_.fill(Table<float>(problem.ugvCount() * problem.uavCount(), problem.slotCount(),
                                     std::numeric_limits<float>::quiet_NaN()));

    if (problem.uses_exact_positions) {
        const std::optional<HeardLosses> heard =
            HeardLosses::of(problem, plan.paths, everySender(problem), stop);
        if (!heard) return std::nullopt;
        exact.loss_db_[kAtWaypoint] = heard->table();
    }

    std::vector<Link> links;
    std::vector<float*> destinations;
    // An imported map gives the loss at once. Other links are queued, and traced together below.
    const auto request = [&](int n, int m, int t, int moment) {
        const double time = timeOfMoment(problem, t, moment);
        const Vec3 receiver = pointAtIndex(plan.paths.row(m), time);
        float& loss_db = exact.loss_db_[moment](n * problem.uavCount() + m, t);
        if (problem.map.source != kTracedSource) {
            loss_db =
                static_cast<float>(mapLossAtTimeDb(problem.map, n, time, problem.cellHeardAt(receiver)));
            return;
        }
        links.push_back({.transmitter = transmitterInSlot(scenario, n, time), .receiver = receiver});
        destinations.push_back(&loss_db);
    };
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int n = 0; n < problem.ugvCount(); ++n) {
            const bool transmits = uavServing(plan.schedule, n, t) != kIdle;
            for (int m = 0; m < problem.uavCount(); ++m) {
                for (int moment = 0; moment < countOf(kMoments); ++moment) {
                    const bool is_wanted = moment == kAtWaypoint ? !problem.uses_exact_positions
                                                                 : transmits && plan.schedule(m, t) != kIdle;
                    if (is_wanted) request(n, m, t, moment);
                }
            }
        }
    }
    if (links.empty()) return exact;
    const std::optional<TracedLinks> traced = traceLinks(scenario, links, stop);
    if (!traced) return std::nullopt;
    for (int link = 0; link < countOf(links); ++link) *destinations[link] = traced->loss_db[link];
    return exact;
}

}  // namespace radiowing
