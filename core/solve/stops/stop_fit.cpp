#include "core/solve/stops/stop_fit.h"

#include "core/geometry/polyline.h"
#include "core/plan/open_ground.h"
#include "core/plan/overflight.h"
#include "core/scenario/route.h"
#include "core/solve/flight/clear_route.h"
#include "core/solve/flight/gate.h"
#include "core/solve/stops/territory.h"

namespace radiowing::stops {
namespace {

// Raising any of the next six numbers gives a closer fit and a slower search.
/// The number of candidate places along the guide, at most.
constexpr int kGuidePlaces = 160;
/// The beam width: the states that are kept for each second.
constexpr int kBeamStates = 8;
/// A leg may lead this many places ahead of the guide's present place, or this many behind it.
constexpr int kPlacesAhead = 40;
constexpr int kPlacesBehind = 4;
/// Legs along the guide may begin in at most this many of a mission's seconds.
constexpr int kMostDepartures = 300;
/// A leg's distance from the guide is measured at this many times.
constexpr int kCostSamples = 8;

/// A greater distance from the guide costs no more than this one, because the guide's links are lost anyway.
constexpr double kFarOffM = 80;
/// The penalty for a leg, in metres from the guide times seconds. A higher one gives fewer legs and a looser
/// fit. It is doubled until the legs are few enough.
constexpr double kFirstLegPenalty = 200;
constexpr int kPenaltyDoublings = 12;
constexpr int kNever = std::numeric_limits<int>::max() / 2;

class StopFitter {
public:
    StopFitter(const Problem& problem, const LegModel& legs, const Traffic& traffic, int uav,
               std::span<const Vec3> path)
        : problem_(problem),
          legs_(legs),
          traffic_(traffic),
          uav_(uav),
          last_s_(traffic.lastSecond()),
          last_arrival_s_(lastArrivalS(problem.scenario, legs)),
          stride_s_(std::max((last_s_ + kGuidePlaces - 1) / kGuidePlaces, 2)) {
        for (int second = 0; second <= last_s_; ++second)
            guide_.push_back(pointAtIndex(path, second / problem.scenario.slot_s));
        if (traffic.hasTerritories()) bendIntoTerritory(problem, traffic, uav, stride_s_, guide_);
        choosePlaces();
        findWaysToEnd();
    }

    std::optional<Stops> fit(double leg_penalty) {
        if (!traffic_.allowsLeg(uav_, places_.front(), places_.front())) return std::nullopt;
        leg_penalty_ = leg_penalty;
        states_.clear();
        beams_.assign(last_s_ + 1, {});
        // The UAV begins at rest, so it may stay at its first place even in a plan with no time for a leg.
        keep({.place = 0, .arrive_s = std::min(last_arrival_s_, 0), .leave_s = 0, .cost = 0, .parent = -1});
        const int every_s = (last_s_ + kMostDepartures - 1) / kMostDepartures;
        for (int second = 0; second < last_s_; ++second) {
            for (const int index : beams_[second]) {
                stay(index);
                if (!isEnd(states_[index].place)) tryLeg(index, next_place_[states_[index].place], 0);
                if (second % every_s != 0) continue;
                tryLegsAlongGuide(index);
                if (states_[index].place != 0) continue;
                for (const int above : places_above_start_) tryLeg(index, above, 0);
            }
        }
        if (beams_[last_s_].empty()) return std::nullopt;
        Stops stops;
        const int best =
            std::ranges::min(beams_[last_s_], {}, [&](int index) { return states_[index].cost; });
        for (int index = best; index >= 0; index = states_[index].parent)
            stops.push_back({.position = places_[states_[index].place],
                             .arrive_s = states_[index].arrive_s,
                             .leave_s = states_[index].leave_s});
        std::ranges::reverse(stops);
        stops.front().arrive_s = 0;
        return stops;
    }

private:
    struct State {
        int place;
        int arrive_s;
        int leave_s;
        double cost;
        /// The state in which the UAV left the stop before.
        int parent;
    };

