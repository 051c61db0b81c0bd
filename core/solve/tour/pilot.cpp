#include "core/solve/tour/pilot.h"

#include <bit>

#include "core/base/random.h"

namespace radiowing::tour {

std::size_t Pilot::HashOfEnds::operator()(const Ends& ends) const {
    // Any weights will do that are unlikely to give two legs the same sum.
    constexpr Vec3 kOfStart{1, std::numbers::sqrt2, std::numbers::sqrt3};
    constexpr Vec3 kOfEnd{std::numbers::pi, std::numbers::e, std::numbers::ln10};
    return Random(std::bit_cast<std::uint64_t>(dot(ends.first, kOfStart) + dot(ends.second, kOfEnd))).bits();
}

const std::vector<Vec3>* Pilot::bendsBetween(Vec3 from, Vec3 to) {
    static const std::vector<Vec3> kNone;
    if (roadmap_.isOpen() || from == to) return &kNone;
    // Most of what is remembered belongs to moves that were refused.
    constexpr std::size_t kMostKnownWays = 20'000;
    if (known_bends_.size() > kMostKnownWays) known_bends_.clear();
    const auto [way, is_new] = known_bends_.try_emplace({from, to});
    std::optional<std::vector<Vec3>>& bends = way->second;
    if (is_new) bends = roadmap_.bendsBetween(from, to);
    return bends ? &*bends : nullptr;
}

bool Pilot::addLeg(Timetable& timetable, double& wanted_s, const Visit& next, int index) const {
    Halt& from = timetable.back();
    const std::optional<double> travel_s = legs_.travelS(from.place, next.place, next.slow_s);
    const double slot_s = legs_.rules().scenario.slot_s;
    // A landing from a visit begins with a waypoint, as it does from a gate.
    if (next.is_on_pad) wanted_s = std::max(wanted_s, std::ceil(from.arrive_s / slot_s) * slot_s);
    from.leave_s = legs_.departureS(timetable, wanted_s, next.place);
    wanted_s = from.leave_s + travel_s.value_or(0);
    timetable.push_back({.place = next.place,
                         .arrive_s = wanted_s,
                         .leave_s = wanted_s,
                         .visit = index,
                         .is_on_ground = next.is_on_pad});
    return travel_s.has_value();
}

bool Pilot::goOn(int uav, Timetable& timetable, double wanted_s, const Visit& next, int index) {
    const bool takes_off = timetable.back().is_on_ground;
    const Vec3 from = takes_off ? legs_.gate(uav) : timetable.back().place;
    const Vec3 to = next.is_on_pad ? legs_.gate(uav) : next.place;
    const std::vector<Vec3>* bends = bendsBetween(from, to);
    if (bends == nullptr) return false;
    corners_ = *bends;
    // A UAV does not stop at its gate if it goes straight on through it.
    if (takes_off && !isVertical(from, corners_.empty() ? to : corners_.front()))
        corners_.insert(corners_.begin(), from);
    if (next.is_on_pad && !isVertical(corners_.empty() ? from : corners_.back(), to)) corners_.push_back(to);
    return std::ranges::all_of(
               corners_, [&](Vec3 corner) { return addLeg(timetable, wanted_s, {.place = corner}, -1); }) &&
           addLeg(timetable, wanted_s, next, index);
}

bool Pilot::schedule(int uav, const Tour& tour, Timetable& timetable) {
    const Scenario& scenario = legs_.rules().scenario;
    const std::optional<Vec3> pad = padOf(scenario, uav);
    timetable.clear();
    double wanted_s = legs_.readyS(uav);
    const auto reach = [&](Visit visit, int index) {
        if (visit.is_on_pad && !pad) return false;
        if (visit.is_on_pad) visit = {.place = *pad, .stay_s = visit.stay_s, .is_on_pad = true};
        if (timetable.empty()) {
            timetable.push_back({.place = visit.place, .visit = index, .is_on_ground = visit.is_on_pad});
        } else if (timetable.back().place == visit.place) {
            timetable.back().visit = std::max(timetable.back().visit, index);
        } else {
            if (!goOn(uav, timetable, wanted_s, visit, index)) return false;
            wanted_s = timetable.back().arrive_s + (visit.is_on_pad ? legs_.turnaroundS() : 0);
        }
        wanted_s += visit.stay_s;
        return true;
    };
    if (const std::optional<Vec3> first = legs_.firstPlace(uav))
        reach({.place = *first, .is_on_pad = isOnGround(scenario, uav, *first)}, -1);
    for (int i = 0; i < countOf(tour); ++i) {
        if (!reach(tour[i], i)) return false;
    }
    const std::optional<Vec3> last = lastPlaceOf(scenario, uav);
    return last ? reach({.place = *last, .is_on_pad = pad.has_value()}, -1) : !timetable.empty();
}

bool Pilot::scheduleInTime(int uav, Tour& tour, int yielding, Timetable& timetable) {
    // Stays are rounded, and some have a least length, so one try may not be enough.
    constexpr int kTries = 5;
    constexpr double kRoundingS = 1e-9;
    for (int tries = 0; tries < kTries; ++tries) {
        if (!schedule(uav, tour, timetable)) return false;
        if (spareS(timetable) >= -kRoundingS) return true;
        double excess_s = -spareS(timetable) + tries * legs_.rules().scenario.slot_s / 2;
        for (int i = 0; i < countOf(tour) && excess_s > 0; ++i)
            excess_s = shorten(tour[(yielding + tries + i) % countOf(tour)], excess_s);
        if (excess_s > 0 && tries == 0) return false;
    }
    return false;
}

double shorten(Visit& visit, double time_s) {
    for (double* slack_s : {&visit.stay_s, &visit.slow_s}) {
        const double taken_s = std::min(*slack_s, time_s);
        *slack_s -= taken_s;
        time_s -= taken_s;
    }
    return time_s;
}

}  // namespace radiowing::tour
