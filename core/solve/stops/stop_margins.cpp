#include "core/solve/stops/stop_margins.h"

#include "core/scenario/route.h"
#include "core/solve/flight/margins.h"
#include "core/solve/stops/stop_annealer.h"
#include "core/solve/stops/stop_fit.h"

namespace radiowing::stops {
namespace {

using Concessions = std::vector<Concession>;

/// What one UAV is conceded, step by step, until it finds stops: first ever more time to get clear of tight
/// ends, and then ever narrower margins throughout.
std::vector<Concessions> stepsOfYielding(const Problem& problem, const Problem& wider, const LegModel& legs,
                                         int uav, std::span<const double> margins_m) {
    const double duration_s = planDurationS(problem.scenario);
    // An autopilot starts gently, and must be at its end some seconds early to come to rest.
    const double gentle_s = legs.settlingS();
    std::vector<Concessions> steps;
    for (const double extra_s : {gentle_s, 4 * gentle_s, duration_s})
        steps.push_back(concessionsAtEnds(wider, uav, extra_s));
    for (const double margin_m : margins_m.subspan(1)) {
        const FlightLimits narrower = withMargins(problem, margin_m).limits;
        Concessions step = steps.back();
        for (int other = Concession::kObstacles; other < uav; ++other) {
            step.push_back({.uav = uav,
                            .other = other,
                            .from_s = 0,
                            .until_s = duration_s,
                            .distance_m = narrower.distanceM(uav, other, 0, duration_s)});
        }
        steps.push_back(std::move(step));
    }
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    return steps;
}

/// Tries territories, and then ever less slack in time. If all fail, `stuck_uav` is the one that found no
/// stops.
std::optional<Fitted> fitWithSlack(const Problem& rules, const LegModel& legs, const Plan& guide,
                                   int& stuck_uav) {
    for (const Traffic::Spacing& spacing : spacingsFor(rules.scenario)) {
        Traffic traffic(rules, guide.paths, spacing);
        std::vector<Stops> missions = fitStops(rules, legs, guide.paths, traffic);
        stuck_uav = countOf(missions);
        if (stuck_uav < rules.uavCount()) continue;
        Plan plan = guide;
        plan.paths = sketchedPaths(rules, legs, missions);
        plan.missions = std::move(missions);
        return Fitted{
            .rules = rules,
            .traffic = std::move(traffic),
            .plan = std::move(plan),
            .has_full_slack = rules.uavCount() == 1 || spacing.has_territories || spacing.error_share == 1,
            .guide_links = guide.schedule};
    }
    return std::nullopt;
}

}  // namespace

std::vector<Traffic::Spacing> spacingsFor(const Scenario& scenario) {
    std::vector<Traffic::Spacing> spacings;
    if (scenario.uavs.size() > 1) {
        if (scenario.flight.separate_by == SeparateBy::Space)
            spacings.push_back({.has_territories = true, .error_share = 0, .pause_s = 0});
        spacings.push_back({.has_territories = false,
                            .error_share = 1,
                            .pause_s = scenario.flight.max_pause_s + kResumingS});
        for (const double share : {1.0, 0.5})
            spacings.push_back({.has_territories = false, .error_share = share, .pause_s = 0});
    }
    spacings.push_back({.has_territories = false, .error_share = 0, .pause_s = 0});
    return spacings;
}

std::optional<Fitted> fitWithMargins(const Problem& problem, const LegModel& legs, const Plan& guide,
                                     std::span<const double> margins_m) {
    Problem rules = withMargins(problem, margins_m.front());
    // The autopilot keeps the limit on acceleration by itself. A sketch is approximate, and might seem to
    // break it.
    rules.limits.leg_change_m = kInfinity;
    // For each UAV, the steps that are left. The first is in force.
    std::vector<std::vector<Concessions>> steps(problem.uavCount());
    for (int m = 0; m < problem.uavCount(); ++m)
        steps[m] = stepsOfYielding(problem, rules, legs, m, margins_m);

    const Concessions at_pads = rules.limits.concessions;
    while (true) {
        rules.limits.concessions = at_pads;
        for (const std::vector<Concessions>& of_uav : steps)
            std::ranges::copy(of_uav.front(), std::back_inserter(rules.limits.concessions));
        int yielding = 0;
        if (std::optional<Fitted> fitted = fitWithSlack(rules, legs, guide, yielding)) {
            if (rules.limits.concessions != at_pads) {
                fitted->rules.limits.concessions = at_pads;
                std::ranges::copy(concessionsAlong(rules, fitted->plan.paths),
                                  std::back_inserter(fitted->rules.limits.concessions));
            }
            return fitted;
        }
        // If that UAV has nothing left to give, one that was fitted before it may be in its way.
        while (yielding >= 0 && steps[yielding].size() == 1) --yielding;
        if (yielding < 0) return std::nullopt;
        steps[yielding].erase(steps[yielding].begin());
    }
}

}  // namespace radiowing::stops
