#include "core/solve/flight/first_flight.h"

#include "core/base/random.h"
#include "core/geometry/polyline.h"
#include "core/solve/flight/clear_route.h"
#include "core/solve/flight/path_repair.h"

namespace radiowing {
namespace {

using Route = std::vector<Vec3>;

/// The sweeps of repair for each attempt. Fewer give up on detours that would have worked.
constexpr int kFirstFlightSweeps = 1500;

/// Appends `legs` waypoints that follow the route to its end. Every leg uses the same share of the highest
/// speed that is allowed on it.
void appendPaced(const FlightLimits& limits, const Route& route, int legs, Route& path) {
    const double pace = polylineLength<Vec3>(route) / limits.rangeM(legs);
    double along_m = 0;
    for (int leg = 0; leg + 1 < legs; ++leg) {
        along_m += limits.longestLegM(leg, legs) * pace;
        path.push_back(pointAlong<Vec3>(route, along_m));
    }
    path.push_back(route.back());
}

Route steadyFlight(const Problem& problem, const Route& route) {
    Route path{route.front()};
    appendPaced(problem.limits, route, problem.slotCount() - 1, path);
    return path;
}

/// Flies each straight piece as fast as allowed and hovers at the bends, so no rule of motion can
/// fail. Spare slots are waited out at the two ends. Empty if that takes too long.
Route stopAndGoFlight(const Problem& problem, const Route& route, double share_waited_first) {
    const FlightLimits& limits = problem.limits;
    Route path{route.front()};
    for (std::size_t i = 1; i < route.size(); ++i) {
        const Vec3 piece = route[i] - route[i - 1];
        if (i > 1) {
            const bool is_sharp = dot(unit(piece), unit(route[i - 1] - route[i - 2])) < limits.cos_turn;
            if (is_sharp || limits.leg_change_m < kInfinity) path.push_back(path.back());
        }
        FlightLimits sloped = limits;
        if (piece.z != 0)
            sloped.leg_m = std::min(limits.leg_m, limits.climb_m * norm(piece) / std::abs(piece.z));
        int legs = 1;
        while (legs < problem.slotCount() && sloped.rangeM(legs) < norm(piece)) ++legs;
        appendPaced(sloped, {route[i - 1], route[i]}, legs, path);
    }
    const int spare = problem.slotCount() - countOf(path);
    if (spare < 0) return {};
    path.insert(path.begin(), static_cast<int>(spare * share_waited_first), route.front());
    path.resize(problem.slotCount(), route.back());
    return path;
}

/// Adds a closed curve, zero at both ends, to a path.
void addLoop(Route& path, Vec3 along, Vec3 across) {
    for (int t = 1; t + 1 < countOf(path); ++t) {
        const double angle = 2 * kPi * t / (countOf(path) - 1);
        path[t] += along * std::sin(angle) + across * (1 - std::cos(angle));
    }
}

/// Picks a UGV for each UAV by farthest-point sampling: each is as far as possible from those before it. Free
/// ends are placed near them, and so cover the site.
std::vector<int> spreadUgvs(const Problem& problem) {
    const auto position = [&](int ugv) { return problem.ugv_positions(ugv, problem.slotCount() / 2); };
    std::vector<double> apart_m(problem.ugvCount(), kInfinity);
    std::vector<int> chosen;
    while (countOf(chosen) < problem.uavCount()) {
        chosen.push_back(static_cast<int>(std::ranges::max_element(apart_m) - apart_m.begin()));
        for (int n = 0; n < problem.ugvCount(); ++n)
            apart_m[n] = std::min(apart_m[n], distance(position(n), position(chosen.back())));
    }
    return chosen;
}

class FirstFlightFinder {
public:
    FirstFlightFinder(const Problem& problem, const std::function<bool()>& should_stop, int attempts)
        : problem_(problem),
          should_stop_(should_stop),
          attempts_(attempts),
          range_m_(problem.limits.rangeM(problem.slotCount() - 1)),
          paths_(problem.uavCount(), problem.slotCount()) {}

    Paths run() && {
        bool flyable = true;
        for (int m = 0; m < problem_.uavCount(); ++m) {
            if (const std::optional<Vec3> pad = padOf(problem_.scenario, m)) {
                std::ranges::fill(paths_.row(m), *pad);
                continue;
            }
            const Route route = routeOf(m, 0);
            std::ranges::copy(steadyFlight(problem_, route), paths_.row(m).begin());
            flyable = flyable && addUav(m, route);
        }
        return std::move(paths_);
    }

private:
    Vec3 randomOffset(double size_m) {
        return Vec3{random_.uniform(-1, 1), random_.uniform(-1, 1), random_.uniform(-0.5, 0.5)} * size_m;
    }

