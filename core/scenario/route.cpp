#include "core/scenario/route.h"

#include "core/geometry/polyline.h"
#include "core/scenario/drive.h"
#include "core/scenario/flight_limits.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

/// A route that repeats is periodic, so any time can be reduced to a time on the first pass along the route.
struct LapTime {
    /// A time greater than the route's duration means that a loop is on the leg back to its start.
    double time_s;
    bool is_backwards = false;
};

// The functions here count in steady time: that of the same UGV without limits or delays.

double steadyDurationS(const Ugv& ugv) {
    if (!ugv.times_s.empty()) return ugv.times_s.back();
    const double length_m = routeLengthM(ugv);
    if (length_m == 0) return 0;
    return ugv.speed_mps > 0 ? length_m / ugv.speed_mps : kInfinity;
}

double steadyTimeS(const Ugv& ugv, double time_s) {
    time_s = undelayedTimeS(ugv.delays, time_s);
    return ugv.drive && drivesBySpeed(ugv) ? Drive(ugv, *ugv.drive).alongM(time_s) / ugv.speed_mps : time_s;
}

/// The time for the leg from the end of a loop back to its start, at the route's mean speed.
double closingDurationS(const Ugv& ugv) {
    return distance(ugv.route.back(), ugv.route.front()) / routeLengthM(ugv) * steadyDurationS(ugv);
}

LapTime lapTimeAt(const Ugv& ugv, double time_s) {
    if (ugv.repeat == RouteRepeat::Once || routeLengthM(ugv) == 0) return {time_s};
    const double duration_s = steadyDurationS(ugv);
    if (duration_s == 0 || std::isinf(duration_s)) return {time_s};
    if (ugv.repeat == RouteRepeat::Loop) return {std::fmod(time_s, duration_s + closingDurationS(ugv))};
    const double in_lap_s = std::fmod(time_s, 2 * duration_s);
    if (in_lap_s < duration_s) return {in_lap_s};
    return {.time_s = 2 * duration_s - in_lap_s, .is_backwards = true};
}

bool isClosingItsLoop(const Ugv& ugv, double lap_time_s) {
    return ugv.repeat == RouteRepeat::Loop && ugv.route.back() != ugv.route.front() &&
           steadyDurationS(ugv) > 0 && lap_time_s > steadyDurationS(ugv);
}

/// How many of the route's points the UGV has reached at this time of its first pass.
int pointsReached(const Ugv& ugv, double time_s) {
    if (!ugv.times_s.empty())
        return static_cast<int>(std::ranges::upper_bound(ugv.times_s, time_s) - ugv.times_s.begin());
    int reached = 1;
    for (double along_m = 0; reached < countOf(ugv.route); ++reached) {
        along_m += distance(ugv.route[reached - 1], ugv.route[reached]);
        if (along_m > time_s * ugv.speed_mps) break;
    }
    return reached;
}

Vec2 firstPassPositionAt(const Ugv& ugv, double time_s) {
    if (ugv.times_s.empty()) return pointAlong<Vec2>(ugv.route, time_s * ugv.speed_mps);
    const int next = pointsReached(ugv, time_s);
    if (next == 0) return ugv.route.front();
    if (next == countOf(ugv.route)) return ugv.route.back();
    const double since_s = ugv.times_s[next - 1];
    return mix(ugv.route[next - 1], ugv.route[next], (time_s - since_s) / (ugv.times_s[next] - since_s));
}

Vec2 steadyPositionAt(const Ugv& ugv, double time_s) {
    const double lap_time_s = lapTimeAt(ugv, time_s).time_s;
    if (!isClosingItsLoop(ugv, lap_time_s)) return firstPassPositionAt(ugv, lap_time_s);
    return mix(ugv.route.back(), ugv.route.front(),
               (lap_time_s - steadyDurationS(ugv)) / closingDurationS(ugv));
}

