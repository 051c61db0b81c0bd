#include "core/solve/stops/stop_annealer.h"

#include "core/plan/open_ground.h"
#include "core/solve/search/move_shares.h"
#include "core/solve/search/moves.h"
#include "core/solve/stops/stop_fit.h"

namespace radiowing::stops {
namespace {

/// The moves at each temperature. Fewer make the cooling smoother, and change the objective more often.
constexpr int kStopMovesPerStep = 200;
/// Moving a stop changes tens of slots, whose links then need moves too. More let the links follow more
/// closely, and take longer.
constexpr int kLinkMovesPerStopMove = 8;
/// Each leg is a chance to run late, so it costs as much as this much flying at full speed. A higher penalty
/// gives missions with fewer legs and a lower rate.
constexpr double kLegPenaltyS = 30;

/// The size of a random step is drawn log-uniformly from such a range. Long steps explore, and short ones are
/// accepted more often.
struct StopStepRange {
    double least_m;
    double most_m;
};
constexpr StopStepRange kShiftedStopStep{.least_m = 1, .most_m = 20};
constexpr StopStepRange kBendStep{.least_m = 3, .most_m = 30};
constexpr StopStepRange kAddedStopStep{.least_m = 5, .most_m = 30};

/// Proposes moves of one UAV's stops. A DraftEditor accepts or rejects the path that the new stops give. Each
/// move edits `stops_`, and returns false if it is not allowed.
class StopEditor {
public:
    StopEditor(search::DraftEditor& editor, const LegModel& legs, Traffic& traffic,
               std::vector<Stops>& missions)
        : editor_(editor),
          problem_(editor.context().problem),
          random_(editor.random()),
          legs_(legs),
          traffic_(traffic),
          missions_(missions),
          most_legs_(allowedLegs(problem_.scenario)),
          last_arrival_s_(lastArrivalS(problem_.scenario, legs)) {}

    void tryMove() {
        using Move = bool (StopEditor::*)(int index);
        static constexpr std::array<search::MoveShare<Move>, 6> kMoves{{
            {.kind = &StopEditor::shiftPlace, .percent = 45},
            {.kind = &StopEditor::shiftTimes, .percent = 20},
            {.kind = &StopEditor::slideAlong, .percent = 10},
            {.kind = &StopEditor::addOnLeg, .percent = 8},
            {.kind = &StopEditor::addBeside, .percent = 10},
            {.kind = &StopEditor::remove, .percent = 7},
        }};
        uav_ = random_.below(problem_.uavCount());
        stops_ = missions_[uav_];
        const Move move = search::kindOfMove(kMoves, random_.uniform());
        const int index = random_.below(countOf(stops_));
        const bool is_made = (this->*move)(index);
        if (!is_made || countOf(stops_) - 1 > most_legs_) return;
        if (retimeAround(index) && keepsEndsNearOpenGround() && keepsToTerritory(index)) acceptOrReject();
    }

private:
    int lastIndex() const { return countOf(stops_) - 1; }

    bool isFixed(int index) const {
        const Uav& uav = problem_.scenario.uavs[uav_];
        return (index == 0 && uav.start) || (index == lastIndex() && uav.end);
    }

    Vec3 randomPlaceNear(Vec3 place, StopStepRange range) {
        // Vertical steps are this share of the horizontal ones.
        constexpr double kVerticalShare = 0.4;
        const double size_m = range.least_m * std::pow(range.most_m / range.least_m, random_.uniform());
        // Any step sideways would undo a vertical leg.
        constexpr double kStraightUpShare = 0.1;
        if (random_.chance(kStraightUpShare))
            return problem_.limits.volume.clamp(place + Vec3{0, 0, random_.normal() * size_m});
        return problem_.limits.volume.clamp(
            place + Vec3{random_.normal(), random_.normal(), kVerticalShare * random_.normal()} * size_m);
    }

    /// A shift in either direction, whose size is log-uniform.
    int randomShiftS() {
        constexpr double kMostS = 16;
        const auto size_s = static_cast<int>(std::pow(kMostS, random_.uniform()));
        return random_.chance(0.5) ? size_s : -size_s;
    }

    bool shiftPlace(int index) {
        stops_[index].position = randomPlaceNear(stops_[index].position, kShiftedStopStep);
        return !isFixed(index);
    }

    /// Shifts the arrival, the departure, or both.
    bool shiftTimes(int index) {
        const int shift_s = randomShiftS();
        const int which = random_.below(3);
        if (which != 0 && index > 0) stops_[index].arrive_s += shift_s;
        if (which != 1 && index < lastIndex()) stops_[index].leave_s += shift_s;
        return true;
    }