    /// A free end goes into clear air near one of the UGVs, within easy reach of the other end.
    Vec3 freeEnd(int m, int slot, const std::optional<Vec3>& other_end, int attempt) {
        const FlightLimits& limits = problem_.limits;
        Vec3 wanted = problem_.ugv_positions(homes_[m], slot);
        // A share of the altitude band. A lower end is nearer to the UGV, but more often in a building.
        constexpr double kEndBandShare = 0.25;
        wanted.z = limits.volume.pointAt(wanted.xy(), kEndBandShare).z;
        const double reach_m = std::min(range_m_, limits.climb_m * problem_.slotCount()) / (2 + attempt);
        if (other_end)
            wanted = *other_end + unit(wanted - *other_end) * std::min(distance(wanted, *other_end), reach_m);
        // Try random points ever farther from the wanted one, and take the first that is clear.
        constexpr int kTries = 400;
        for (int i = 0; i < kTries; ++i) {
            const double spread_m =
                other_end
                    ? reach_m * i / kTries
                    : norm(limits.volume.bounds().size()) * square(double(i + attempt) / kTries) + attempt;
            const Vec3 point = limits.volume.clamp(wanted + randomOffset(spread_m));
            bool clear = problem_.obstacles.isClear(point, point, limits.clearance_m) &&
                         problem_.obstacles.isClear(point, other_end.value_or(point),
                                                    limits.leastClearanceM() - kRuleTolerance);
            for (int other = 0; other < m; ++other)
                clear = clear && distance(point, paths_(other, slot)) >= limits.separation_m;
            if (clear) return point;
        }
        return limits.volume.clamp(other_end.value_or(wanted));
    }

    Route routeOf(int m, int attempt) {
        const Uav& uav = problem_.scenario.uavs[m];
        const Vec3 start = uav.start ? *uav.start : freeEnd(m, 0, uav.end, attempt);
        const Vec3 end = uav.end ? *uav.end : freeEnd(m, problem_.slotCount() - 1, start, attempt);
        return findClearRoute(problem_, start, end, should_stop_).value_or(Route{start, end});
    }

    /// Repairs this path of UAV `m` together with those of the UAVs before it, and keeps them if that
    /// succeeds.
    bool accept(int m, const Route& path) {
        if (path.empty()) return false;
        Paths trial = paths_;
        std::ranges::copy(path, trial.row(m).begin());
        problem_.confine(trial);
        if (!repairPaths(problem_, trial, m + 1, kFirstFlightSweeps)) return false;
        paths_ = std::move(trial);
        return true;
    }

    /// A UAV that ends where it starts gets a small circle: the warm start cannot move a hover.
    bool acceptCircle(int m, const Route& route) {
        const FlightLimits& limits = problem_.limits;
        const int legs = problem_.slotCount() - 1;
        if (polylineLength<Vec3>(route) > limits.leg_m / 2 || legs * limits.turn_rad < 2 * kPi) return false;
        // The circle's length is a quarter of the UAV's range.
        const Vec2 inwards = heading(random_.uniform(0, 2 * kPi)) * (range_m_ / (8 * kPi));
        Route path = steadyFlight(problem_, route);
        addLoop(path, atHeight(leftOf(inwards), 0), atHeight(inwards, 0));
        return accept(m, path);
    }

    bool addUav(int m, Route route) {
        if (acceptCircle(m, route) || accept(m, steadyFlight(problem_, route))) return true;
        const Uav& uav = problem_.scenario.uavs[m];
        for (int attempt = 1; attempt <= attempts_ && !should_stop_(); ++attempt) {
            if (accept(m, stopAndGoFlight(problem_, route, random_.uniform()))) return true;
            Route path = steadyFlight(problem_, route);
            // The loop grows with each attempt, up to the range over this number. A larger loop turns more
            // gently, but is more likely to be too long or to hit something.
            constexpr double kLoopRangeDivisor = 6;
            const double size_m = range_m_ / kLoopRangeDivisor * attempt / attempts_;
            const Vec3 across = randomOffset(size_m);
            const Vec3 along = randomOffset(size_m);
            addLoop(path, along, across);
            if (accept(m, path)) return true;
            if (!uav.start || !uav.end) route = routeOf(m, attempt);
        }
        return false;
    }

    const Problem& problem_;
    const std::function<bool()>& should_stop_;
    int attempts_;
    double range_m_;
    Paths paths_;
    std::vector<int> homes_ = spreadUgvs(problem_);
    // The seed is fixed, because whether a mission can be flown should not depend on the run's seed.
    Random random_{0};
};

}  // namespace

Paths findFirstFlight(const Problem& problem, const std::function<bool()>& should_stop, int attempts) {
    return FirstFlightFinder(problem, should_stop, attempts).run();
}

}  // namespace radiowing
