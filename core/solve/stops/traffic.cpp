#include "core/solve/stops/traffic.h"

#include "core/scenario/route.h"
#include "core/solve/flight/gate.h"

namespace radiowing::stops {
namespace {

/// The usual time of a leg and its stay. It gives the number of legs over which delays have added up.
constexpr double kUsualLegS = 25;
/// A UAV without a reservation has its start and its end kept free for this long. A longer time makes it
/// easier to plan that UAV, and harder to plan those before it.
constexpr int kReservedS = 8;

}  // namespace

Traffic::Traffic(const Problem& problem, const Paths& guides, const Spacing& spacing)
    : positions_(problem.uavCount(),
                 static_cast<int>(std::ceil(planDurationS(problem.scenario) - kRuleTolerance)) + 1),
      is_reserved_(problem.uavCount()),
      has_territories_(spacing.has_territories),
      routes_(problem.uavCount()),
      limits_(problem.limits),
      top_speed_mps_(problem.scenario.flight.max_speed_mps) {
    const Autopilot autopilot = plannedAutopilot(problem.scenario.autopilot).value();
    const TimingErrors errors = timingErrorsOf(autopilot, problem.scenario.errors);
    for (int second = 0; second <= lastSecond(); ++second) {
        const double legs = legsSinceOnTime(autopilot, 1 + second / kUsualLegS);
        // The difference of two independent delays has sqrt(2) times the standard deviation of one.
        const double slack_s =
            spacing.error_share * 2 * std::numbers::sqrt2 * errors.afterLegsS(legs) + spacing.pause_s;
        // One second is added for the difference between a sketch of the legs and their simulation.
        slack_s_.push_back(static_cast<int>(std::lround(slack_s)) + 1);
    }
    for (int m = 0; m < problem.uavCount(); ++m) {
        positions_(m, 0) = guides.row(m).front();
        positions_(m, lastSecond()) = guides.row(m).back();
        for (const int t : {0, guides.columns() - 1}) {
            if (problem.isFixed(m, t))
                routes_[m].emplace_back(guides(m, t),
                                        problem.scenario.uavs[m].pad ? gateOf(problem, m) : guides(m, t));
        }
    }
}

void Traffic::reserveRoute(int uav, const Stops& stops) {
    routes_[uav].clear();
    for (int i = 0; i < countOf(stops); ++i)
        routes_[uav].emplace_back(stops[std::max(i - 1, 0)].position, stops[i].position);
}

bool Traffic::allowsLeg(int uav, Vec3 from, Vec3 to) const {
    for (int other = 0; has_territories_ && other < countOf(routes_); ++other) {
        if (other == uav) continue;
        const double separation_m = limits_.distanceM(uav, other, 0, lastSecond()) - kRuleTolerance;
        for (const auto& [their_from, their_to] : routes_[other]) {
            if (segmentDistance(from, to, their_from, their_to) < separation_m) return false;
        }
    }
    return true;
}

void Traffic::reserve(int uav, int first_s, std::span<const Vec3> positions) {
    std::ranges::copy(positions, positions_.row(uav).begin() + first_s);
    is_reserved_[uav] = 1;
}

bool Traffic::keepsAway(int uav, int other, int second, Vec3 from, Vec3 to) const {
    const std::span<const Vec3> theirs = positions_.row(other);
    const int slack_s = slack_s_[second];
    const double separation_m =
        limits_.distanceM(uav, other, second - slack_s, second + 1 + slack_s) - kRuleTolerance;
    if (is_reserved_[other] == 0) {
        const auto avoids = [&](Vec3 end) {
            return distance(end, nearestOnSegment(end, from, to)) >= separation_m;
        };
        return (second > kReservedS + slack_s || avoids(theirs.front())) &&
               (second < lastSecond() - kReservedS - slack_s || avoids(theirs.back()));
    }
    // A quick test: the two UAVs are too far apart to meet within the slack.
    if (distance(from, theirs[second]) > separation_m + (slack_s + 2) * top_speed_mps_) return true;
    for (int at = std::max(second - slack_s, 0); at <= std::min(second + slack_s, lastSecond() - 1); ++at) {
        if (segmentDistance(from, to, theirs[at], theirs[at + 1]) < separation_m) return false;
    }
    return true;
}

bool Traffic::allows(int uav, int first_s, std::span<const Vec3> positions) const {
    for (int other = 0; other < positions_.rows(); ++other) {
        for (int i = 0; other != uav && i + 1 < countOf(positions); ++i) {
            if (!keepsAway(uav, other, first_s + i, positions[i], positions[i + 1])) return false;
        }
    }
    return true;
}

}  // namespace radiowing::stops