    /// Moves the stop forwards along the next leg and makes it later, or back along the last leg and makes it
    /// earlier.
    bool slideAlong(int index) {
        if (index == 0 || index == lastIndex()) return false;
        Stop& stop = stops_[index];
        const int shift_s = randomShiftS();
        const Stop& towards = stops_[shift_s > 0 ? index + 1 : index - 1];
        const int travel_s = shift_s > 0 ? towards.arrive_s - stop.leave_s : stop.arrive_s - towards.leave_s;
        if (std::abs(shift_s) >= travel_s) return false;
        stop.position = mix(stop.position, towards.position, 1.0 * std::abs(shift_s) / travel_s);
        stop.arrive_s += shift_s;
        stop.leave_s += shift_s;
        return true;
    }

    /// Adds a stop that bends the leg into stop `index`.
    bool addOnLeg(int index) {
        if (index == 0) return false;
        const Stop& from = stops_[index - 1];
        const Stop& to = stops_[index];
        // A bend nearer to either end would more often leave a leg that is too short.
        constexpr double kEarliestBendShare = 0.2;
        constexpr double kLatestBendShare = 0.8;
        const double share = random_.uniform(kEarliestBendShare, kLatestBendShare);
        const auto at_s = static_cast<int>(std::lerp(from.leave_s, to.arrive_s, share));
        const Stop bend{.position = randomPlaceNear(mix(from.position, to.position, share), kBendStep),
                        .arrive_s = at_s,
                        .leave_s = at_s};
        stops_.insert(stops_.begin() + index, bend);
        return true;
    }

    /// Adds a stop nearby, where the UAV spends the first or the last part of this stop's stay.
    bool addBeside(int index) {
        const Stop stop = stops_[index];
        const int at_s = stop.arrive_s + random_.below(stop.leave_s - stop.arrive_s + 1);
        const int moved = index + random_.below(2);
        stops_[index].leave_s = at_s;
        stops_.insert(stops_.begin() + index + 1,
                      {.position = stop.position, .arrive_s = at_s, .leave_s = stop.leave_s});
        stops_[moved].position = randomPlaceNear(stop.position, kAddedStopStep);
        return !isFixed(moved);
    }

    bool remove(int index) {
        if (isFixed(index) || lastIndex() == 0) return false;
        stops_.erase(stops_.begin() + index);
        stops_.front().arrive_s = 0;
        stops_.back().leave_s = traffic_.lastSecond();
        return true;
    }

    /// The shortest stay that the autopilot needs at a stop.
    int neededStayS(int index) const {
        if (index == 0) return 0;
        if (index == lastIndex()) return traffic_.lastSecond() - last_arrival_s_;
        return legs_.leastStayS();
    }
    int spareStayS(int index) const {
        return stops_[index].leave_s - stops_[index].arrive_s - neededStayS(index);
    }

    /// Repairs the times after a move. Each leg near the changed stop gets the time that it needs, which is
    /// taken from the stays at its ends. Returns whether those legs and stays are then all allowed.
    bool retimeAround(int index) {
        const int first = std::max(index - 1, 1);
        const int last = std::min(index + 2, lastIndex());
        for (int leg = first; leg <= last; ++leg) {
            Stop& from = stops_[leg - 1];
            Stop& to = stops_[leg];
            const auto range = legs_.travelRange(from.position, to.position);
            if (!range || !problem_.limits.volume.holdsLeg(from.position, to.position, kRuleTolerance))
                return false;
            to.arrive_s += std::min(spareStayS(leg), 0);
            const int travel_s = to.arrive_s - from.leave_s;
            const int lacking_s = std::clamp(travel_s, range->least_s, range->most_s) - travel_s;
            const int sooner_s = std::min(lacking_s, std::max(spareStayS(leg - 1), 0));
            from.leave_s -= sooner_s;
            to.arrive_s += lacking_s - sooner_s;
            // If the stay is now too short, the UAV leaves later, and the next leg is repaired in turn.
            if (leg < last) to.leave_s -= std::min(spareStayS(leg), 0);
        }
        for (int stop = first - 1; stop <= last; ++stop) {
            if (spareStayS(stop) < 0) return false;
        }
        return true;
    }

    /// A move changes only the legs beside its stop.
    bool keepsToTerritory(int index) const {
        for (int i = std::max(index - 1, 0); i <= std::min(index + 2, lastIndex()); ++i) {
            if (!traffic_.allowsLeg(uav_, stops_[std::max(i - 1, 0)].position, stops_[i].position))
                return false;
        }
        return true;
    }

