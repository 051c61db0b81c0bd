#include "app/cli/job_summary.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/plan/alternatives.h"
#include "core/plan/gauge.h"
#include "core/plan/job_report.h"

namespace radiowing::cli {

using Json = nlohmann::ordered_json;

namespace {

Json figuresOf(const JobFigures& figures) {
    Json json{{"delivered_share", figures.delivered_share}, {"mean_wait_s", figures.mean_wait_s}};
    if (figures.is_complete) json["finish_s"] = figures.end_s;
    json["job_energy_wh"] = figures.energy_wh;
    return json;
}

void sayUgvs(const Scenario& scenario, const Delivery& delivery, const JobReport& report,
             const JobOutlook* outlook) {
    say(fmt::format("  {:16} {:>9} {:>9} {:>9} {:>9}{}", "", "MB", "delivered", "mean wait", "longest",
                    outlook != nullptr ? "  expected  5% of flights" : ""));
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (!scenario.ugvs[n].hasData()) continue;
        const UgvDelivery& ugv = delivery.ugvs[n];
        say(fmt::format("  {:16} {:9.1f} {:>9} {:7.1f} s {:7.0f} s{}", scenario.ugvs[n].name,
                        ugv.backlog.delivered_mbit / 8, percentText(ugv.delivered_share), ugv.mean_wait_s,
                        report.flow.longest_wait_s[n],
                        outlook != nullptr
                            ? fmt::format(" {:>9} {:>14}", percentText(outlook->ugvs[n].expected_share),
                                          percentText(outlook->ugvs[n].delivered_share.p5))
                            : ""));
    }
}

}  // namespace

void sayJob(const Result& result, const Delivery& delivery, const std::optional<StressReport>& stress) {
    const JobReport report = reportJob(result, delivery);
    if (!report.sizing_line.empty()) say(report.sizing_line);
    say(fmt::format("{} ({}, seed {}, {:.2f} s)", report.headline, result.algorithm, result.seed,
                    result.seconds));
    for (const std::string& line : report.miss_lines) say("  " + line);
    const JobOutlook* outlook = stress && stress->job ? &*stress->job : nullptr;
    if (outlook != nullptr)
        say(fmt::format(
            "expect {} of the data in flight, and under {} in 5% of flights; {:.1f}% of flights collide",
            percentText(outlook->whole.expected_share), percentText(outlook->whole.delivered_share.p5),
            100 * stress->collision_share));
    if (!report.bound_line.empty()) say(report.bound_line);
    sayUgvs(result.problem->scenario, delivery, report, outlook);
}

Json jobSummaryOf(const Result& result, const Delivery& delivery, const std::optional<StressReport>& stress) {
    const Scenario& scenario = result.problem->scenario;
    const JobReport report = reportJob(result, delivery);
    const JobOutlook* outlook = stress && stress->job ? &*stress->job : nullptr;
    Json summary{{"objective", result.problem->objective->name()}, {"headline", report.headline}};
    summary.update(figuresOf(delivery));
    summary["expected_delivered_share"] = outlook != nullptr ? Json(outlook->whole.expected_share) : Json();
    summary["p5_delivered_share"] = outlook != nullptr ? Json(outlook->whole.delivered_share.p5) : Json();
    if (result.job_bound) summary[jobBoundName(scenario.objective)] = *result.job_bound;
    for (const UgvDelivery& ugv : delivery.ugvs) {
        summary["ugv_delivered_share"].push_back(ugv.delivered_share);
        summary["ugv_mean_wait_s"].push_back(ugv.mean_wait_s);
    }
    summary["ugv_longest_wait_s"] = report.flow.longest_wait_s;
    summary["missed"] = Json::array();
    for (const MissedData& miss : report.misses)
        summary["missed"].push_back({{"ugv", scenario.ugvs[miss.ugv].name},
                                     {"mbit", delivery.ugvs[miss.ugv].missed_mbit},
                                     {"first_drop_s", miss.first_drop_s ? Json(*miss.first_drop_s) : Json()},
                                     {"cause", kMissCauseNames[static_cast<std::size_t>(miss.cause)]}});
    if (!result.sizing) return summary;
    summary["uavs"] = scenario.uavs.size();
    summary["wanted_share"] = result.sizing->wanted_share;
    summary["share_reached"] = result.sizing->isReached();
    for (const FleetSizing::Trial& trial : result.sizing->trials)
        summary["fleet_sizes"].push_back({{"uavs", trial.uav_count},
                                          {"delivered_share", trial.delivered_share},
                                          {"expected_delivered_share", trial.expected_share},
                                          {"p5_delivered_share", trial.p5_share}});
    return summary;
}

void sayAlternatives(const Result& result, const Ledger& planned) {
    if (result.alternatives.empty()) return;
    const bool is_job = result.problem->objective != minRateObjective();
    const RateUnit unit = result.problem->rateUnit();
    const auto sayRow = [&](std::string_view title, double min_rate_bps_hz,
                            const std::optional<JobFigures>& job) {
        if (!is_job || !job)
            return say(fmt::format("  {:16} {:>8} {}", title, unit.number(min_rate_bps_hz, 4), unit.name));
        say(fmt::format("  {:16} {:>9} {:7.1f} s {:>9} {:6.1f} Wh", title, percentText(job->delivered_share),
                        job->mean_wait_s, job->is_complete ? fmt::format("{:g} s", job->end_s) : "-",
                        job->energy_wh));
    };
    say(is_job ? fmt::format("{:18} {:>9} {:>9} {:>9} {:>9}", "what flying buys:", "delivered", "mean wait",
                             "finish", "energy")
               : "what flying buys:  min rate");
    sayRow("This plan", planned.minRateBpsHz(), planned.delivery);
    for (const Alternative& simple : result.alternatives)
        sayRow(titleOf(simple.kind), simple.min_rate_bps_hz, simple.job);
    for (const Message& advice : adviceOf(result, planned)) say(advice.text());
}

Json alternativesSummaryOf(const Result& result, const Ledger& planned) {
    Json summary{{"alternatives", Json::object()}, {"advice", Json::array()}};
    for (const Alternative& simple : result.alternatives) {
        Json& figures = summary["alternatives"][std::string(simple.name())];
        figures["min_rate_bps_hz"] = simple.min_rate_bps_hz;
        if (simple.job) figures.update(figuresOf(*simple.job));
    }
    for (const Message& advice : adviceOf(result, planned)) summary["advice"].push_back(advice.text());
    return summary;
}

}  // namespace radiowing::cli