/// When it passes the points of its first lap. The last is the lap's end.
std::vector<double> lapTimesS(const Ugv& ugv) {
    std::vector<double> times_s = ugv.times_s;
    if (times_s.empty()) {
        times_s.push_back(0);
        for (int i = 1; i < countOf(ugv.route); ++i)
            times_s.push_back(times_s.back() + distance(ugv.route[i - 1], ugv.route[i]) / ugv.speed_mps);
    }
    const double duration_s = times_s.back();
    if (ugv.repeat == RouteRepeat::Loop) times_s.push_back(duration_s + closingDurationS(ugv));
    if (ugv.repeat != RouteRepeat::Shuttle) return times_s;
    for (int i = countOf(ugv.route) - 2; i >= 0; --i) times_s.push_back(2 * duration_s - times_s[i]);
    times_s.push_back(2 * duration_s);
    return times_s;
}

bool canReachEnds(const Scenario& scenario) {
    const FlightLimits limits(scenario);
    const int legs = scenario.slot_count - 1;
    // A path round buildings is taken to be this many times as long as the straight line. A larger factor
    // makes fitted missions longer, and less likely to be infeasible.
    constexpr double kDetour = 1.5;
    return std::ranges::all_of(scenario.uavs, [&](const Uav& uav) {
        return !uav.start || !uav.end ||
               (kDetour * distance(*uav.start, *uav.end) <= limits.rangeM(legs) &&
                std::abs(uav.end->z - uav.start->z) <= limits.climb_m * legs);
    });
}

}  // namespace

std::vector<Vec2> lapOf(const Ugv& ugv) {
    std::vector<Vec2> lap = ugv.route;
    if (ugv.repeat == RouteRepeat::Loop && lap.back() != lap.front()) lap.push_back(ugv.route.front());
    return lap;
}

double routeLengthM(const Ugv& ugv) {
    return polylineLength<Vec2>(ugv.route);
}

double routeDurationS(const Ugv& ugv) {
    return ugv.drive && drivesBySpeed(ugv) ? Drive(ugv, *ugv.drive).timeAtS(routeLengthM(ugv))
                                           : steadyDurationS(ugv);
}

double undelayedTimeS(std::span<const UgvDelay> delays, double time_s) {
    for (int i = countOf(delays) - 1; i >= 0; --i) {
        const UgvDelay& delay = delays[i];
        if (time_s >= delay.at_s) time_s = std::max(time_s - delay.by_s, delay.at_s);
    }
    return time_s;
}

Vec2 routePositionAt(const Ugv& ugv, double time_s) {
    return steadyPositionAt(ugv, steadyTimeS(ugv, time_s));
}

Vec2 routeHeadingAt(const Ugv& ugv, double time_s) {
    const LapTime lap = lapTimeAt(ugv, steadyTimeS(ugv, time_s));
    if (isClosingItsLoop(ugv, lap.time_s)) return unit(ugv.route.front() - ugv.route.back());
    const int begun_legs = pointsReached(ugv, lap.time_s);
    // Find the last leg that has begun and has a length. If there is none, take the first leg with a length.
    std::optional<Vec2> direction;
    for (int i = 1; i < countOf(ugv.route) && (!direction || i <= begun_legs); ++i) {
        const Vec2 leg = ugv.route[i] - ugv.route[i - 1];
        if (norm(leg) > 0) direction = unit(leg);
    }
    return direction.value_or(Vec2{0, 1}) * (lap.is_backwards ? -1 : 1);
}

