#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <utility>

#include "app/cli/common.h"
#include "app/cli/interrupt.h"
#include "core/base/parallel.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/scenario/validation.h"
#include "core/solve/planner.h"

namespace radiowing::cli {
namespace {

PlanOutcome planWithProgress(const Arguments& arguments, const std::shared_ptr<const Problem>& problem) {
    const InterruptWatch interrupt;
    std::optional<Stage> stage;
    return planMission(problem,
                       {arguments.algorithm, arguments.seed, arguments.threads, arguments.time_limit_s,
                        interrupt.token(), [&](const Progress& progress) {
                            if (std::exchange(stage, progress.stage) == progress.stage) return;
                            say(fmt::format("{:6.2f} s  {:14} best {:.4f} bps/Hz", progress.point.seconds,
                                            kStageNames[static_cast<std::size_t>(progress.stage)],
                                            progress.point.min_rate_bps_hz));
                        }});
}

}  // namespace

Exit runPlan(const Arguments& arguments) {
    requireAlgorithm(arguments.algorithm);
    if (const double limit_s = arguments.time_limit_s.value_or(1); std::isnan(limit_s) || limit_s <= 0) {
        throw InputError("--time-limit must be a positive number of seconds");
    }
    const Scenario scenario = readScenario(arguments);
    if (arguments.robust && !arguments.algorithm.empty() && arguments.algorithm != "joint")
        throw InputError("--robust is for the joint planner alone");
    requirePlannable(scenario);
    requireSafeOutput(arguments);
    const auto problem = std::make_shared<const Problem>(scenario, obtainMaps(arguments, scenario).map);

    const PlanOutcome outcome = planWithProgress(arguments, problem);
    if (!outcome.result) {
        say(outcome.failure);
        printJson(arguments, {{"feasible", false}, {"failure", outcome.failure}});
        return Exit::Infeasible;
    }
    const Evaluation evaluation = evaluate(*problem, outcome.result->plan);
    if (outcome.cut_short) say("stopped early; this is the best feasible plan so far");
    StressReport stress;
    withThreads(arguments.threads, [&] { stress = *stressTest(*problem, outcome.result->plan); });
    sayRates(*outcome.result, evaluation, stress);
    saveResult(*outcome.result, arguments.output, &stress);
    say("wrote " + arguments.output);

    nlohmann::ordered_json summary = summaryOf(*outcome.result, evaluation, stress);
    summary["output"] = arguments.output;
    summary["stopped_early"] = outcome.cut_short;
    for (std::size_t stage = 0; stage < kStageNames.size(); ++stage) {
        if (outcome.stage_seconds[stage] > 0)
            summary["stage_seconds"][std::string(kStageNames[stage])] = outcome.stage_seconds[stage];
    }
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
