// The annealing moves that change a whole stretch of slots at once, and so add little unrest.

#include "core/geometry/polyline.h"
#include "core/solve/search/moves.h"

namespace radiowing::search {
namespace {

/// The most slots in a stretch. Wider stretches can move a path farther, but a move takes time in proportion
/// to its width.
constexpr int kWidestStretch = 96;
/// If legs are long, the limit is lower: the slots that it takes to fly kWidestStretchM, but at least
/// kNarrowestLimit.
constexpr double kWidestStretchM = 960;
constexpr double kNarrowestLimit = 12;
/// The share of the moves that change links, when paths may change too.
constexpr double kLinkShare = 0.25;

enum class Reshaping {
    /// Moves the stretch in a random direction.
    Shift,
    /// Moves it towards the UGV that is served.
    Approach,
    /// Moves its waypoints along the path, which changes only the timing.
    Slide,
    /// Pulls it towards the cubic that joins the path on either side.
    Smooth,
    /// Pulls it towards the straight line between its ends.
    Straighten,
    /// Pulls it towards its middle waypoint.
    Hover,
};
/// Each is drawn as often as it is listed.
constexpr std::array kReshapings{Reshaping::Shift,    Reshaping::Shift,      Reshaping::Shift,
                                 Reshaping::Approach, Reshaping::Slide,      Reshaping::Smooth,
                                 Reshaping::Smooth,   Reshaping::Straighten, Reshaping::Hover};

/// The cubic through the two waypoints on either side of a stretch. Of all ways across the stretch, it has
/// the least summed square of acceleration. It is evaluated by Lagrange interpolation.
Vec3 onCubicAcross(std::span<const Vec3> path, Stretch stretch, int slot) {
    const std::array knots{stretch.first - 2, stretch.first - 1, stretch.last + 1, stretch.last + 2};
    Vec3 point;
    for (const int knot : knots) {
        double above = 1;
        double below = 1;
        for (const int other : knots) {
            above *= other == knot ? 1 : slot - other;
            below *= other == knot ? 1 : knot - other;
        }
        point += path[std::clamp(knot, 0, countOf(path) - 1)] * (above / below);
    }
    return point;
}

class SmoothMove {
public:
    explicit SmoothMove(DraftEditor& editor)
        : editor_(editor),
          problem_(editor.context().problem),
          links_(editor.draft().links),
          random_(editor.random()),
          slot_count_(problem_.slotCount()),
          widest_(static_cast<int>(std::clamp<double>(kWidestStretchM / problem_.limits.leg_m,
                                                      kNarrowestLimit, kWidestStretch))) {}

    void run(bool moves_paths) {
        const int m = random_.below(problem_.uavCount());
        const int t = editor_.randomSlot();
        if (moves_paths && !random_.chance(kLinkShare)) return reshape(m, t);
        switch (random_.below(3)) {
            case 0: return editor_.judgeLinks(scalePower(m, t));
            case 1: return editor_.judgeLinks(prolongVisit(m, t));
            default: return editor_.judgeLinks(dissolveVisit(m, t));
        }
    }

private:
    // Each function that changes links returns false if its change is impossible, or leaves a link too weak.

    /// A log-uniform draw from `least` to `most`.
    int someWidth(int least, int most) {
        return static_cast<int>(least * std::pow((most + 1.0) / least, random_.uniform()));
    }

    /// The stretch around `slot` in which the UAV serves one UGV, or is idle.
    Stretch visitAround(int m, int slot) const {
        Stretch visit{.first = slot, .last = slot};
        while (visit.first > 0 && links_(visit.first - 1, m).ugv == links_(slot, m).ugv) --visit.first;
        while (visit.last + 1 < slot_count_ && links_(visit.last + 1, m).ugv == links_(slot, m).ugv)
            ++visit.last;
        return visit;
    }

