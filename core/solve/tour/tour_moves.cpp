#include "core/solve/tour/tour_moves.h"

#include "core/solve/search/move_shares.h"

namespace radiowing::tour {
namespace {

constexpr double kAligningShare = 0.1;

/// Each move edits the tours, and returns false if it cannot be made.
class TourMove {
public:
    TourMove(TourEditor& editor, Freedom freedom)
        : editor_(editor),
          workshop_(editor.workshop()),
          rules_(workshop_.rules),
          legs_(workshop_.roadmap.legs()),
          random_(editor.random()),
          freedom_(freedom),
          uav_(random_.below(rules_.uavCount())),
          count_(countOf(editor.fleet().tours[uav_])),
          index_(random_.below(count_)) {}

    bool make() {
        using Move = bool (TourMove::*)();
        using Share = search::MoveShare<Move>;
        static constexpr std::array kTimes{Share{&TourMove::changeTime, 80},
                                           Share{&TourMove::changeLinks, 20}};
        static constexpr std::array kParking{
            Share{&TourMove::shiftPlace, 45}, Share{&TourMove::jumpToUgv, 20},
            Share{&TourMove::changeTime, 20}, Share{&TourMove::changeLinks, 15}};
        static constexpr std::array kVisits{
            Share{&TourMove::changeTime, 45}, Share{&TourMove::addAtUgv, 10},   Share{&TourMove::remove, 5},
            Share{&TourMove::replace, 5},     Share{&TourMove::relocate, 12},   Share{&TourMove::reverse, 10},
            Share{&TourMove::swapTails, 3},   Share{&TourMove::changeLinks, 10}};
        static constexpr std::array kFull{Share{&TourMove::shiftPlace, 38}, Share{&TourMove::changeTime, 21},
                                          Share{&TourMove::addOnPath, 6},   Share{&TourMove::addAtUgv, 6},
                                          Share{&TourMove::remove, 7},      Share{&TourMove::replace, 4},
                                          Share{&TourMove::jumpToUgv, 2},   Share{&TourMove::relocate, 5},
                                          Share{&TourMove::reverse, 4},     Share{&TourMove::swapTails, 1},
                                          Share{&TourMove::changeLinks, 6}};
        constexpr int kFewSlots = 12;
        constexpr double kRedrawingShare = 0.1;
        if (freedom_ == Freedom::Full && rules_.slotCount() <= kFewSlots && !hasPad() && !rules_.resumed &&
            random_.chance(kRedrawingShare))
            return redraw();
        const double draw = random_.uniform();
        Move move = search::kindOfMove(kFull, draw);
        if (freedom_ == Freedom::Times) move = search::kindOfMove(kTimes, draw);
        if (freedom_ == Freedom::Parking) move = search::kindOfMove(kParking, draw);
        if (freedom_ == Freedom::Visits) move = search::kindOfMove(kVisits, draw);
        const bool needs_visit =
            move != &TourMove::changeLinks && move != &TourMove::addAtUgv && move != &TourMove::addOnPath;
        return (count_ > 0 || !needs_visit) && (this->*move)();
    }

private:
    /// A place in a tour: just before a visit, or at the end.
    struct Gap {
        int uav;
        int index;
    };

    /// Log-uniform: long steps explore, and short ones are accepted more often.
    double stepBetween(double least, double most) { return geometricMix(least, most, random_.uniform()); }
    bool hasPad() const { return rules_.scenario.uavs[uav_].pad.has_value(); }
    int anyOf(const Tour& tour) { return random_.below(countOf(tour)); }
    const Tour& keptTour(int uav) const { return editor_.fleet().tours[uav]; }

