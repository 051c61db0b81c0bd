#include "core/plan/heard_losses.h"

#include "core/radio/store/map_tracer.h"

namespace radiowing {
namespace {

/// In the order of HeardLosses::table().
std::vector<ExactLink> linksTo(const Paths& paths, const Senders& senders) {
    std::vector<ExactLink> links;
    for (int n = 0; n < senders.rows(); ++n) {
        for (int m = 0; m < paths.rows(); ++m) {
            for (int t = 0; t < paths.columns(); ++t) {
                if (senders(n, t) != 0) links.push_back({.ugv = n, .slot = t, .receiver = paths(m, t)});
            }
        }
    }
    return links;
}

}  // namespace

Senders everySender(const Problem& problem) {
    return {problem.ugvCount(), problem.slotCount(), 1};
}

Senders sendersAround(const Problem& problem, const Schedule& schedule, int within_slots) {
    Senders senders(problem.ugvCount(), problem.slotCount());
    forEachLink(schedule, [&](int, int n, int t) {
        if (t < problem.firstSlot()) return;
        const int last = std::min(t + within_slots, problem.slotCount() - 1);
        for (int slot = std::max(t - within_slots, 0); slot <= last; ++slot) senders(n, slot) = 1;
    });
    return senders;
}

std::optional<HeardLosses> HeardLosses::of(const Problem& problem, const Paths& paths, const Senders& senders,
                                           const std::stop_token& stop) {
    const RadioMap& map = problem.map;
    std::optional<std::vector<float>> exact_db;
    if (problem.uses_exact_positions) {
        exact_db = map.tracer->linkLossesDb(linksTo(paths, senders), stop);
        if (!exact_db) return std::nullopt;
    }
    HeardLosses heard;
    heard.uav_count_ = paths.rows();
    heard.loss_db_ = {senders.rows() * paths.rows(), paths.columns(),
                      std::numeric_limits<float>::quiet_NaN()};
    int link = 0;
    for (int row = 0; row < heard.loss_db_.rows(); ++row) {
        const int n = row / paths.rows();
        const int m = row % paths.rows();
        for (int t = 0; t < paths.columns(); ++t) {
            if (senders(n, t) == 0) continue;
            if (exact_db) {
                heard.loss_db_(row, t) = (*exact_db)[link];
                ++link;
            } else {
                const bool is_over_pad = isOverPad(problem.scenario, m, paths(m, t));
                heard.loss_db_(row, t) = map.lossDb(
                    n, t, is_over_pad ? map.cellAt(paths(m, t)) : problem.cellHeardAt(paths(m, t)));
            }
            if (isOnGround(problem.scenario, m, paths(m, t)))
                heard.loss_db_(row, t) = std::numeric_limits<float>::infinity();
        }
    }
    return heard;
}

void adoptHeardLosses(const Problem& problem, const Paths& paths, const Table<float>& loss_db) {
    problem.map.tracer->adoptLinkLosses(linksTo(paths, everySender(problem)), loss_db.flat());
}

TileNeeds corridorAround(const Grid& grid, const Paths& paths, const Senders& senders, double radius_m,
                         int within_slots) {
    TileNeeds needs(senders.rows(), senders.columns());
    for (int t = 0; t < paths.columns(); ++t) {
        std::vector<int> tiles;
        for (int m = 0; m < paths.rows(); ++m) {
            Box visited;
            const int last = std::min(t + within_slots, paths.columns() - 1);
            for (int slot = std::max(t - within_slots, 0); slot <= last; ++slot)
                visited.include(paths(m, slot));
            addTilesIn(grid, visited.grown(radius_m), tiles);
        }
        for (int n = 0; n < senders.rows(); ++n) {
            if (senders(n, t) != 0) needs(n, t) = tiles;
        }
    }
    return needs;
}

}  // namespace radiowing