    /// Chooses the candidate places for stops. Most lie along the guide. The corners of a direct route are
    /// added in case the guide leaves no time for stops. A ring of places is added in case the guide ends too
    /// near its start for a single leg.
    void choosePlaces() {
        for (int second = 0; second < last_s_; second += stride_s_) places_.push_back(guide_[second]);
        places_.push_back(guide_.back());
        guide_places_ = countOf(places_);
        const Uav& uav = problem_.scenario.uavs[uav_];
        if (!uav.start) places_.front() = nearOpenGround(places_.front());
        const Vec3 last = uav.end ? guide_.back() : nearOpenGround(guide_.back());
        if (last != places_.back()) places_.push_back(last);
        addPlacesAboveEnds();
        if (const auto route = findClearRoute(problem_, places_.front(), last, [] { return false; }))
            places_.insert(places_.end(), route->begin() + 1, route->end() - 1);
        constexpr int kBearings = 8;
        const Vec3 middle = mix(guide_.front(), guide_.back(), 0.5);
        // The ring grows with the change of height, so that the legs to it are not too steep.
        constexpr double kLeastRingRadiusM = 10;
        const double radius_m = std::abs(guide_.front().z - guide_.back().z) + kLeastRingRadiusM;
        for (int bearing = 0; bearing < kBearings; ++bearing)
            places_.push_back(problem_.limits.volume.clamp(
                middle + atHeight(heading(2 * kPi * bearing / kBearings) * radius_m, 0)));
        is_clear_ = {countOf(places_), countOf(places_)};
        // On a site without open ground the export will say so, and the plan may end anywhere.
        const bool can_land = !uav.end && isNearOpenGround(problem_, last);
        for (const Vec3 place : places_)
            is_end_.push_back(uav.end ? place == *uav.end : !can_land || isNearOpenGround(problem_, place));
    }

    Vec3 nearOpenGround(Vec3 end) const {
        return isNearOpenGround(problem_, end) ? end : nearestOverOpenGround(problem_, end).value_or(end);
    }

    /// A UAV that starts or ends between walls gets out only by a vertical leg.
    void addPlacesAboveEnds() {
        constexpr int kLevels = 4;
        const Vec3 first = places_.front();
        const Vec3 last = places_.back();
        const double clearance_m = problem_.limits.clearance_m;
        const double over_z =
            clearingZ(problem_, first.xy(), last.xy(), std::max(first.z, last.z), clearance_m, Zones::Count);
        for (const Vec3 end : first.xy() == last.xy() ? std::vector{first} : std::vector{first, last}) {
            const double ceiling_z = problem_.limits.volume.pointAt(end.xy(), 1).z;
            for (int level = 0; level <= kLevels; ++level) {
                const double z = level == 0 ? over_z : mix(end.z, ceiling_z, 1.0 * level / kLevels);
                if (z <= end.z || z > ceiling_z) continue;
                if (end == first) places_above_start_.push_back(countOf(places_));
                places_.push_back(atHeight(end.xy(), z));
            }
        }
    }

    bool isEnd(int place) const { return is_end_[place]; }

    bool isClear(int from, int to) {
        std::optional<bool>& known = is_clear_(std::min(from, to), std::max(from, to));
        if (known) return *known;
        // A leg from a fixed end may use that end's concession. keepsClearInTime() then checks when it does.
        const bool touches_end =
            std::min(from, to) == 0 || places_[from] == guide_.back() || places_[to] == guide_.back();
        const double clearance_m =
            touches_end ? clearanceM(0, last_s_) : clearanceM(last_s_ / 2, last_s_ / 2 + 1);
        known = traffic_.allowsLeg(uav_, places_[from], places_[to]) &&
                problem_.obstacles.isClear(places_[from], places_[to], clearance_m) &&
                problem_.limits.volume.holdsLeg(places_[from], places_[to], kRuleTolerance);
        return *known;
    }

    double clearanceM(int from_s, int until_s) const {
        return problem_.limits.distanceM(uav_, Concession::kObstacles, from_s, until_s) - kRuleTolerance;
    }

    /// Whether these positions, one for each second from `first_s` on, keep from the other UAVs, and are
    /// within the margin of an obstacle only while that is conceded.
    bool keepsClearInTime(int first_s, std::span<const Vec3> positions) const {
        if (!traffic_.allows(uav_, first_s, positions)) return false;
        if (problem_.limits.concessions.empty()) return true;
        for (int i = 0; i + 1 < countOf(positions); ++i) {
            if (!problem_.obstacles.isClear(positions[i], positions[i + 1],
                                            clearanceM(first_s + i, first_s + i + 1)))
                return false;
        }
        return true;
    }

