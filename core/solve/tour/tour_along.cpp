#include "core/solve/tour/tour_along.h"

#include "core/geometry/polyline.h"
#include "core/plan/rules.h"
#include "core/solve/stops/stop_fit.h"
#include "core/solve/tour/pilot.h"

namespace radiowing::tour {
namespace {

Timetable haltsOf(const Stops& stops) {
    Timetable halts;
    for (const Stop& stop : stops)
        halts.push_back({.place = stop.position,
                         .arrive_s = 1.0 * stop.arrive_s,
                         .leave_s = 1.0 * stop.leave_s,
                         .is_on_ground = stop.is_on_ground});
    return halts;
}

/// Where a path hovers or all but stops, and between those the corners that it cannot do without.
Timetable haltsAlong(const Problem& rules, int uav, std::span<const Vec3> path) {
    // Shares of the longest leg. A tour stops at each corner, so it should not follow every wiggle.
    constexpr double kRestingShare = 0.01;
    constexpr double kSlowShare = 0.3;
    constexpr double kCornerShare = 1;
    const double leg_m = rules.limits.leg_m;
    const auto speed = [&](int t) { return norm(legFrom(path, t - 1)) + norm(legFrom(path, t)); };
    const auto rests = [&](int t) { return norm(legFrom(path, t)) < kRestingShare * leg_m; };
    const std::vector<int> slots = pointsToKeep(countOf(path), [&](int t, int from, int to) {
        const bool all_but_stops = speed(t) < 2 * kSlowShare * leg_m &&
                                   speed(t) < speed(t - 1) - kRestingShare * leg_m &&
                                   speed(t) <= speed(t + 1);
        if (rests(t) != rests(t - 1) || (all_but_stops && !rests(t))) return kInfinity;
        return distance(path[t], nearestOnSegment(path[t], path[from], path[to])) - kCornerShare * leg_m;
    });
    Timetable halts;
    for (const int t : slots) {
        const double time_s = t * rules.scenario.slot_s;
        const bool is_on_ground = isOnGround(rules.scenario, uav, path[t]);
        if (halts.empty() || halts.back().is_on_ground != is_on_ground ||
            distance(halts.back().place, path[t]) > kSlowShare * leg_m)
            halts.push_back({.place = path[t], .arrive_s = time_s, .is_on_ground = is_on_ground});
        halts.back().leave_s = time_s;
    }
    return halts;
}

class TourTracer {
public:
    explicit TourTracer(const Workshop& workshop)
        : legs_(workshop.roadmap.legs()), rules_(workshop.rules), pilot_(workshop.roadmap) {}

    std::optional<Tour> trace(int uav, Timetable halts) {
        if (lastPlaceOf(rules_.scenario, uav)) halts.pop_back();
        const bool is_withdrawn = !rules_.mayServe(uav, rules_.slotCount() - 1);
        Tour tour;
        for (const Halt& halt : halts) {
            if (!is_withdrawn && halt.leave_s > legs_.readyS(uav)) add(uav, tour, halt);
        }
        while (!fits(uav, tour)) {
            if (tour.empty()) return std::nullopt;
            tour.pop_back();
        }
        return tour;
    }

private:
    /// The visit is slowed to arrive when the halt does, and stays until it leaves.
    void add(int uav, Tour& tour, const Halt& halt) {
        const Vec3 place = halt.is_on_ground ? halt.place : rules_.limits.volume.clamp(halt.place);
        tour.push_back({.place = place, .is_on_pad = halt.is_on_ground});
        const auto readyS = [&]() -> std::optional<double> {
            if (!pilot_.schedule(uav, tour, timetable_)) return std::nullopt;
            const auto own = std::ranges::find(timetable_, countOf(tour) - 1, &Halt::visit);
            if (own == timetable_.begin()) return legs_.readyS(uav);
            return own->arrive_s + (own->is_on_ground ? legs_.turnaroundS() : 0);
        };
        const std::optional<double> soonest_s = readyS();
        if (!soonest_s) return tour.pop_back();
        if (!halt.is_on_ground) tour.back().slow_s = std::max(halt.arrive_s - *soonest_s, 0.0);
        tour.back().stay_s = std::max(halt.leave_s - readyS().value_or(kInfinity), 0.0);
    }

    bool fits(int uav, Tour& tour) {
        Tour timed = tour;
        if (!pilot_.scheduleInTime(uav, timed, std::max(countOf(tour) - 1, 0), timetable_) ||
            (legs_.autopilot() != nullptr && countOf(timetable_) - 1 > stops::allowedLegs(rules_.scenario)))
            return false;
        tour = std::move(timed);
        return true;
    }

    const Legs& legs_;
    const Problem& rules_;
    Pilot pilot_;
    Timetable timetable_;
};

}  // namespace

std::optional<FleetTours> toursAlong(const Workshop& workshop, const Plan& plan) {
    const Problem& rules = workshop.rules;
    FleetTours fleet{.tours = {},
                     .priorities = std::vector<double>(rules.ugvCount(), 1),
                     .channels = rules.channelsOf(plan)};
    // A plan from before an edit may have more channels than there are now.
    for (int& channel : fleet.channels) channel %= rules.channelCount();
    TourTracer tracer(workshop);
    for (int m = 0; m < rules.uavCount(); ++m) {
        std::optional<Tour> tour = tracer.trace(
            m, plan.missions.empty() ? haltsAlong(rules, m, plan.paths.row(m)) : haltsOf(plan.missions[m]));
        if (!tour) return std::nullopt;
        fleet.tours.push_back(std::move(*tour));
    }
    return fleet;
}

}  // namespace radiowing::tour
