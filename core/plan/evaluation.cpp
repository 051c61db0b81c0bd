#include "core/plan/evaluation.h"

#include <fmt/core.h>

#include "core/geometry/polyline.h"
#include "core/plan/open_ground.h"
#include "core/plan/sight.h"
#include "core/plan/simulate.h"
#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// Obstacles farther than this outside the clearance have no margin worth reporting.
constexpr double kLookBeyondM = 50;

template <class Visit>
void forEachRadioMargin(const Problem& problem, const Plan& plan, const Table<double>& link_rates, int t,
                        Visit visit) {
    const RadioSettings& radio = problem.scenario.radio;
    std::vector<int> links(problem.ugvCount());
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (plan.schedule(m, t) == kIdle) continue;
        ++links[plan.schedule(m, t)];
        if (isOnGround(problem.scenario, m, plan.paths(m, t)))
            visit(Margin{.rule = Rule::Ground, .vehicle = m, .slot = t, .value = -1});
        visit(Margin{.rule = Rule::MinRate,
                     .vehicle = m,
                     .slot = t,
                     .value = link_rates(m, t) - radio.min_rate_bps_hz});
    }
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const double power_w = plan.power_w(n, t);
        visit(Margin{.rule = Rule::Matching, .vehicle = n, .slot = t, .value = 1.0 - links[n]});
        double margin_w = power_w < 0 ? power_w : problem.maxPowerW(n) - power_w;
        if (!radio.power_control && links[n] > 0) margin_w = -std::abs(problem.maxPowerW(n) - power_w);
        visit(Margin{.rule = Rule::Power, .vehicle = n, .slot = t, .value = margin_w});
    }
}

/// One margin for each stretch of slots in which a UGV has no link, at its last slot.
template <class Visit>
void forEachWaitMargin(const Problem& problem, const State& state, const Schedule& schedule,
                       double max_wait_s, Visit visit) {
    for (int n = 0; n < problem.ugvCount(); ++n) {
        int waited = state.ugvs[n].slots_since_link;
        for (int t = state.slot; t < problem.slotCount(); ++t) {
            waited = uavServing(schedule, n, t) == kIdle ? waited + 1 : 0;
            if (t + 1 == problem.slotCount() || uavServing(schedule, n, t + 1) != kIdle) {
                const double margin_s = max_wait_s - waited * problem.scenario.slot_s;
                visit(Margin{.rule = Rule::Wait, .vehicle = n, .slot = t, .value = margin_s});
            }
        }
    }
}

/// The UAV is taken to be at rest before the first slot and after the last.
double meanAccelerationMps2(std::span<const Vec3> path, double slot_s) {
    double change_m = 0;
    for (int t = 0; t < countOf(path); ++t) change_m += distance(legFrom(path, t - 1), legFrom(path, t));
    return change_m / square(slot_s) / countOf(path);
}

int handoverCount(std::span<const int> served) {
    int handovers = 0;
    int last = kIdle;
    for (const int ugv : served) {
        if (ugv == kIdle) continue;
        if (last != kIdle && ugv != last) ++handovers;
        last = ugv;
    }
    return handovers;
}

double meanLinkPowerW(const Plan& plan) {
    double total_w = 0;
    int links = 0;
    forEachLink(plan.schedule, [&](int, int n, int t) {
        total_w += plan.power_w(n, t);
        ++links;
    });
    return total_w / std::max(links, 1);
}

}  // namespace

Evaluation evaluate(const Problem& problem, const Plan& plan) {
    return evaluateFrom(startOf(problem), problem, plan);
}