    Vec3 placeNear(Vec3 place) {
        constexpr double kLeastLegs = 0.02;
        constexpr double kMostShareOfSite = 0.1;
        const double least_m = kLeastLegs * rules_.limits.leg_m;
        const double size_m =
            stepBetween(least_m, least_m + kMostShareOfSite * norm(rules_.limits.volume.bounds().size()));
        // Any step sideways would undo an autopilot's vertical leg.
        constexpr double kVerticalShare = 0.1;
        if (legs_.autopilot() != nullptr && random_.chance(kVerticalShare))
            return rules_.limits.volume.clamp(place + Vec3{0, 0, random_.normal() * size_m});
        const double rise = random_.chance(0.5) ? random_.normal() / 2 : 0;
        return rules_.limits.volume.clamp(place + Vec3{random_.normal(), random_.normal(), rise} * size_m);
    }

    /// When the UAV leaves the halt before a gap.
    double timeOf(Gap gap) const {
        double time_s = legs_.readyS(gap.uav);
        for (const Halt& halt : editor_.timetable(gap.uav)) {
            if (halt.visit >= 0 && halt.visit < gap.index) time_s = halt.leave_s;
        }
        return time_s;
    }

    Gap gapAt(int uav, double time_s) const {
        Gap gap{.uav = uav, .index = 0};
        for (const Halt& halt : editor_.timetable(uav)) {
            if (halt.visit >= 0 && halt.arrive_s <= time_s) gap.index = halt.visit + 1;
        }
        return gap;
    }

    /// What a place adds to the length of a tour, in a gap.
    double detourM(const Tour& tour, Gap gap, Vec3 place) const {
        const std::optional<Vec3> before =
            gap.index > 0 ? tour[gap.index - 1].place : legs_.firstPlace(gap.uav);
        const std::optional<Vec3> after =
            gap.index < countOf(tour) ? tour[gap.index].place : lastPlaceOf(rules_.scenario, gap.uav);
        return distance(before.value_or(place), place) + distance(place, after.value_or(place)) -
               (before && after ? distance(*before, *after) : 0);
    }

    /// The gap of least detour, with some noise. Now and then it is any gap, since the time matters too.
    int gapFor(const Tour& tour, int uav, Vec3 place) {
        constexpr double kAnyGapShare = 0.15;
        if (random_.chance(kAnyGapShare)) return random_.below(countOf(tour) + 1);
        std::pair<double, int> best{kInfinity, 0};
        for (int i = 0; i <= countOf(tour); ++i)
            best =
                std::min(best, {detourM(tour, {.uav = uav, .index = i}, place) * random_.uniform(1, 2), i});
        return best.second;
    }

    /// Mostly one that misses data, and of those the nearer of two to a place.
    int someUgv(Vec3 near) {
        const auto draw = [&] {
            constexpr double kShortShare = 0.75;
            const std::span<const int> short_ugvs = editor_.shortUgvs();
            return !short_ugvs.empty() && random_.chance(kShortShare)
                       ? short_ugvs[random_.below(countOf(short_ugvs))]
                       : random_.below(rules_.ugvCount());
        };
        return std::min({draw(), draw()}, [&](int one, int other) {
            return distance(rules_.ugv_positions(one, 0), near) <
                   distance(rules_.ugv_positions(other, 0), near);
        });
    }

    /// Climbing takes time, so a visit often keeps the height of `beside`.
    Visit visitTo(int ugv, double time_s, Vec3 beside) {
        const int slot = workshop_.slotAt(time_s);
        Vec3 place = workshop_.atlas.perch(ugv, slot);
        if (freedom_ != Freedom::Visits && random_.chance(0.5))
            place = rules_.limits.volume.clamp(atHeight(place.xy(), beside.z));
        const double needed_s = editor_.missedMbit(ugv) / std::max(workshop_.perchMbps(ugv, slot), kNoMbit);
        return {.place = place, .stay_s = std::min(needed_s, workshop_.missionS()) * random_.uniform()};
    }

    Vec3 placeAt(int uav, double time_s) const { return editor_.paths()(uav, workshop_.slotAt(time_s)); }