std::optional<std::vector<RouteStop>> timetableOf(const Ugv& ugv, double from_s, double until_s, int most) {
    const double first = steadyTimeS(ugv, from_s);
    const double last = steadyTimeS(ugv, until_s);
    std::vector<double> steady_times_s{first};
    if (const double duration_s = steadyDurationS(ugv);
        duration_s > 0 && std::isfinite(duration_s) && routeLengthM(ugv) > 0) {
        const std::vector<double> lap_s = lapTimesS(ugv);
        const bool repeats = ugv.repeat != RouteRepeat::Once;
        for (double lap = repeats ? std::floor(first / lap_s.back()) : 0; steady_times_s.back() <= last;
             ++lap) {
            for (const double time_s : lap_s) {
                const double passed_s = lap * lap_s.back() + time_s;
                if (passed_s > steady_times_s.back() && steady_times_s.back() <= last)
                    steady_times_s.push_back(passed_s);
            }
            if (countOf(steady_times_s) > most) return std::nullopt;
            if (!repeats) break;
        }
    }
    Ugv undelayed = ugv;
    undelayed.delays.clear();
    for (const UgvDelay& delay : ugv.delays) {
        const double held_s = steadyTimeS(undelayed, delay.at_s);
        if (held_s > first && held_s < steady_times_s.back()) steady_times_s.push_back(held_s);
        undelayed.delays.push_back(delay);
    }
    std::ranges::sort(steady_times_s);

    // Steady time never falls as real time goes on, so bisection finds when it gets to a value and leaves it.
    const std::optional<Drive> drive =
        ugv.drive && drivesBySpeed(ugv) ? std::optional(Drive(ugv, *ugv.drive)) : std::nullopt;
    const auto realTimeS = [&](double steady_s) {
        constexpr int kHalvings = 50;
        double early_s = from_s;
        double late_s = from_s + limits::kTimeS;
        for (int halving = 0; halving < kHalvings; ++halving) {
            const double middle_s = (early_s + late_s) / 2;
            const double undelayed_s = undelayedTimeS(ugv.delays, middle_s);
            ((drive ? drive->alongM(undelayed_s) / ugv.speed_mps : undelayed_s) < steady_s ? early_s
                                                                                           : late_s) =
                middle_s;
        }
        return late_s;
    };
    constexpr double kInstantS = 1e-6;
    std::vector<RouteStop> stops;
    for (const double steady_s : steady_times_s) {
        const Vec2 place = steadyPositionAt(ugv, steady_s);
        if (stops.empty() || distance(place, stops.back().place) > kHoverM)
            stops.push_back({.place = place, .arrive_s = realTimeS(steady_s - kInstantS), .leave_s = 0});
        stops.back().leave_s = realTimeS(steady_s + kInstantS);
    }
    stops.back().leave_s = stops.back().arrive_s;
    return stops;
}

double planDurationS(const Scenario& scenario) {
    return (scenario.slot_count - 1) * scenario.slot_s;
}

void setPlanDuration(Scenario& scenario, double duration_s) {
    constexpr int kMostLegs = limits::kSlots - 1;
    // So that 0.3 s are three slots of 0.1 s, and not four.
    constexpr double kRoundingSlots = 1e-9;
    if (duration_s > kMostLegs * scenario.slot_s)
        scenario.slot_s = std::min(std::ceil(duration_s / kMostLegs), limits::kSlotS);
    scenario.slot_count = 1 + static_cast<int>(std::clamp<double>(
                                  std::ceil(duration_s / scenario.slot_s - kRoundingSlots), 1, kMostLegs));
}

bool outlastsPlan(const Scenario& scenario, const Ugv& ugv) {
    const double duration_s = routeDurationS(ugv);
    constexpr double kRoundingSlots = 1e-6;
    return std::isfinite(duration_s) &&
           duration_s > planDurationS(scenario) + scenario.slot_s * (1 + kRoundingSlots);
}

RouteParts partsOfRoute(const Scenario& scenario, int ugv) {
    const Ugv& driver = scenario.ugvs[ugv];
    const double end_s = steadyTimeS(driver, planDurationS(scenario));
    // A drive's length is a sum of pieces, and so may be a rounding error short of the route's.
    constexpr double kRoundingS = 1e-9;
    if (steadyDurationS(driver) <= end_s + kRoundingS) return {.driven = lapOf(driver), .undriven = {}};
    const auto cut = driver.route.begin() + pointsReached(driver, end_s);
    RouteParts parts{.driven = {driver.route.begin(), cut}, .undriven = {firstPassPositionAt(driver, end_s)}};
    parts.driven.push_back(parts.undriven.front());
    parts.undriven.insert(parts.undriven.end(), cut, driver.route.end());
    return parts;
}

void fitSlotsToRoutes(Scenario& scenario) {
    double longest_s = 0;
    for (const Ugv& ugv : scenario.ugvs) {
        if (std::isfinite(routeDurationS(ugv))) longest_s = std::max(longest_s, routeDurationS(ugv));
    }
    if (longest_s == 0) return;
    setPlanDuration(scenario, longest_s);
    while (scenario.slot_count < limits::kSlots && !canReachEnds(scenario)) ++scenario.slot_count;
}

}  // namespace radiowing