    /// Multiplies the power of the UAV's links in some slots from `t` on by one factor.
    bool scalePower(int m, int t) {
        if (!problem_.scenario.radio.power_control) return false;
        // A larger factor, or one that covers more of the widest stretch, is accepted less often.
        constexpr double kMostLog2Factor = 2;
        constexpr int kPowerStretchDivisor = 4;
        const float factor =
            std::exp2(static_cast<float>(random_.uniform(-kMostLog2Factor, kMostLog2Factor)));
        const int end = std::min(t + someWidth(1, widest_ / kPowerStretchDivisor), slot_count_);
        for (int slot = t; slot < end; ++slot) {
            editor_.editSlot(slot)[m].level *= factor;
            if (!editor_.settleSlot(slot)) return false;
        }
        return true;
    }

    /// Gives the UAV this link throughout the stretch. If another UAV serves that UGV, the two trade UGVs.
    bool assign(int m, Stretch stretch, Link link) {
        for (int t = std::max(stretch.first, 0); t <= std::min(stretch.last, slot_count_ - 1); ++t) {
            const std::span<Link> links = editor_.editSlot(t);
            for (Link& other : links) {
                if (link.ugv != kIdle && other.ugv == link.ugv) other.ugv = links[m].ugv;
            }
            links[m].ugv = link.ugv;
            links[m].level = link.level;
            if (!editor_.settleSlot(t)) return false;
        }
        return true;
    }

    /// Extends a visit at its end or at its beginning.
    bool prolong(int m, Stretch visit, int by_slots) {
        if (random_.chance(0.5))
            return assign(m, {.first = visit.last + 1, .last = visit.last + by_slots}, links_(visit.last, m));
        return assign(m, {.first = visit.first - by_slots, .last = visit.first - 1}, links_(visit.first, m));
    }

    bool prolongVisit(int m, int t) {
        // More slots move a handover faster, but take more rate from the neighbouring visit at once.
        constexpr int kMostAddedSlots = 4;
        return prolong(m, visitAround(m, t), someWidth(1, kMostAddedSlots));
    }

    /// Removes a visit, and so a handover: the visit before or after it takes over its slots. The UGV that
    /// loses them gets as many at another of its visits, if a few random looks find one.
    bool dissolveVisit(int m, int t) {
        // A random slot mostly lies in a long visit. Taking the next visit gives short ones a fair chance.
        const int start = (visitAround(m, t).last + 1) % slot_count_;
        const Stretch visit = visitAround(m, start);
        const int neighbour = random_.chance(0.5) ? visit.first - 1 : visit.last + 1;
        if (visit.size() > widest_ || neighbour < 0 || neighbour >= slot_count_) return false;
        const int loser = links_(start, m).ugv;
        if (!assign(m, visit, links_(neighbour, m))) return false;
        constexpr int kLooks = 8;
        if (loser == kIdle) return true;
        for (int look = 0; look < kLooks; ++look) {
            const int uav = random_.chance(0.5) ? m : random_.below(problem_.uavCount());
            const int slot = editor_.randomSlot();
            if (links_(slot, uav).ugv == loser) return prolong(uav, visitAround(uav, slot), visit.size());
        }
        return true;
    }

    /// A random distance by which to move a stretch of this width; short ones are more common. The upper
    /// limit is a rough estimate of what the acceleration and the speed allow.
    double someDistanceM(int width) {
        // Lower divisors and more legs let a move reach farther, but more moves then break a rule of motion.
        constexpr double kAccelerationDivisor = 30;
        constexpr double kSpeedDivisor = 8;
        constexpr double kFarthestMoveLegs = 4;
        constexpr double kLeastDistanceDraw = 0.05;
        const FlightLimits& limits = problem_.limits;
        const double most_m =
            std::min({limits.leg_change_m * square(width) / kAccelerationDivisor,
                      limits.leg_m * width / kSpeedDivisor, kFarthestMoveLegs * limits.leg_m});
        return most_m * square(random_.uniform(kLeastDistanceDraw, 1));
    }