    /// Makes up near a visit for the time that a move has gained or lost, so that the later visits keep
    /// theirs. Those may be timed to meet a UGV.
    void keepLaterTimes(Tour& tour, int index) {
        if (tour.empty() || !editor_.pilot().schedule(uav_, tour, timetable_)) return;
        double lost_s = timetable_.back().arrive_s - editor_.timetable(uav_).back().arrive_s;
        const int step = random_.chance(0.5) ? 1 : -1;
        for (const int at : {index, index + step, index - step}) {
            Visit& visit = tour[std::clamp(at, 0, countOf(tour) - 1)];
            if (lost_s < 0) (visit.slow_s > 0 && random_.chance(0.5) ? visit.slow_s : visit.stay_s) -= lost_s;
            lost_s = lost_s > 0 ? shorten(visit, lost_s) : 0;
        }
    }

    /// Ends a move that changed the length of the tour near a visit. The time is made up there, or anywhere,
    /// or not at all.
    bool retime(Tour& tour, int index) {
        if (tour.empty()) return true;
        // A tour of few visits gains from being aligned only if all of them are.
        constexpr int kFewVisits = 4;
        if (freedom_ == Freedom::Full && countOf(tour) <= kFewVisits && random_.chance(2 * kAligningShare)) {
            for (int i = 0; i < countOf(tour); ++i) alignWithSlots(tour, i);
            return true;
        }
        constexpr double kNearShare = 0.4;
        constexpr double kFarShare = 0.3;
        const double draw = random_.uniform();
        if (draw < kNearShare + kFarShare) keepLaterTimes(tour, draw < kNearShare ? index : anyOf(tour));
        return true;
    }

    /// Moves a visit along its leg, so that the UAV gets there and leaves as slots begin. Links are rated
    /// only then, so the part of a detour that lies between two slots is wasted.
    void alignWithSlots(Tour& tour, int index) {
        if (!editor_.pilot().schedule(uav_, tour, timetable_)) return;
        const auto halt = std::ranges::find(timetable_, index, &Halt::visit);
        if (halt == timetable_.end() || halt->is_on_ground) return;
        const double slot_s = rules_.scenario.slot_s;
        const auto toSlot = [&](double time_s) {
            return std::floor(time_s / slot_s + random_.uniform()) * slot_s;
        };
        Visit& visit = tour[index];
        visit.stay_s = toSlot(visit.stay_s);
        if (halt == timetable_.begin()) return;
        const Halt& before = *std::prev(halt);
        const double share = (toSlot(halt->arrive_s) - before.leave_s) / (halt->arrive_s - before.leave_s);
        visit.place = rules_.limits.volume.clamp(mix(before.place, visit.place, std::max(share, 0.0)));
    }

    bool shiftPlace() {
        if (keptTour(uav_)[index_].is_on_pad) return changeTime();
        Tour& tour = editor_.editTour(uav_, index_);
        if (random_.chance(kAligningShare)) {
            alignWithSlots(tour, index_);
            return true;
        }
        tour[index_].place = placeNear(tour[index_].place);
        return retime(tour, index_);
    }

    bool jumpToUgv() {
        if (keptTour(uav_)[index_].is_on_pad) return changeTime();
        Tour& tour = editor_.editTour(uav_, index_);
        Visit& visit = tour[index_];
        const double time_s = timeOf({.uav = uav_, .index = index_}) + visit.stay_s * random_.uniform();
        const Vec3 place = visitTo(someUgv(visit.place), time_s, visit.place).place;
        visit.place =
            rules_.limits.volume.clamp(mix(visit.place, place, std::min(2 * random_.uniform(), 1.0)));
        return retime(tour, index_);
    }

