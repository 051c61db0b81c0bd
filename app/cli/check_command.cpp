#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/io/result_file.h"
#include "core/job/stress_job.h"

namespace radiowing::cli {
namespace {

/// The broken rules, and where the file contradicts itself.
std::vector<std::string> faultsOf(const ResultFile& file, const Evaluation& evaluation) {
    constexpr double kSameRate = 1e-4;
    constexpr double kSamePlaceM = 1e-3;
    const Result& result = *file.result;
    const Scenario& scenario = file.problem->scenario;
    std::vector<std::string> faults;
    for (const Margin& violation : evaluation.violations)
        faults.push_back(describeViolation(scenario, violation).text());
    if (std::abs(result.min_rate_bps_hz - evaluation.min_rate_bps_hz) > kSameRate) {
        faults.push_back(fmt::format("the stated min rate is {}, the true one {}",
                                     file.problem->rateUnit().text(result.min_rate_bps_hz, 5),
                                     file.problem->rateUnit().number(evaluation.min_rate_bps_hz, 5)));
    }
    if (result.upper_bound_bps_hz.value_or(kInfinity) < evaluation.min_rate_bps_hz - kSameRate)
        faults.emplace_back("the stated upper bound is below the plan's own rate");
    if (const std::optional<Delivery>& job = evaluation.delivery) {
        constexpr double kSameShare = 1e-4;
        const double stated = file.delivered_share.value_or(job->delivered_share);
        if (std::isnan(stated) || std::abs(stated - job->delivered_share) > kSameShare)
            faults.push_back(fmt::format("the stated delivered share is {:.5f}, the true one {:.5f}", stated,
                                         job->delivered_share));
    }
    for (int n = 0; n < file.problem->ugvCount(); ++n) {
        const auto same = [&](Vec3 a, Vec3 b) { return distance(a.xy(), b.xy()) <= kSamePlaceM; };
        if (!std::ranges::equal(file.ugv_positions.row(n), file.problem->ugv_positions.row(n), same)) {
            faults.push_back(
                fmt::format("the stored positions of {} do not follow its route", scenario.ugvs[n].name));
        }
    }
    return faults;
}

}  // namespace

Exit runCheck(const Arguments& arguments) {
    const ResultFile file = loadPlannedFile(arguments.input);
    const Evaluation evaluation = evaluate(*file.problem, file.result->plan);
    const StressReport stress = runStressJob(*file.result, {})->report;
    nlohmann::ordered_json summary = summaryOf(*file.result, evaluation, stress);
    sayRates(*file.result, evaluation, stress);
    if (!file.result->recipe.empty()) say("made by: " + file.result->recipe);
    sayAll(file.result->input_notices);
    sayEach("notice", file.result->notices);

    say("tightest margin of each rule:");
    for (const Margin& margin : evaluation.tightest) {
        const RuleInfo& info = infoOf(margin.rule);
        const std::string& vehicle = vehicleName(file.problem->scenario, margin);
        const double value = margin.broken() ? margin.value : std::max(0.0, margin.value);
        const auto [amount, unit] = shownAmountOf(file.problem->scenario, margin);
        say(fmt::format("  {:12} {:9.4f} {:7} {}, slot {}", info.key,
                        value == 0 ? 0 : std::copysign(amount, value), unit, vehicle, margin.slot));
        summary["margins"][std::string(info.key)] = {
            {"value", value}, {"unit", info.unit}, {"vehicle", vehicle}, {"slot", margin.slot}};
    }
    const std::vector<std::string> faults = faultsOf(file, evaluation);
    for (const std::string& fault : faults) say("fault: " + fault);
    if (!faults.empty()) {
        say(fmt::format("{} fault(s)", faults.size()));
    } else {
        say(isWithinBattery(file.problem->scenario, evaluation)
                ? "the plan meets every rule"
                : "the plan needs more than its battery, which is not enforced; it meets the other rules");
    }
    summary["faults"] = faults;
    printJson(arguments, summary);
    return faults.empty() ? Exit::Done : Exit::Infeasible;
}

}  // namespace radiowing::cli
