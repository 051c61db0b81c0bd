#include <fmt/core.h>

#include <atomic>
#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "app/cli/interrupt.h"
#include "app/cli/situation.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/result_file.h"
#include "core/job/size_job.h"
#include "core/plan/gauge.h"
#include "core/plan/situation.h"
#include "core/scenario/limits.h"
#include "core/solve/planner.h"

namespace radiowing::cli {
namespace {

/// A line for each phase, and every few seconds within a long one.
class ProgressLines {
public:
    explicit ProgressLines(const Scenario& scenario) : gauge_(scenario) {}

    void print(const Progress& progress) {
        constexpr double kQuietS = 3;
        const bool begins_phase = !progress.is_tick && phase_ != progress.phase;
        if (begins_phase) phase_ = progress.phase;
        if (!begins_phase && progress.point.seconds - printed_s_ < kQuietS) return;
        printed_s_ = progress.point.seconds;
        const std::optional<double> left_s = progress.secondsLeft();
        say(fmt::format("{:6.2f} s  {:14} {}{}", progress.point.seconds,
                        kPhaseNames[static_cast<std::size_t>(progress.phase)],
                        std::isnan(progress.point.min_rate_bps_hz)
                            ? "no plan yet"
                            : "best " + gauge_.text(gauge_.of(progress.point), 4),
                        left_s ? fmt::format(", about {:.0f} s left", std::ceil(*left_s)) : ""));
    }

private:
    Gauge gauge_;
    std::optional<Phase> phase_;
    double printed_s_ = 0;
};

/// Ctrl-C ends the step that the run is in: first the search, and then the stress test. Once there is a plan,
/// it never ends the program, so that the plan is saved.
struct Interrupts {
    /// See InterruptWatch.
    bool take() {
        if (!has_maps) return false;
        if (planning.request_stop()) return true;
        stressing.request_stop();
        if (has_plan) say("the plan is about to be saved");
        return has_plan;
    }