    /// Lengthens the stay that is nearest to a UGV with data left, by about the time that this needs.
    bool topUp() {
        const int ugv = editor_.shortUgvs()[random_.below(countOf(editor_.shortUgvs()))];
        std::tuple<double, int, int, int> nearest{kInfinity, uav_, index_, 0};
        for (int m = 0; m < rules_.uavCount(); ++m) {
            for (const Halt& halt : editor_.timetable(m)) {
                const int slot = workshop_.slotAt(halt.leave_s);
                if (halt.visit >= 0 && !halt.is_on_ground)
                    nearest = std::min(nearest, {distance(halt.place, rules_.ugv_positions(ugv, slot)), m,
                                                 halt.visit, slot});
            }
        }
        const auto [away_m, uav, index, slot] = nearest;
        Visit& visit = editor_.editTour(uav, anyOf(keptTour(uav)))[index];
        const double mbps = workshop_.mbpsAt(ugv, slot, visit.place);
        if (mbps <= 0) return false;
        visit.stay_s += std::min(editor_.missedMbit(ugv) / mbps, workshop_.missionS()) +
                        rules_.scenario.slot_s * random_.uniform();
        return true;
    }

    /// Changes a stay or a leg's time, mostly at the cost of another.
    bool changeTime() {
        constexpr double kTopUpShare = 0.2;
        if (!editor_.shortUgvs().empty() && random_.chance(kTopUpShare)) return topUp();
        Tour& tour = editor_.editTour(uav_, random_.below(count_));
        constexpr double kLeastSlots = 0.05;
        constexpr double kMostShare = 0.25;
        const double least_s = kLeastSlots * rules_.scenario.slot_s;
        const double size_s = stepBetween(least_s, least_s + kMostShare * workshop_.missionS());
        const double slow_share = freedom_ == Freedom::Parking || freedom_ == Freedom::Visits ? 0 : 0.25;
        const auto slackOf = [&](Visit& visit) -> double& {
            return random_.chance(slow_share) ? visit.slow_s : visit.stay_s;
        };
        double& own_s = slackOf(tour[index_]);
        constexpr double kAloneShare = 0.3;
        if (random_.chance(kAloneShare)) {
            const double old_s = own_s;
            own_s = std::max(own_s + (random_.chance(0.5) ? size_s : -size_s), 0.0);
            return own_s != old_s;
        }
        const int other =
            random_.chance(0.5) ? anyOf(tour) : std::clamp(index_ + random_.below(3) - 1, 0, count_ - 1);
        double& others_s = slackOf(tour[other]);
        const double moved_s = std::min(size_s, others_s);
        others_s -= moved_s;
        own_s += moved_s;
        return moved_s > 0 && &own_s != &others_s;
    }

    /// Adds a visit beside the path, which divides the stay or the leg that the UAV is on just then.
    bool addOnPath() {
        const Timetable& timetable = editor_.timetable(uav_);
        const double time_s = random_.uniform(
            legs_.readyS(uav_), random_.chance(0.5) ? timetable.back().arrive_s : workshop_.missionS());
        constexpr double kLandingShare = 0.1;
        if (hasPad() && random_.chance(kLandingShare)) return addLanding(time_s);
        return addAtTime({.place = placeNear(placeAt(uav_, time_s))}, time_s);
    }

    /// Puts off the first take-off, or sends the UAV home for a battery and then back to where it was.
    bool addLanding(double time_s) {
        const Visit landing{.place = padOf(rules_.scenario, uav_).value(), .is_on_pad = true};
        const Gap gap = gapAt(uav_, time_s);
        Tour& tour = editor_.editTour(uav_, gap.index);
        if (gap.index == 0 || tour[gap.index - 1].is_on_pad) {
            tour.insert(tour.begin() + gap.index, landing)->stay_s =
                std::max(time_s - legs_.readyS(uav_), 0.0) * random_.uniform();
            return true;
        }
        Visit resumed = tour[gap.index - 1];
        resumed.stay_s = std::clamp(timeOf(gap) - time_s, 0.0, resumed.stay_s);
        tour[gap.index - 1].stay_s -= resumed.stay_s;
        tour.insert(tour.begin() + gap.index, {landing, resumed});
        return retime(tour, gap.index + 1);
    }