    Vec3 someShift(Reshaping kind, int m, int t, int width) {
        // Half of the random directions are horizontal.
        const double rise = random_.chance(0.5) ? 0 : random_.uniform(-1, 1);
        Vec3 direction = atHeight(heading(random_.uniform(0, 2 * kPi)), rise);
        if (const int ugv = links_(t, m).ugv; kind == Reshaping::Approach && ugv != kIdle)
            direction = unit(problem_.ugv_positions(ugv, t) - editor_.draft().paths(m, t));
        return direction * someDistanceM(width);
    }

    void reshape(int m, int t) {
        // Local moves already cover narrower stretches.
        constexpr int kNarrowestStretch = 3;
        const int width = someWidth(kNarrowestStretch, std::min(widest_, 2 * slot_count_));
        // At a free end the window reaches past the mission, so that the end itself can move.
        const Stretch whole{.first = t - width / 2, .last = t - width / 2 + width - 1};
        const Stretch stretch = freePart(problem_, m, whole);
        if (stretch.size() <= 0) return;
        const Stretch window{.first = problem_.isFixed(m, 0) ? stretch.first : whole.first,
                             .last = problem_.isFixed(m, slot_count_ - 1) ? stretch.last : whole.last};
        const std::span<const Vec3> path = editor_.draft().paths.row(m);
        const Reshaping kind = kReshapings[random_.below(countOf(kReshapings))];
        const Vec3 shift = someShift(kind, m, t, window.size());
        const double slide_share = random_.uniform(-1, 1);
        const double slide_slots = slide_share * someDistanceM(window.size()) / problem_.limits.leg_m * 2;
        // The share of the way by which a waypoint is pulled to its target. One pull in ten goes all the way.
        constexpr double kLeastPullDraw = 0.1;
        constexpr double kMostPullDraw = 1.1;
        const double pull = std::min(1.0, square(random_.uniform(kLeastPullDraw, kMostPullDraw)));
        // The share of the window over which the change fades in, and again out. At 0.5 there is no plateau.
        // Shorter ramps move more of the stretch by the whole amount, but need more acceleration.
        constexpr double kLeastRampDraw = 0.15;
        constexpr double kMostRampDraw = 0.9;
        const double ramp_share = std::min(0.5, random_.uniform(kLeastRampDraw, kMostRampDraw));
        const Vec3 before = path[std::max(stretch.first - 1, 0)];
        const Vec3 after = path[std::min(stretch.last + 1, slot_count_ - 1)];

        std::array<Vec3, kWidestStretch> moved;
        for (int slot = stretch.first; slot <= stretch.last; ++slot) {
            const double phase = (slot - window.first + 1.0) / (window.size() + 1);
            // A smoothstep up, a plateau, and a smoothstep down.
            const double ramp = std::min(std::min(phase, 1 - phase) / ramp_share, 1.0);
            const double weight = ramp * ramp * (3 - 2 * ramp);
            const double across = (slot - stretch.first + 1.0) / (stretch.size() + 1);
            Vec3 point = path[slot];
            switch (kind) {
                case Reshaping::Shift:
                case Reshaping::Approach: point += shift * weight; break;
                case Reshaping::Slide:
                    point = pointAtIndex(path, std::max(0.0, slot + slide_slots * weight));
                    break;
                case Reshaping::Smooth: point = mix(point, onCubicAcross(path, stretch, slot), pull); break;
                case Reshaping::Straighten:
                    point = mix(point, mix(before, after, across), pull * weight);
                    break;
                case Reshaping::Hover: point = mix(point, path[t], pull * weight); break;
            }
            moved[slot - stretch.first] = problem_.limits.volume.clamp(point);
        }
        editor_.tryPath(m, stretch.first, std::span(moved).first(stretch.size()));
    }

    DraftEditor& editor_;
    const Problem& problem_;
    const Table<Link>& links_;
    Random& random_;
    int slot_count_;
    int widest_;
};

}  // namespace

void trySmoothMove(DraftEditor& editor, bool moves_paths) {
    SmoothMove(editor).run(moves_paths);
}

}  // namespace radiowing::search