    /// Finds the quickest way from each place to the end, by Dijkstra's algorithm run backwards from the end.
    void findWaysToEnd() {
        const int count = countOf(places_);
        to_end_s_.assign(count, kNever);
        next_place_.assign(count, 0);
        for (int place = 0; place < count; ++place) {
            if (isEnd(place)) to_end_s_[place] = 0;
        }
        std::vector<bool> is_done(count);
        for (int round = 0; round < count; ++round) {
            int to = -1;
            for (int place = 0; place < count; ++place) {
                if (!is_done[place] && (to < 0 || to_end_s_[place] < to_end_s_[to])) to = place;
            }
            if (to_end_s_[to] == kNever) return;
            is_done[to] = true;
            for (int from = 0; from < count; ++from) {
                if (is_done[from]) continue;
                const auto range = legs_.travelRange(places_[from], places_[to]);
                if (!range) continue;
                const int stay_s = isEnd(to) ? 0 : legs_.leastStayS();
                const int through_s = range->least_s + stay_s + to_end_s_[to];
                if (through_s >= to_end_s_[from] || !isClear(from, to)) continue;
                to_end_s_[from] = through_s;
                next_place_[from] = to;
            }
        }
    }

    double offGuideM(Vec3 position, double time_s) const {
        return std::min(distance(position, pointAtIndex<Vec3>(guide_, time_s)), kFarOffM);
    }

    bool canEnd(const State& state) const {
        return (isEnd(state.place) ? state.arrive_s : state.leave_s + to_end_s_[state.place]) <=
               last_arrival_s_;
    }

    /// The position in its beam that a state would take: that of a state at the same place, or else a free
    /// one, or else that of the most costly state. Returns nothing if the state there is at least as cheap.
    std::optional<int> beamPositionFor(const State& state) const {
        const std::vector<int>& beam = beams_[state.leave_s];
        auto replaced = std::ranges::find(beam, state.place, [&](int index) { return states_[index].place; });
        if (replaced == beam.end() && countOf(beam) < kBeamStates) return countOf(beam);
        if (replaced == beam.end())
            replaced = std::ranges::max_element(beam, {}, [&](int index) { return states_[index].cost; });
        if (states_[*replaced].cost <= state.cost) return std::nullopt;
        return static_cast<int>(replaced - beam.begin());
    }

    void keep(const State& state) {
        const std::optional<int> position = canEnd(state) ? beamPositionFor(state) : std::nullopt;
        if (!position) return;
        std::vector<int>& beam = beams_[state.leave_s];
        if (*position < countOf(beam)) {
            // The replaced state has not been expanded yet, so no other state has it as a parent.
            states_[beam[*position]] = state;
            return;
        }
        beam.push_back(countOf(states_));
        states_.push_back(state);
    }

    void stay(int index) {
        State state = states_[index];
        const Vec3 place = places_[state.place];
        if (!keepsClearInTime(state.leave_s, std::array{place, place})) return;
        state.cost += offGuideM(place, state.leave_s + 0.5);
        ++state.leave_s;
        keep(state);
    }

    void tryLegsAlongGuide(int index) {
        const int leave_s = states_[index].leave_s;
        const int now = leave_s / stride_s_;
        for (int to = std::max(now - kPlacesBehind, 0); to < std::min(now + kPlacesAhead, guide_places_);
             ++to) {
            // The UAV should arrive so that its stay is centred on the moment at which the guide passes
            // there.
            const int until_s = to * stride_s_ - leave_s;
            tryLeg(index, to, until_s - legs_.leastStayS() / 2);
        }
    }

