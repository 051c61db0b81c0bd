#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/notice.h"
#include "core/goal/ledger.h"
#include "core/plan/rules.h"

namespace radiowing {

/// What a plan is worth and whether it is feasible. Planners, window and command line all ask here.
struct Evaluation : Ledger {
    Evaluation() = default;
    explicit Evaluation(Ledger ledger) : Ledger(std::move(ledger)) {}

    double min_rate_bps_hz = 0;
    int worst_ugv = 0;
    /// Averaged over the scheduled links.
    double mean_power_w = 0;
    /// Each UAV's energy with its take-off and landing. If it gets fresh batteries, that of the one most
    /// used.
    std::vector<double> battery_use_wh;
    /// For each UAV: how calm its flight is. A handover is a link to another UGV than that of its last link.
    std::vector<double> flown_m;
    std::vector<double> mean_accel_mps2;
    std::vector<int> handovers;
    /// The tightest margin of each rule that applies, in the order of Rule.
    std::vector<Margin> tightest;
    std::vector<Margin> violations;

    bool feasible() const { return violations.empty(); }
};

/// The plan must have the problem's sizes, finite numbers, and UGVs that exist in its schedule.
Evaluation evaluate(const Problem& problem, const Plan& plan);
/// The same for the rest of a flight. The rules are checked from the state's slot on, and the plan must join
/// the state there. The figures of power and calm are still those of the whole plan.
/// `on_margin` hears of every margin that is checked.
Evaluation evaluateFrom(const State& state, const Problem& problem, const Plan& plan,
                        const std::function<void(const Margin&)>& on_margin = {});

const std::string& vehicleName(const Scenario& scenario, const Margin& margin);

/// The margin's size and its unit, as the user reads them. A rate is in the radio's unit.
std::pair<double, std::string_view> shownAmountOf(const Scenario& scenario, const Margin& margin);

/// One sentence naming the rule, the vehicle, the slot and the excess.
Message describeViolation(const Scenario& scenario, const Margin& margin);

/// Whether every UAV keeps its reserve, whatever flight.battery_rule says.
bool isWithinBattery(const Scenario& scenario, const Evaluation& evaluation);
/// One for each UAV that does not.
Report batteryWarnings(const Scenario& scenario, const Evaluation& evaluation);

/// The names of the UGVs that get no rate at all.
std::vector<std::string> unservedUgvs(const Scenario& scenario, const Evaluation& evaluation);

}  // namespace radiowing
