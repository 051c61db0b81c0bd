#include "core/geometry/polyline.h"
#include "core/solve/joint/moves.h"

namespace radiowing::joint {
namespace {

constexpr int kWidestWindow = 9;

class LocalMove {
public:
    explicit LocalMove(DraftEditor& editor)
        : editor_(editor),
          problem_(editor.context().problem),
          links_(editor.draft().links),
          random_(editor.random()),
          uavs_(problem_.uavCount()),
          slot_count_(problem_.slotCount()) {}

    void run(bool moves_paths) {
        const double kind = random_.uniform() * (moves_paths ? 1 : 0.4);
        const int m = random_.below(uavs_);
        const int t = random_.below(slot_count_);
        if (kind >= 0.4) return movePath(m, t);
        bool allowed = false;
        if (kind < 0.14) {
            allowed = changePower(m, t);
        } else if (kind < 0.2) {
            allowed = changePower(m, t) && changePower(random_.below(uavs_), random_.below(slot_count_));
        } else if (kind < 0.3) {
            allowed = changeLink(m, t, someUgv(m, t));
        } else {
            allowed = exchangeLinks(m, t);
        }
        editor_.judgeLinks(allowed);
    }

private:
    bool changePower(int m, int t) {
        const auto isActive = [](const Link& link) { return link.ugv != kIdle; };
        if (!isActive(links_(t, m)) || std::ranges::count_if(links_.row(t), isActive) < 2) return false;
        const std::span<Link> links = editor_.editSlot(t);
        const double step = random_.uniform(-1, 1);
        links[m].level *= std::exp2(static_cast<float>(4 * step * std::abs(step)));
        return editor_.settleSlot(t);
    }

    /// Mostly one that the UAV serves shortly before or after, as it is then near.
    int someUgv(int m, int t) {
        if (random_.chance(0.5))
            return links_(std::clamp(t - 2 + random_.below(5), 0, slot_count_ - 1), m).ugv;
        const std::vector<int>& served_ugvs = editor_.context().served_ugvs;
        const int pick = random_.below(countOf(served_ugvs) + 1);
        return pick == 0 ? kIdle : served_ugvs[pick - 1];
    }

    bool changeLink(int m, int t, int ugv) {
        if (ugv == links_(t, m).ugv) return false;
        const std::span<Link> links = editor_.editSlot(t);
        const bool alone = random_.chance(0.15);
        for (Link& other : links) {
            if (alone || (ugv != kIdle && other.ugv == ugv))
                other.ugv = !alone && random_.chance(0.5) && &other != &links[m] ? links[m].ugv : kIdle;
        }
        links[m].ugv = ugv;
        if (random_.chance(0.5)) links[m].level = std::exp2(static_cast<float>(random_.uniform(-6, 4)));
        return editor_.settleSlot(t);
    }

    /// A link is worth a large part of a UGV's total, so the one that loses a link here gets one elsewhere.
    bool exchangeLinks(int m, int t) {
        const int loser = links_(t, m).ugv;
        const int other_uav = random_.chance(0.6) ? m : random_.below(uavs_);
        const int other_slot = random_.below(slot_count_);
        const int winner = links_(other_slot, other_uav).ugv;
        return other_slot != t && changeLink(m, t, winner) && changeLink(other_uav, other_slot, loser);
    }

    Vec3 randomShift() {
        const double size_m = problem_.limits.leg_m * 0.5 * square(random_.uniform(0.1, 1));
        return Vec3{random_.uniform(-1, 1), random_.uniform(-1, 1),
                    random_.chance(0.5) ? 0 : random_.uniform(-1, 1)} *
               size_m;
    }

    /// Moves a few waypoints around slot `t`: by a bump, or along the path itself.
    void movePath(int m, int t) {
        const int width = 1 + static_cast<int>(kWidestWindow * square(random_.uniform()));
        const Stretch stretch = freePart(problem_, m, {t - width / 2, t - width / 2 + width - 1});
        if (stretch.size() <= 0) return;
        const std::span<const Vec3> path = editor_.draft().paths.row(m);
        const double kind = random_.uniform();
        const Vec3 shift = randomShift();
        const double slide = kind < 0.25 ? random_.uniform(-1, 1) : 0;
        const bool flat = random_.chance(0.25);
        std::array<Vec3, kWidestWindow> moved;
        for (int i = 0; i < stretch.size(); ++i) {
            const int slot = stretch.first + i;
            const double phase = (i + 1.0) / (stretch.size() + 1);
            const double weight = flat ? 1 : 4 * phase * (1 - phase);
            moved[i] = slide != 0 ? pointAtIndex(path, std::max(0.0, slot + slide * weight))
                                  : problem_.limits.volume.clamp(path[slot] + shift * weight);
        }
        editor_.tryPath(m, stretch.first, std::span(moved).first(stretch.size()));
    }

    DraftEditor& editor_;
    const Problem& problem_;
    const Table<Link>& links_;
    Random& random_;
    int uavs_;
    int slot_count_;
};

}  // namespace

void tryLocalMove(DraftEditor& editor, bool moves_paths) {
    LocalMove(editor).run(moves_paths);
}

}  // namespace radiowing::joint