    bool addAtTime(Visit added, double time_s) {
        const Gap gap = gapAt(uav_, time_s);
        Tour& tour = editor_.editTour(uav_, gap.index);
        const double left_s = timeOf(gap);
        if (gap.index > 0 && left_s > time_s) {
            added.stay_s = std::min(left_s - time_s, tour[gap.index - 1].stay_s);
            tour[gap.index - 1].stay_s -= added.stay_s;
        } else if (gap.index < count_) {
            added.slow_s = tour[gap.index].slow_s * random_.uniform();
            tour[gap.index].slow_s -= added.slow_s;
        } else if (gap.index > 0 && !lastPlaceOf(rules_.scenario, uav_)) {
            tour.back().stay_s =
                time_s - std::max(editor_.timetable(uav_).back().arrive_s, legs_.readyS(uav_));
        }
        tour.insert(tour.begin() + gap.index, added);
        return retime(tour, gap.index);
    }

    bool addAtUgv() {
        const double time_s = random_.uniform(legs_.readyS(uav_), workshop_.missionS());
        const Vec3 near = placeAt(uav_, time_s);
        const int ugv = someUgv(near);
        const Visit added = visitTo(ugv, time_s, near);
        if (workshop_.atlas.moves(ugv)) return addAtTime(added, time_s);
        Tour& tour = editor_.editTour(uav_, random_.below(count_ + 1));
        tour.insert(tour.begin() + gapFor(tour, uav_, added.place), added);
        return true;
    }

    bool remove() {
        Tour& tour = editor_.editTour(uav_, index_);
        tour.erase(tour.begin() + index_);
        return retime(tour, index_ - random_.below(2));
    }

    /// Visits another UGV in place of one or two visits.
    bool replace() {
        Tour& tour = editor_.editTour(uav_, random_.below(count_));
        const Vec3 old_place = tour[index_].place;
        const Visit added = visitTo(someUgv(old_place), timeOf({.uav = uav_, .index = index_}), old_place);
        tour.erase(tour.begin() + index_, tour.begin() + std::min(index_ + 1 + random_.below(2), count_));
        const int index = gapFor(tour, uav_, added.place);
        tour.insert(tour.begin() + index, added);
        return retime(tour, index);
    }

    /// Moves a few visits elsewhere in the tour, or to another UAV's.
    bool relocate() {
        constexpr int kMostVisits = 3;
        Tour& tour = editor_.editTour(uav_, random_.below(count_));
        const auto end = tour.begin() + std::min(index_ + 1 + random_.below(kMostVisits), count_);
        Tour moved(tour.begin() + index_, end);
        tour.erase(tour.begin() + index_, end);
        if (random_.chance(0.5)) std::ranges::reverse(moved);
        const int taker = random_.below(rules_.uavCount());
        Tour& target = editor_.editTour(taker, random_.below(countOf(keptTour(taker)) + 1));
        target.insert(target.begin() + gapFor(target, taker, moved.front().place), moved.begin(),
                      moved.end());
        return retime(tour, index_);
    }

    /// The nearest of a few visits of a tour to the move's own.
    int visitNear(const Tour& tour) {
        constexpr int kVisitsForOneDraw = 6;
        const Vec3 place = keptTour(uav_)[index_].place;
        std::pair<double, int> best{kInfinity, 0};
        for (int draws = 1 + countOf(tour) / kVisitsForOneDraw; draws > 0; --draws) {
            const int i = anyOf(tour);
            if (tour[i].place != place) best = std::min(best, {distance(tour[i].place, place), i});
        }
        return best.second;
    }

    bool reverse() {
        const int other = visitNear(keptTour(uav_));
        const int first = std::min(index_, other) + random_.below(2);
        const int end = std::max(index_, other) + random_.below(2);
        if (end - first < 2) return false;
        Tour& tour = editor_.editTour(uav_, random_.below(count_));
        std::reverse(tour.begin() + first, tour.begin() + end);
        return retime(tour, first);
    }

