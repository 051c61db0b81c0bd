#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/flights.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/io/export/export_choices.h"
#include "core/io/result_file.h"
#include "core/job/stress_job.h"
#include "core/plan/gauge.h"

namespace radiowing::cli {
namespace {

/// The printed figures are multiplied by `factor`, and the returned ones are not.
nlohmann::ordered_json saySpread(std::string_view title, const Spread& spread, double factor = 1) {
    say(fmt::format("{:28} {:8.3f} {:8.3f} {:8.3f} {:8.3f}", title, factor * spread.least, factor * spread.p5,
                    factor * spread.median, factor * spread.p95));
    return {{"least", spread.least}, {"p5", spread.p5}, {"median", spread.median}, {"p95", spread.p95}};
}

void sayDelivery(const Scenario& scenario, const JobOutlook& outlook, nlohmann::ordered_json& summary) {
    const auto sayFigures = [](std::string_view subject, const JobOutlook::Figures& figures) {
        return nlohmann::ordered_json{
            {"expected_delivered_share", figures.expected_share},
            {"delivered_share",
             saySpread(fmt::format("{}: delivered, %", subject), figures.delivered_share, 100)},
            {"mean_wait_s", saySpread(fmt::format("{}: mean wait, s", subject), figures.mean_wait_s)}};
    };
    summary.update(sayFigures("all data", outlook.whole));
    for (int n = 0; n < countOf(scenario.ugvs); ++n)
        summary["ugv_delivery"].push_back(
            scenario.ugvs[n].hasData() ? sayFigures(scenario.ugvs[n].name, outlook.ugvs[n]) : nullptr);
}

void sayPolicies(const Problem& problem, const StressReport& report, nlohmann::ordered_json& summary) {
    const RateUnit unit = problem.rateUnit();
    for (const PolicyOutlook& outlook : report.policies) {
        const std::string name(linkPolicyName(outlook.policy));
        nlohmann::ordered_json& figures = summary["link_policies"][name];
        figures = {{"expected_min_rate_bps_hz", outlook.expected_min_rate_bps_hz},
                   {"p5_min_rate_bps_hz", outlook.p5_min_rate_bps_hz}};
        std::string text = fmt::format("a min rate of {}, and under {} in 5% of flights",
                                       unit.text(outlook.expected_min_rate_bps_hz, 3),
                                       unit.number(outlook.p5_min_rate_bps_hz, 3));
        if (const std::optional<JobOutlook::Figures>& job = outlook.job) {
            figures.update({{"expected_delivered_share", job->expected_share},
                            {"p5_delivered_share", job->delivered_share.p5}});
            if (problem.scenario.objective != ObjectiveKind::MinRate)
                text = fmt::format("{} of the data, and under {} in 5% of flights",
                                   percentText(job->expected_share), percentText(job->delivered_share.p5));
        }
        say(fmt::format("with links by {}{}, expect {}", name,
                        outlook.policy == report.policy ? ", as above" : "", text));
    }
    summary["link_policy"] = linkPolicyName(report.policy);
}

/// What a dense plan's exported missions get, without any errors.
void sayAsMissions(const Result& result, nlohmann::ordered_json& summary) {
    for (const Autopilot autopilot : {Autopilot::ArduPilot, Autopilot::Px4}) {
        const std::string name(nameOf(autopilot));
        try {
            Report warnings;
            const SimulatedMissions simulated = simulatePlan(result, autopilot, warnings);
            say(
                fmt::format("as a mission on {} this plan takes {:.0f} s and gets {}; --autopilot {} tests "
                            "that",
                            titleOf(autopilot), simulated.review.durationS(),
                            result.problem->rateUnit().text(simulated.review.min_rate_bps_hz, 3), name));
            summary["as_mission"][name] = summaryOf(result.problem->scenario, simulated);
        } catch (const InputError& error) {
            say(fmt::format("it cannot be flown as a mission on {}: {}", titleOf(autopilot), error.what()));
        }
    }
}

void sayWhatIsFlown(const Result& result, const StressOutcome& outcome, nlohmann::ordered_json& summary) {
    if (!outcome.flown_by) {
        sayAsMissions(result, summary);
        say("flown as a timed trajectory:");
    } else if (!outcome.simulated) {
        say(fmt::format("flown as a mission on {}", titleOf(*outcome.flown_by)));
    } else {
        say(fmt::format(
            "flown as a mission on {}, which takes {:.0f} s; only the plan's own slots are tested",
            titleOf(*outcome.flown_by), outcome.simulated->review.durationS()));
        summary["simulated"] = summaryOf(result.problem->scenario, *outcome.simulated);
    }
    summary["flown_as"] = outcome.flown_by ? nameOf(*outcome.flown_by) : "trajectory";
    sayEach("warning", outcome.notices);
}

}  // namespace

Exit runStress(const Arguments& arguments) {
    const Result result = *loadPlannedFile(arguments.input).result;
    const Problem& problem = *result.problem;
    const Scenario& scenario = problem.scenario;
    const StressOutcome outcome = *runStressJob(result, {.seed = arguments.seed,
                                                         .autopilot = autopilotNamed(arguments.autopilot),
                                                         .overrides = arguments.overrides,
                                                         .policies = StressedPolicies::Both,
                                                         .threads = arguments.threads});
    const StressReport& report = outcome.report;
    nlohmann::ordered_json summary;
    withThreads(arguments.threads, [&] { sayWhatIsFlown(result, outcome, summary); });

    const double nominal = evaluate(problem, result.plan).min_rate_bps_hz;
    summary.update({{"flights", report.flights},
                    {"seed", arguments.seed},
                    {"seconds", outcome.seconds},
                    {"nominal_min_rate_bps_hz", nominal},
                    {"exact_min_rate_bps_hz", report.exact_min_rate_bps_hz},
                    {"expected_min_rate_bps_hz", report.expected_min_rate_bps_hz}});
    const RadioSettings& radio = problem.scenario.radio;
    summary["expected_min_rate_mbps"] = toMbps(radio, report.expected_min_rate_bps_hz);
    summary["p5_min_rate_mbps"] = toMbps(radio, report.min_rate_bps_hz.p5);
    const RateUnit unit = problem.rateUnit();
    say(fmt::format("{} flights in {:.2f} s of a plan for {}", report.flights, outcome.seconds,
                    unit.text(nominal, 3)));
    say(fmt::format("it gets {} at its exact waypoints, and {} on average in flight",
                    unit.text(report.exact_min_rate_bps_hz, 3),
                    unit.number(report.expected_min_rate_bps_hz, 3)));
    say(fmt::format("{:28} {:>8} {:>8} {:>8} {:>8}", "", "least", "5%", "median", "95%"));
    if (report.job) sayDelivery(scenario, *report.job, summary);
    summary["min_rate_bps_hz"] =
        saySpread(fmt::format("min rate, {}", unit.name), report.min_rate_bps_hz, unit.per_bps_hz);
    summary["obstacle_distance_m"] = saySpread("closest to an obstacle, m", report.obstacle_distance_m);
    if (report.uav_distance_m)
        summary["uav_distance_m"] = saySpread("closest to another UAV, m", *report.uav_distance_m);
    say(fmt::format("{:.2f}% of links fail, and {:.1f}% of flights hit a building or enter a no-fly zone",
                    100 * report.outage_share, 100 * report.collision_share));
    sayPolicies(problem, report, summary);
    summary["outage_share"] = report.outage_share;
    summary["collision_share"] = report.collision_share;
    summary["fragile_slots"] = nlohmann::ordered_json::array();
    for (const FragileSlot& slot : report.fragile) {
        say(fmt::format(
            "fragile: {} in slot {}: {:.0f}% outages, {:.0f}% of its rate lost, {:.0f}% collisions",
            scenario.uavs[slot.uav].name, slot.slot, 100 * slot.outage_share,
            100 * std::max(slot.rate_loss_share, 0.0), 100 * slot.collision_share));
        summary["fragile_slots"].push_back({{"uav", slot.uav},
                                            {"slot", slot.slot},
                                            {"outage_share", slot.outage_share},
                                            {"rate_loss_share", slot.rate_loss_share},
                                            {"collision_share", slot.collision_share}});
    }
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
