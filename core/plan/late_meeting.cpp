#include "core/plan/late_meeting.h"

namespace radiowing {
namespace {

/// A leg in the air, or a whole hover.
struct AirbornePiece {
    Vec3 from;
    Vec3 to;
    int first_slot;
    int last_slot;
};

std::vector<AirbornePiece> piecesOf(const Scenario& scenario, int uav, std::span<const Vec3> path) {
    std::vector<AirbornePiece> pieces;
    for (int t = 0; t + 1 < countOf(path); ++t) {
        if (isParked(scenario, uav, path, t)) continue;
        if (t > 0 && !pieces.empty() && path[t - 1] == path[t] && path[t] == path[t + 1]) {
            pieces.back().last_slot = t + 1;
        } else {
            pieces.push_back({.from = path[t], .to = path[t + 1], .first_slot = t, .last_slot = t + 1});
        }
    }
    return pieces;
}

}  // namespace

std::optional<LateMeeting> soonestLateMeeting(const Problem& problem, const Paths& paths) {
    const double separation_m = problem.limits.separation_m - kHoverM;
    const double far_m = separation_m + 2 * problem.limits.leg_m;
    std::vector<std::vector<AirbornePiece>> pieces(paths.rows());
    std::optional<LateMeeting> soonest;
    for (int m = 0; m < paths.rows(); ++m) {
        pieces[m] = piecesOf(problem.scenario, m, paths.row(m));
        const auto compare = [&](const AirbornePiece& own, int other, const AirbornePiece& theirs) {
            const Vec3 offset = own.from - theirs.from;
            if (dot(offset, offset) > square(far_m)) return;
            // The one that passes there first must be late to meet the other.
            const bool is_first = own.first_slot + own.last_slot < theirs.first_slot + theirs.last_slot;
            const double late_s = problem.scenario.slot_s * std::max({own.first_slot - theirs.last_slot,
                                                                      theirs.first_slot - own.last_slot, 0});
            if ((!soonest || late_s < soonest->late_s) &&
                segmentDistance(own.from, own.to, theirs.from, theirs.to) < separation_m)
                soonest = {
                    .late_s = late_s, .late_uav = is_first ? m : other, .other_uav = is_first ? other : m};
        };
        for (int other = 0; other < m; ++other) {
            for (const AirbornePiece& own : pieces[m]) {
                for (const AirbornePiece& theirs : pieces[other]) compare(own, other, theirs);
            }
        }
    }
    return soonest;
}

}  // namespace radiowing