    bool swapTails() {
        const int other = random_.below(rules_.uavCount());
        if (other == uav_ || keptTour(other).empty()) return false;
        const int cut = random_.chance(0.5) ? visitNear(keptTour(other))
                                            : gapAt(other, timeOf({.uav = uav_, .index = index_})).index;
        Tour& own = editor_.editTour(uav_, index_);
        Tour& others = editor_.editTour(other, cut);
        own.resize(index_);
        others.resize(cut);
        own.insert(own.end(), keptTour(other).begin() + cut, keptTour(other).end());
        others.insert(others.end(), keptTour(uav_).begin() + index_, keptTour(uav_).end());
        return true;
    }

    /// Keeps the waypoints up to some slot. In each later one the UAV hovers, or flies at full speed towards
    /// some UGV. In a mission of a few slots, the good tours are too far apart for small moves to lead from
    /// one to the next.
    bool redraw() {
        const std::span<const Vec3> path = editor_.paths().row(uav_);
        const std::optional<Vec3>& end = rules_.scenario.uavs[uav_].end;
        const double leg_m = rules_.limits.leg_m;
        const double slot_s = rules_.scenario.slot_s;
        const int last_slot = countOf(path) - 1;
        const int kept_slots = random_.below(last_slot);
        const int drawn_slots = kept_slots + 1 + random_.below(last_slot - kept_slots);
        // The priorities have drifted to wherever they suit the old tour.
        if (workshop_.hasPriorities()) {
            for (double& priority : editor_.editLinks().priorities) priority = std::exp(random_.normal() / 2);
        }
        Tour& tour = editor_.editTour(uav_, 0);
        tour = {{.place = path[0]}};
        for (int t = 1; t <= drawn_slots; ++t) {
            const Vec3 from = tour.back().place;
            Vec3 to = path[t];
            if (t > kept_slots) {
                const int ugv = random_.below(rules_.ugvCount() + 1);
                const Vec3 way = ugv < rules_.ugvCount() ? workshop_.atlas.perch(ugv, t) - from : Vec3{};
                to = from + way * (leg_m / std::max(norm(way), leg_m));
            }
            if (end && distance(to, *end) > leg_m * (last_slot - t) + kHoverM) break;
            if (to == from) {
                tour.back().stay_s += slot_s;
            } else {
                const double travel_s = legs_.travelS(from, to).value_or(slot_s);
                tour.push_back({.place = to, .slow_s = std::max(slot_s - travel_s, 0.0)});
            }
        }
        return true;
    }

    bool changeLinks() {
        FleetTours& fleet = editor_.editLinks();
        constexpr double kChannelShare = 0.1;
        if (rules_.hasChoiceOfChannels() && random_.chance(kChannelShare)) {
            fleet.channels[uav_] = random_.below(rules_.channelCount());
            return true;
        }
        if (fleet.quota_share && random_.chance(0.5)) {
            constexpr double kLeastQuotaStep = 0.002;
            constexpr double kMostQuotaStep = 0.2;
            *fleet.quota_share *= std::exp(random_.normal() * stepBetween(kLeastQuotaStep, kMostQuotaStep));
            return true;
        }
        if (!workshop_.hasPriorities()) return false;
        constexpr double kMostFactor = 1000;
        constexpr double kLeastLogStep = 0.05;
        double& priority = fleet.priorities[random_.below(rules_.ugvCount())];
        priority = std::clamp(priority * std::exp(random_.normal() * stepBetween(kLeastLogStep, 2)),
                              1 / kMostFactor, kMostFactor);
        return true;
    }

    TourEditor& editor_;
    const Workshop& workshop_;
    const Problem& rules_;
    const Legs& legs_;
    Random& random_;
    Freedom freedom_;
    int uav_;
    int count_;
    /// A visit of that UAV, if it has any.
    int index_;
    Timetable timetable_;
};

}  // namespace

void tryTourMove(TourEditor& editor, Freedom freedom) {
    editor.judge(TourMove(editor, freedom).make());
}

}  // namespace radiowing::tour
