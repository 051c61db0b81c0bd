// The annealing moves that change one or two links, or a few waypoints.

#include "core/geometry/polyline.h"
#include "core/solve/search/move_shares.h"
#include "core/solve/search/moves.h"

namespace radiowing::search {
namespace {

/// The most waypoints that one move shifts. Wider moves change more at once, but take longer to judge.
constexpr int kWidestWindow = 9;

enum class LocalChange { OnePower, TwoPowers, OneLink, ExchangeLinks, Path };

constexpr std::array<MoveShare<LocalChange>, 5> kLocalChanges{{
    {.kind = LocalChange::OnePower, .percent = 14},
    {.kind = LocalChange::TwoPowers, .percent = 6},
    {.kind = LocalChange::OneLink, .percent = 10},
    {.kind = LocalChange::ExchangeLinks, .percent = 10},
    {.kind = LocalChange::Path, .percent = 60},
}};
/// Path is the last row, so a draw below this share leaves the paths alone.
constexpr double kShareWithoutPaths = (100 - kLocalChanges.back().percent) / 100.0;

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
        const double draw = random_.uniform() * (moves_paths ? 1 : kShareWithoutPaths);
        const int m = random_.below(uavs_);
        const int t = editor_.randomSlot();
        switch (kindOfMove(kLocalChanges, draw)) {
            case LocalChange::OnePower: return editor_.judgeLinks(changePower(m, t));
            case LocalChange::TwoPowers: return editor_.judgeLinks(changePower(m, t) && changeAnyPower());
            case LocalChange::OneLink: return editor_.judgeLinks(changeLink(m, t, someUgv(m, t)));
            case LocalChange::ExchangeLinks: return editor_.judgeLinks(exchangeLinks(m, t));
            case LocalChange::Path: return movePath(m, t);
        }
    }

private:
    // Each function that changes links returns false if its change is impossible, or leaves a link too weak.

    /// A link that is alone in its slot is best at full power, so it is not changed.
    bool changePower(int m, int t) {
        // The largest change is a factor of 2^4, or 12 dB. Squaring the draw makes small changes more common.
        constexpr double kLargestStepBits = 4;
        const auto isActive = [](const Link& link) { return link.ugv != kIdle; };
        if (!problem_.scenario.radio.power_control) return false;
        if (!isActive(links_(t, m)) || std::ranges::count_if(links_.row(t), isActive) < 2) return false;
        const std::span<Link> links = editor_.editSlot(t);
        const double step = random_.uniform(-1, 1);
        links[m].level *= std::exp2(static_cast<float>(kLargestStepBits * step * std::abs(step)));
        return editor_.settleSlot(t);
    }

    bool changeAnyPower() {
        const int t = editor_.randomSlot();
        const int m = random_.below(uavs_);
        return changePower(m, t);
    }

    /// Half of the time, this is the UGV that the UAV serves a few slots away, which is probably near.
    /// Otherwise it is any UGV, or kIdle.
    int someUgv(int m, int t) {
        // Looking farther finds another UGV more often, but one that is less likely to be near.
        constexpr int kNearbySlots = 2;
        if (random_.chance(0.5)) {
            const int slot = t - kNearbySlots + random_.below(2 * kNearbySlots + 1);
            return links_(std::clamp(slot, 0, slot_count_ - 1), m).ugv;
        }
        const std::vector<int>& served_ugvs = editor_.context().served_ugvs;
        const int pick = random_.below(countOf(served_ugvs) + 1);
        return pick == 0 ? kIdle : served_ugvs[pick - 1];
    }

    bool changeLink(int m, int t, int ugv) {
        if (ugv == links_(t, m).ugv) return false;
        const std::span<Link> links = editor_.editSlot(t);
        // Sometimes the new link gets the slot to itself, free of interference.
        constexpr double kAloneShare = 0.15;
        const bool alone = random_.chance(kAloneShare);
        for (Link& other : links) {
            if (alone) {
                other.ugv = kIdle;
            } else if (ugv != kIdle && other.ugv == ugv) {
                // The UAV that loses the UGV takes this UAV's old one, or falls idle.
                other.ugv = random_.chance(0.5) ? links[m].ugv : kIdle;
            }
        }
        links[m].ugv = ugv;
        // Half of the new links get a new power. A level above 1 makes settleSlot lower the other links.
        constexpr double kLeastLog2Level = -6;
        constexpr double kMostLog2Level = 4;
        if (random_.chance(0.5))
            links[m].level = std::exp2(static_cast<float>(random_.uniform(kLeastLog2Level, kMostLog2Level)));
        return editor_.settleSlot(t);
    }

    /// A link is worth a large part of a UGV's total, so the one that loses a link here gets one elsewhere.
    bool exchangeLinks(int m, int t) {
        const int loser = links_(t, m).ugv;
        constexpr double kSameUavShare = 0.6;
        const int other_uav = random_.chance(kSameUavShare) ? m : random_.below(uavs_);
        const int other_slot = editor_.randomSlot();
        const int winner = links_(other_slot, other_uav).ugv;
        return other_slot != t && changeLink(m, t, winner) && changeLink(other_uav, other_slot, loser);
    }

    /// Squaring the draw makes short shifts more common. Half of the shifts are horizontal.
    Vec3 randomShift() {
        // The range of the size along each axis. Long shifts explore, and short ones are accepted more often.
        constexpr double kLongestShiftLegs = 0.5;
        constexpr double kLeastSizeDraw = 0.1;
        const double size_m =
            problem_.limits.leg_m * kLongestShiftLegs * square(random_.uniform(kLeastSizeDraw, 1));
        return Vec3{random_.uniform(-1, 1), random_.uniform(-1, 1),
                    random_.chance(0.5) ? 0 : random_.uniform(-1, 1)} *
               size_m;
    }

    /// Moves a few waypoints around slot `t`. They are shifted in space, or slide along the path, which
    /// changes only its timing. The movement fades towards both ends as a parabola, or is flat: the same for
    /// all.
    void movePath(int m, int t) {
        constexpr double kSlideShare = 0.25;
        constexpr double kFlatShare = 0.25;
        const int width = 1 + static_cast<int>(kWidestWindow * square(random_.uniform()));
        const Stretch stretch =
            freePart(problem_, m, {.first = t - width / 2, .last = t - width / 2 + width - 1});
        if (stretch.size() <= 0) return;
        const std::span<const Vec3> path = editor_.draft().paths.row(m);
        const bool slides = random_.chance(kSlideShare);
        const Vec3 shift = randomShift();
        const double slide_slots = slides ? random_.uniform(-1, 1) : 0;
        const bool flat = random_.chance(kFlatShare);
        std::array<Vec3, kWidestWindow> moved;
        for (int i = 0; i < stretch.size(); ++i) {
            const int slot = stretch.first + i;
            const double phase = (i + 1.0) / (stretch.size() + 1);
            const double weight = flat ? 1 : 4 * phase * (1 - phase);
            moved[i] = slide_slots != 0 ? pointAtIndex(path, std::max(0.0, slot + slide_slots * weight))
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

}  // namespace radiowing::search