    bool keepsEndsNearOpenGround() const {
        const auto keeps = [&](const Stop& kept, const Stop& moved) {
            return kept.position == moved.position || isNearOpenGround(problem_, moved.position) ||
                   !isNearOpenGround(problem_, kept.position);
        };
        return keeps(missions_[uav_].front(), stops_.front()) && keeps(missions_[uav_].back(), stops_.back());
    }

    /// The seconds in which the proposed stops may give another path than the accepted ones.
    std::optional<search::Stretch> changedSeconds() const {
        const Stops& kept = missions_[uav_];
        if (kept == stops_) return std::nullopt;
        const int shorter = std::min(countOf(kept), countOf(stops_));
        int head = 0;
        while (head < shorter && kept[head] == stops_[head]) ++head;
        int tail = 0;
        while (head + tail < shorter && kept.rbegin()[tail] == stops_.rbegin()[tail]) ++tail;
        const int last_s =
            tail == 0 ? traffic_.lastSecond() : kept.rbegin()[tail - 1].arrive_s + legs_.settlingS();
        return search::Stretch{.first = head == 0 ? 0 : kept[head - 1].leave_s,
                               .last = std::min(last_s, traffic_.lastSecond())};
    }

    void acceptOrReject() {
        const std::optional<search::Stretch> seconds = changedSeconds();
        if (!seconds) return;
        each_second_.resize(seconds->size());
        legs_.sketch(stops_, seconds->first, 1, each_second_);
        if (!traffic_.allows(uav_, seconds->first, each_second_)) return;

        const double slot_s = problem_.scenario.slot_s;
        const search::Stretch slots =
            search::freePart(problem_, uav_,
                             {.first = static_cast<int>(seconds->first / slot_s),
                              .last = static_cast<int>(seconds->last / slot_s) + 1});
        if (slots.size() <= 0) return;
        each_slot_.resize(slots.size());
        legs_.sketch(stops_, slots.first * slot_s, slot_s, each_slot_);
        const double added_unrest = (countOf(stops_) - countOf(missions_[uav_])) * kLegPenaltyS / slot_s;
        if (!editor_.tryPath(uav_, slots.first, each_slot_, added_unrest)) return;
        missions_[uav_] = stops_;
        traffic_.reserveRoute(uav_, stops_);
        traffic_.reserve(uav_, seconds->first, each_second_);
    }

    search::DraftEditor& editor_;
    const Problem& problem_;
    Random& random_;
    const LegModel& legs_;
    Traffic& traffic_;
    std::vector<Stops>& missions_;
    int most_legs_;
    int last_arrival_s_;

    // The move that is being tried.
    int uav_ = 0;
    Stops stops_;
    std::vector<Vec3> each_second_;
    std::vector<Vec3> each_slot_;
};

}  // namespace

Paths sketchedPaths(const Problem& problem, const LegModel& legs, const std::vector<Stops>& missions) {
    Paths paths(problem.uavCount(), problem.slotCount());
    for (int m = 0; m < paths.rows(); ++m) legs.sketch(missions[m], 0, problem.scenario.slot_s, paths.row(m));
    return paths;
}

Plan annealStops(const search::Context& context, const LegModel& legs, Traffic& traffic, const Plan& plan,
                 const search::Cooling& cooling, Random random, const search::StepWatcher& watch) {
    if (context.served_ugvs.empty()) return plan;
    const Problem& problem = context.problem;
    search::DraftEditor editor(context, search::draftOf(problem, plan), random);
    std::vector<Stops> missions = plan.missions;
    StopEditor stop_editor(editor, legs, traffic, missions);
    const double moves = cooling.moves_per_waypoint * countOf(plan.paths.flat());
    const int steps = std::max(static_cast<int>(moves / kStopMovesPerStep), 2);
    for (int step = 0; step < steps && !watch(1.0 * step / steps); ++step) {
        editor.setAim(cooling.aimAt(1.0 * step / (steps - 1), context.calm_price));
        for (int move = 0; move < kStopMovesPerStep; ++move) {
            stop_editor.tryMove();
            for (int link_move = 0; link_move < kLinkMovesPerStopMove / 2; ++link_move) {
                search::trySmoothMove(editor, false);
                search::tryLocalMove(editor, false);
            }
        }
    }
    Plan annealed = search::planOf(problem, editor.draft());
    annealed.missions = std::move(missions);
    return annealed;
}

}  // namespace radiowing::stops