    std::atomic<bool> has_maps = false;
    std::atomic<bool> has_plan = false;
    std::stop_source planning;
    std::stop_source stressing;
};

/// `run` is runPlanJob() or the like.
PlanJobOutcome planAndStress(const Arguments& arguments, const Scenario& scenario, Interrupts& interrupts,
                             const std::function<PlanJobOutcome(PlanJob)>& run) {
    ProgressLines lines(scenario);
    const auto maps = [&](const Scenario& valid) {
        MappedScenario mapped = obtainMaps(arguments, valid, extentForPlanning(valid));
        interrupts.has_maps = true;
        return mapped;
    };
    const auto follow = [&](const Progress& progress) {
        interrupts.has_maps = true;
        if (progress.best) interrupts.has_plan = true;
        lines.print(progress);
    };
    const auto announce = [&](const PlanOutcome& planned) {
        interrupts.has_plan = true;
        // The search is over, so the next Ctrl-C is for the stress test.
        interrupts.planning.request_stop();
        if (planned.cut_short) say("stopped early; this is the best feasible plan so far");
        sayEach("notice", planned.result->notices);
        say(fmt::format("flying the plan {} times with errors; Ctrl-C saves it without that",
                        scenario.errors.draws));
    };
    return run({.scenario = scenario,
                .maps = maps,
                .options = {.algorithm = arguments.algorithm,
                            .seed = arguments.seed,
                            .threads = arguments.threads,
                            .time_limit_s = arguments.time_limit_s,
                            .stop = interrupts.planning.get_token(),
                            .on_progress = follow},
                .on_planned = announce,
                .with_stress = true,
                .stress_stop = interrupts.stressing.get_token()});
}

void requireTimeLimit(const Arguments& arguments) {
    if (const double limit_s = arguments.time_limit_s.value_or(1); std::isnan(limit_s) || limit_s <= 0)
        throw InputError("--time-limit must be a positive number of seconds");
}

Exit reportAndSave(const Arguments& arguments, const PlanJobOutcome& outcome) {
    if (!outcome.result) {
        say(outcome.failure.text());
        printJson(arguments, {{"feasible", false}, {"failure", outcome.failure.text()}});
        return Exit::Infeasible;
    }
    sayRates(*outcome.result, outcome.evaluation, outcome.stress);
    saveResult(*outcome.result, arguments.output, outcome.stress ? &*outcome.stress : nullptr);
    say("wrote " + arguments.output);

    nlohmann::ordered_json summary = summaryOf(*outcome.result, outcome.evaluation, outcome.stress);
    summary["output"] = arguments.output;
    summary["stopped_early"] = outcome.cut_short;
    for (std::size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
        if (outcome.phase_seconds[phase] > 0)
            summary["stage_seconds"][std::string(kPhaseNames[phase])] = outcome.phase_seconds[phase];
    }
    printJson(arguments, summary);
    return Exit::Done;
}

std::vector<Pin> pinsOf(const Arguments& arguments, const Scenario& scenario) {
    std::vector<Pin> pins;
    for (const std::string_view text : arguments.pins) {
        const std::size_t equals = text.rfind('=');
        std::vector<double> numbers;
        for (const std::string_view word : split(text.substr(equals + 1), ","))
            numbers.push_back(parseNumber(trimmed(word)).value_or(kInfinity));
        if (equals == std::string_view::npos || numbers.size() != 4 ||
            std::ranges::count(numbers, kInfinity) > 0 || numbers[0] != std::floor(numbers[0]) ||
            std::abs(numbers[0]) > limits::kSlots)
            throw InputError(fmt::format("--pin must be UAV=SLOT,X,Y,Z, and not '{}'", text));
        pins.push_back({.uav = findUav(scenario, trimmed(text.substr(0, equals))),
                        .slot = static_cast<int>(numbers[0]),
                        .position = {numbers[1], numbers[2], numbers[3]}});
    }
    return pins;
}

}  // namespace

Exit runPlan(const Arguments& arguments) {
    requireAlgorithm(arguments.algorithm);
    requireTimeLimit(arguments);
    const Scenario scenario = readScenario(arguments);
    if (arguments.robust && !arguments.algorithm.empty() && arguments.algorithm != "joint")
        throw InputError("--robust is for the joint planner alone");
    requireSafeOutput(arguments);
    const std::vector<Pin> pins = pinsOf(arguments, scenario);
    const std::optional<Result> previous =
        arguments.previous.empty() ? std::nullopt : loadPlannedFile(arguments.previous).result;

    Interrupts interrupts;
    const InterruptWatch watch([&interrupts] { return interrupts.take(); });
    return reportAndSave(arguments, planAndStress(arguments, scenario, interrupts, [&](PlanJob job) {
                             job.options.pins = pins;
                             if (previous)
                                 startFrom(*previous, ledgerOf(*previous->problem, previous->plan), scenario,
                                           job.options);
                             return runPlanJob(job);
                         }));
}

Exit runReplan(const Arguments& arguments) {
    requireTimeLimit(arguments);
    requireSafeOutput(arguments);
    const Result flown = *loadPlannedFile(arguments.input).result;
    const Situation situation = situationOf(arguments, flown);

    Interrupts interrupts;
    const InterruptWatch watch([&interrupts] { return interrupts.take(); });
    const PlanJobOutcome outcome =
        planAndStress(arguments, flown.problem->scenario, interrupts,
                      [&](const PlanJob& job) { return runReplanJob(flown, situation, job); });
    if (outcome.result) sayAll(outcome.result->input_notices);
    return reportAndSave(arguments, outcome);
}

Exit runSize(const Arguments& arguments) {
    requireTimeLimit(arguments);
    const Scenario scenario = readScenario(arguments);
    requireSafeOutput(arguments);

    // Once a fleet has a plan, Ctrl-C ends only the search, so that the plan is saved.
    std::stop_source stop;
    std::atomic<bool> has_plan = false;
    const InterruptWatch watch([&] { return stop.request_stop() || has_plan; });
    const auto maps = [&](const Scenario& valid) {
        return obtainMaps(arguments, valid, extentForPlanning(valid));
    };
    const auto sayTried = [&](int uav_count, const PlanJobOutcome& tried) {
        if (!tried.result) return say(fmt::format("{} UAV(s): no feasible plan", uav_count));
        has_plan = true;
        const JobOutlook::Figures outlook = tried.stress.value().job.value().whole;
        say(fmt::format("{} UAV(s): {} as planned, {} expected, under {} in 5% of flights", uav_count,
                        percentText(tried.evaluation.delivery.value().delivered_share),
                        percentText(outlook.expected_share), percentText(outlook.delivered_share.p5)));
    };
    const PlanJobOutcome outcome =
        runSizeJob({.scenario = scenario,
                    .maps = maps,
                    .options = {.seed = arguments.seed,
                                .threads = arguments.threads,
                                .time_limit_s = arguments.time_limit_s,
                                .stop = stop.get_token()},
                    .wanted_share = arguments.wanted_share.value_or(kUsualWantedShare),
                    .most_uavs = arguments.most_uavs.value_or(kUsualMostUavs),
                    .on_tried = sayTried});
    if (outcome.result) sayEach("notice", outcome.result->notices);
    reportAndSave(arguments, outcome);
    return outcome.result && outcome.result->sizing.value().isReached() ? Exit::Done : Exit::Infeasible;
}

}  // namespace radiowing::cli