Evaluation evaluateFrom(const State& state, const Problem& problem, const Plan& plan,
                        const std::function<void(const Margin&)>& on_margin) {
    Evaluation result(simulateAsPlanned(problem, state, plan));
    const auto worst = std::ranges::min_element(result.ugv_rate_bps_hz);
    result.min_rate_bps_hz = *worst;
    result.worst_ugv = static_cast<int>(worst - result.ugv_rate_bps_hz.begin());
    result.mean_power_w = meanLinkPowerW(plan);
    const std::vector<double> transits_m = transitsM(problem, plan.paths);
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::span<const Vec3> path = plan.paths.row(m);
        result.battery_use_wh.push_back(
            problem.scenario.uavs[m].pad
                ? batteryUseFromWh(state.slot, state.uavs[m].extra_wh, problem.scenario, m, path)
                : result.energy_wh[m] + state.uavs[m].extra_wh +
                      takeOffAndLandingWh(problem.scenario, m, path.front(), path.back(), transits_m[m]));
        result.flown_m.push_back(polylineLength(path));
        result.mean_accel_mps2.push_back(meanAccelerationMps2(path, problem.scenario.slot_s));
        result.handovers.push_back(handoverCount(plan.schedule.row(m)));
    }

    std::array<std::optional<Margin>, kRules.size()> tightest;
    const auto record = [&](const Margin& margin) {
        std::optional<Margin>& known = tightest[static_cast<std::size_t>(margin.rule)];
        if (!known || margin.value < known->value) known = margin;
        if (margin.broken()) result.violations.push_back(margin);
        if (on_margin) on_margin(margin);
    };
    for (int m = 0; m < problem.uavCount(); ++m)
        forEachFlightMarginFrom(state.slot, state.uavs[m], problem, plan.paths, m, kLookBeyondM, record);
    for (int t = state.slot; t < problem.slotCount(); ++t)
        forEachRadioMargin(problem, plan, result.link_rate_bps_hz, t, record);
    for (int m = 0; m < problem.uavCount() && problem.scenario.flight.pilot_sight; ++m) {
        const std::optional<Vec2>& pad = problem.scenario.uavs[m].pad;
        if (!pad) continue;
        const std::vector<double> margins_m = sightMarginsM(problem, *pad, plan.paths.row(m));
        for (int t = state.slot; t < problem.slotCount(); ++t)
            record({.rule = Rule::Sight, .vehicle = m, .slot = t, .value = margins_m[t]});
    }
    const BatteryRule battery_rule = problem.scenario.flight.battery_rule;
    for (int m = 0; m < problem.uavCount() && battery_rule != BatteryRule::Warn; ++m) {
        const Margin margin{.rule = Rule::Battery,
                            .vehicle = m,
                            .slot = problem.slotCount() - 1,
                            .value = usableBatteryWh(problem.scenario.flight) - result.battery_use_wh[m]};
        if (battery_rule == BatteryRule::Enforce || isWithinBattery(problem.scenario, result)) record(margin);
    }
    if (const std::optional<double> max_wait_s = problem.scenario.radio.max_wait_s)
        forEachWaitMargin(problem, state, plan.schedule, *max_wait_s, record);
    for (const std::optional<Margin>& margin : tightest) {
        if (margin) result.tightest.push_back(*margin);
    }
    return result;
}

const std::string& vehicleName(const Scenario& scenario, const Margin& margin) {
    return infoOf(margin.rule).about_ugv ? scenario.ugvs[margin.vehicle].name
                                         : scenario.uavs[margin.vehicle].name;
}

std::pair<double, std::string_view> shownAmountOf(const Scenario& scenario, const Margin& margin) {
    if (margin.rule != Rule::MinRate) return {std::abs(margin.value), infoOf(margin.rule).unit};
    const RateUnit unit = rateUnitOf(scenario.radio);
    return {unit.of(std::abs(margin.value)), unit.name};
}

Message describeViolation(const Scenario& scenario, const Margin& margin) {
    const RuleInfo& info = infoOf(margin.rule);
    std::string object;
    if (margin.rule == Rule::Clearance) object = " " + obstacleName(scenario, margin.other);
    if (margin.rule == Rule::Separation) object = " " + scenario.uavs[margin.other].name;
    const auto [amount, unit] = shownAmountOf(scenario, margin);
    return fmt::format("⟦{}: ⟧{} {}{} in slot {}, by {:.3g} {}", info.key, vehicleName(scenario, margin),
                       info.breach, object, margin.slot, amount, unit);
}

bool isWithinBattery(const Scenario& scenario, const Evaluation& evaluation) {
    return std::ranges::max(evaluation.battery_use_wh) <= usableBatteryWh(scenario.flight) + kRuleTolerance;
}

Report batteryWarnings(const Scenario& scenario, const Evaluation& evaluation) {
    Report warnings;
    for (int m = 0; m < countOf(evaluation.battery_use_wh); ++m) {
        const double used_wh = evaluation.battery_use_wh[m];
        if (used_wh <= usableBatteryWh(scenario.flight) + kRuleTolerance) continue;
        noteWarning(warnings, fmt::format("{} needs more energy than its battery holds above the reserve of "
                                          "{:g}%: it would use {:.0f}% of it",
                                          scenario.uavs[m].name, scenario.flight.battery_reserve_percent,
                                          100 * used_wh / scenario.flight.battery_wh));
    }
    return warnings;
}

std::vector<std::string> unservedUgvs(const Scenario& scenario, const Evaluation& evaluation) {
    std::vector<std::string> names;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (evaluation.ugv_rate_bps_hz[n] <= 0) names.push_back(scenario.ugvs[n].name);
    }
    return names;
}

}  // namespace radiowing
