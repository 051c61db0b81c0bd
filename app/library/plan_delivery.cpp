// What a MissionPlan says of the UGVs' data, and of what flying buys.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "core/plan/alternatives.h"
#include "core/plan/job_report.h"

namespace radiowing {
namespace {

DeliveryFigures deliveryFiguresOf(const JobFigures& job) {
    return {.delivered_share = job.delivered_share,
            .mean_wait_s = job.mean_wait_s,
            .finish_s = job.finishS(),
            .job_energy_wh = job.energy_wh};
}

DenseArray<double> ofEachUgv(const Delivery& delivery, double UgvDelivery::*quantity) {
    std::vector<double> values(delivery.ugvs.size());
    std::ranges::transform(delivery.ugvs, values.begin(), quantity);
    return library::arrayOf(std::move(values));
}

}  // namespace

std::optional<DeliverySummary> MissionPlan::delivery() const {
    const std::optional<Delivery>& planned = contents_->evaluation().delivery;
    if (!planned) return std::nullopt;
    const Result& result = contents_->result();
    const Scenario& scenario = result.problem->scenario;
    const JobReport report = reportJob(result, *planned);
    DeliverySummary summary{.headline = report.headline,
                            .figures = deliveryFiguresOf(*planned),
                            .ugv_delivered_share = ofEachUgv(*planned, &UgvDelivery::delivered_share),
                            .ugv_mean_wait_s = ofEachUgv(*planned, &UgvDelivery::mean_wait_s),
                            .ugv_longest_wait_s = library::arrayOf(report.flow.longest_wait_s),
                            .backlog_mbit = library::arrayOf(report.flow.waiting_mbit),
                            .delivered_mbit = library::arrayOf(report.flow.delivered_mbit)};
    (scenario.objective == ObjectiveKind::Time ? summary.lower_bound_finish_s : summary.upper_bound_share) =
        result.job_bound;
    for (const MissedData& miss : report.misses)
        summary.missed.push_back(
            {.ugv = scenario.ugvs[miss.ugv].name,
             .mbit = planned->ugvs[miss.ugv].missed_mbit,
             .first_drop_s = miss.first_drop_s,
             .cause = std::string(kMissCauseNames[static_cast<std::size_t>(miss.cause)])});
    if (!result.sizing) return summary;
    for (const FleetSizing::Trial& trial : result.sizing->trials)
        summary.fleet_sizes.push_back({.uavs = trial.uav_count,
                                       .delivered_share = trial.delivered_share,
                                       .expected_delivered_share = trial.expected_share,
                                       .p5_delivered_share = trial.p5_share});
    return summary;
}

std::map<std::string, AlternativeFigures> MissionPlan::alternatives() const {
    std::map<std::string, AlternativeFigures> by_name;
    for (const Alternative& simple : contents_->result().alternatives)
        by_name[std::string(simple.name())] = {
            .min_rate_bps_hz = simple.min_rate_bps_hz,
            .delivery = simple.job ? std::optional(deliveryFiguresOf(*simple.job)) : std::nullopt};
    return by_name;
}

std::vector<std::string> MissionPlan::advice() const {
    std::vector<std::string> texts;
    for (const Message& advice : adviceOf(contents_->result(), contents_->evaluation()))
        texts.push_back(advice.text());
    return texts;
}

}  // namespace radiowing
