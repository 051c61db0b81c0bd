#include "core/solve/stops/stop_editing.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/scenario/pads.h"
#include "core/solve/schedule/link_budget.h"
#include "core/solve/stops/stop_fit.h"
#include "core/solve/stops/stop_planner.h"

namespace radiowing::stops {
namespace {

bool staysInPlace(const Problem& problem, const Stops& stops, int uav, int index) {
    const Uav& vehicle = problem.scenario.uavs[uav];
    return stops[index].is_on_ground || (index == 0 && vehicle.start) ||
           (index + 1 == countOf(stops) && vehicle.end);
}

/// A forward pass delays each stop as far as it must be. A backward pass then takes the time that is lacking
/// at the end from the stays and the slow legs before it.
void retime(const Problem& problem, const LegModel& legs, Stops& stops, const Stops& before) {
    const int count = countOf(stops);
    std::vector<LegModel::TravelRange> ranges(count);
    for (int i = 1; i < count; ++i) {
        const auto range = legs.travelRange(stops[i - 1].position, stops[i].position);
        if (!range)
            throw InputError(
                "a leg to or from that stop would be too short or too steep for the autopilot to keep time");
        ranges[i] = *range;
    }
    // A stay on the ground is for a fresh battery.
    const auto leastStayS = [&](int i) {
        if (i == 0 || i + 1 == count) return 0;
        const int stay_s = before[i].leave_s - before[i].arrive_s;
        return before[i].is_on_ground ? stay_s : std::min(stay_s, legs.leastStayS());
    };
    for (int i = 1; i < count; ++i) {
        const int left_s = stops[i - 1].leave_s;
        stops[i].arrive_s =
            std::clamp(before[i].arrive_s, left_s + ranges[i].least_s, left_s + ranges[i].most_s);
        stops[i].leave_s = std::max(before[i].leave_s, stops[i].arrive_s + leastStayS(i));
    }
    int latest_s = std::max(lastArrivalS(problem.scenario, legs), before.back().arrive_s);
    for (int i = count - 1; i > 0 && stops[i].arrive_s > latest_s; --i) {
        stops[i].arrive_s = latest_s;
        stops[i - 1].leave_s = std::min(stops[i - 1].leave_s, latest_s - ranges[i].least_s);
        latest_s = stops[i - 1].leave_s - leastStayS(i - 1);
    }
    if (stops.front().leave_s < 0)
        throw InputError(
            fmt::format("the mission is {} s too short to go there and end in time", -stops.front().leave_s));
    stops.back().leave_s = std::max(before.back().leave_s, stops.back().arrive_s);
}

void dropLostLinks(const Problem& problem, Plan& plan) {
    const Schedule before = plan.schedule;
    const HeardLosses heard = *HeardLosses::of(problem, plan.paths, sendersAround(problem, before, 0));
    LinkBudget(problem, plan, heard).dropWeakLinks(plan.schedule);
    forEachLink(before, [&](int m, int n, int t) {
        if (isOnGround(problem.scenario, m, plan.paths(m, t))) plan.schedule(m, t) = kIdle;
        if (plan.schedule(m, t) == kIdle) plan.power_w(n, t) = 0;
    });
}

}  // namespace

bool isMovable(const Problem& problem, const Plan& plan, int uav, int index) {
    return !problem.resumed && !staysInPlace(problem, plan.missions[uav], uav, index);
}

std::vector<Vec3> placesAfterMove(const Problem& problem, const Plan& plan, int uav, int index, Vec3 to) {
    const Stops& stops = plan.missions[uav];
    std::vector<Vec3> places(stops.size());
    std::ranges::transform(stops, places.begin(), &Stop::position);
    int first = index;
    int last = index;
    while (first > 0 && isVertical(places[first - 1], places[index])) --first;
    while (last + 1 < countOf(stops) && isVertical(places[last + 1], places[index])) ++last;
    for (int i = first; i <= last; ++i) {
        if (staysInPlace(problem, stops, uav, i)) to = atHeight(places[index].xy(), to.z);
    }
    const Terrain& terrain = problem.scenario.terrain;
    to = problem.limits.volume.clamp(to);
    for (int i = first; i <= last && to.xy() != stops[index].position.xy(); ++i)
        places[i] = terrain.above(to.xy(), terrain.heightOf(places[i]));
    places[index] = to;
    return places;
}

Plan withStopMoved(const Problem& problem, Plan plan, int uav, int index, Vec3 to) {
    const Stops before = plan.missions[uav];
    const std::vector<Vec3> places = placesAfterMove(problem, plan, uav, index, to);
    Stops& stops = plan.missions[uav];
    for (int i = 0; i < countOf(stops); ++i) stops[i].position = places[i];
    if (stops == before) return plan;
    const LegModel legs(problem.scenario);
    retime(problem, legs, stops, before);
    flyMission(problem, legs, plan, uav);
    dropLostLinks(problem, plan);
    return plan;
}

}  // namespace radiowing::stops