    void tryLeg(int index, int to_place, int wanted_travel_s) {
        const State left = states_[index];
        const Vec3 from = places_[left.place];
        const Vec3 to = places_[to_place];
        const auto range = legs_.travelRange(from, to);
        if (!range) return;
        const int travel_s = std::clamp(wanted_travel_s, range->least_s, range->most_s);
        const int arrive_s = left.leave_s + travel_s;
        State state{.place = to_place,
                    .arrive_s = arrive_s,
                    .leave_s = std::min(arrive_s + legs_.leastStayS(), last_s_),
                    .cost = left.cost + leg_penalty_,
                    .parent = index};
        if (!canEnd(state) || !beamPositionFor(state)) return;

        const LegModel::Pace pace = legs_.paceOf(from, to, travel_s);
        const int whole_s = state.leave_s - left.leave_s;
        const double sample_s = 1.0 * whole_s / kCostSamples;
        for (int sample = 0; sample < kCostSamples; ++sample) {
            const double elapsed_s = (sample + 0.5) * sample_s;
            state.cost +=
                sample_s * offGuideM(mix(from, to, pace.shareAt(elapsed_s)), left.leave_s + elapsed_s);
        }
        if (!beamPositionFor(state) || !isClear(left.place, to_place)) return;
        passed_.clear();
        for (int second = 0; second <= whole_s; ++second)
            passed_.push_back(mix(from, to, pace.shareAt(second)));
        if (keepsClearInTime(left.leave_s, passed_)) keep(state);
    }

    const Problem& problem_;
    const LegModel& legs_;
    const Traffic& traffic_;
    int uav_;
    int last_s_;
    int last_arrival_s_;
    /// The time between two neighbouring places along the guide.
    int stride_s_;
    /// The dense path at each second.
    std::vector<Vec3> guide_;
    std::vector<Vec3> places_;
    int guide_places_ = 0;
    std::vector<int> places_above_start_;
    std::vector<bool> is_end_;
    Table<std::optional<bool>> is_clear_;
    /// For each place: the least time from leaving it to reaching the end, and the next place on that way.
    std::vector<int> to_end_s_;
    std::vector<int> next_place_;

    double leg_penalty_ = 0;
    std::vector<State> states_;
    /// For each second, the states that may leave then.
    std::vector<std::vector<int>> beams_;
    std::vector<Vec3> passed_;
};

}  // namespace

int allowedLegs(const Scenario& scenario) {
    // This allows 100 items in ten minutes. A shorter time allows more legs, and so a higher rate.
    constexpr double kSecondsForEachItem = 6;
    constexpr int kItemsBesidesLegs = 8;
    constexpr int kFewestLegs = 6;
    const Autopilot autopilot = plannedAutopilot(scenario.autopilot).value();
    // Each leg needs a change of speed and a waypoint. ArduCopter may also need a wait for the clock.
    const int items_per_leg = autopilot == Autopilot::Px4 ? 2 : 3;
    const int items = std::min(static_cast<int>(planDurationS(scenario) / kSecondsForEachItem),
                               mostItems(autopilot) - kMostHoldPieces);
    return std::max((items - kItemsBesidesLegs) / items_per_leg, kFewestLegs) + (hasPads(scenario) ? 2 : 0);
}

int lastArrivalS(const Scenario& scenario, const LegModel& legs) {
    return static_cast<int>(planDurationS(scenario) + kRuleTolerance) - legs.settlingS();
}

std::vector<Stops> fitStops(const Problem& problem, const LegModel& legs, const Paths& guides,
                            Traffic& traffic) {
    std::vector<Stops> missions;
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (const std::optional<Vec3> pad = padOf(problem.scenario, m)) {
            if (!traffic.allowsLeg(m, *pad, gateOf(problem, m))) break;
            missions.push_back({{.position = *pad, .leave_s = traffic.lastSecond(), .is_on_ground = true}});
            continue;
        }
        StopFitter fitter(problem, legs, traffic, m, guides.row(m));
        const auto isTooLong = [&](const Stops& stops) {
            return countOf(stops) - 1 > allowedLegs(problem.scenario);
        };
        std::optional<Stops> stops = fitter.fit(kFirstLegPenalty);
        for (int doublings = 1; stops && isTooLong(*stops) && doublings <= kPenaltyDoublings; ++doublings)
            stops = fitter.fit(std::ldexp(kFirstLegPenalty, doublings));
        if (!stops || isTooLong(*stops)) break;
        std::vector<Vec3> positions(traffic.lastSecond() + 1);
        legs.sketch(*stops, 0, 1, positions);
        traffic.reserve(m, 0, positions);
        traffic.reserveRoute(m, *stops);
        missions.push_back(std::move(*stops));
    }
    return missions;
}

}  // namespace radiowing::stops
