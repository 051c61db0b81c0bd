// A MissionPlan on the day: its link policies, its logs, and planning its rest anew.

#include "app/library/contents.h"
#include "core/base/error.h"
#include "core/io/flights/logged_flight.h"
#include "core/io/text/time_text.h"
#include "core/plan/overrides.h"

namespace radiowing {
namespace {

using LogReader = LoggedFlight (*)(const Result&, std::span<const std::filesystem::path>,
                                   std::span<const PlanStart>);

LoggedFlight flightOf(const Result& result, const FlightLogs& logs, LogReader read) {
    const std::vector<std::filesystem::path> paths(logs.paths.begin(), logs.paths.end());
    std::vector<PlanStart> starts(logs.plan_starts.size());
    std::ranges::transform(logs.plan_starts, starts.begin(), parsePlanStart);
    LoggedFlight flight = read(result, paths, starts);
    noteAll(flight.report, flight.warnings);
    return flight;
}

ReviewSummary::Outcome outcomeOf(double flown, const Blame& blame) {
    return {.flown = flown,
            .unhindered = blame.unhindered,
            .lost_to_uavs = blame.lost_to_uavs,
            .lost_to_ugvs = blame.lost_to_ugvs};
}

template <class Review>
ReviewSummary::Vehicle vehicleOf(const std::string& name, const Review& review) {
    return {.name = name,
            .final_late_s = review.final_late_s,
            .worst_late_s = review.worst_late_s,
            .mean_off_plan_m = review.mean_off_m,
            .most_off_path_m = review.most_off_path_m};
}

std::optional<Vec3> vectorOf(const std::optional<std::array<double, 3>>& values) {
    return values ? std::optional(Vec3{(*values)[0], (*values)[1], (*values)[2]}) : std::nullopt;
}

void addStates(const ReplanRequest& request, const Scenario& scenario, Situation& situation) {
    for (const auto& [name, state] : request.uavs) {
        Situation::OfUav& uav = situation.uavs[findUav(scenario, name)];
        uav.position = vectorOf(state.position_m);
        uav.velocity_mps = vectorOf(state.velocity_mps);
        uav.battery_used_wh = state.battery_used_wh;
        uav.is_withdrawn = state.is_withdrawn;
    }
    for (const auto& [name, state] : request.ugvs) {
        Situation::OfUgv& ugv = situation.ugvs[findUgv(scenario, name)];
        ugv.late_s = state.late_s;
        ugv.driven_m = state.driven_m;
        ugv.hold_s = state.hold_s;
        ugv.backlog_mbit = state.backlog_mbit;
    }
    for (const std::vector<std::array<double, 2>>& outline : request.no_fly_zones) {
        Ring footprint;
        for (const auto [x_m, y_m] : outline) footprint.push_back({x_m, y_m});
        situation.new_zones.push_back(zoneAtAllHeights(scenario, std::move(footprint)));
    }
}

}  // namespace

std::map<std::string, PolicyFigures> MissionPlan::stressPolicies(const StressRequest& request) const {
    std::map<std::string, PolicyFigures> by_name;
    const StressReport report = contents_->stress(request, StressedPolicies::Both).report;
    for (const PolicyOutlook& outlook : report.policies) {
        PolicyFigures& figures = by_name[std::string(linkPolicyName(outlook.policy))];
        figures.expected_min_rate_bps_hz = outlook.expected_min_rate_bps_hz;
        figures.p5_min_rate_bps_hz = outlook.p5_min_rate_bps_hz;
        if (!outlook.job) continue;
        figures.expected_delivered_share = outlook.job->expected_share;
        figures.p5_delivered_share = outlook.job->delivered_share.p5;
    }
    return by_name;
}

ReviewSummary MissionPlan::review(const FlightLogs& logs, const NamedValues& parameters) const {
    const Result result = withReviewOverrides(contents_->result(), library::assignmentsOf(parameters));
    const Scenario& scenario = result.problem->scenario;
    const LoggedFlight flight = flightOf(result, logs, loadLoggedFlight);
    const FlightReview& review = flight.review;
    ReviewSummary summary{.min_rate_bps_hz = outcomeOf(review.min_rate_bps_hz, review.min_rate_blame),
                          .plan_start = flight.start_utc_s ? isoTime(*flight.start_utc_s) : "",
                          .notices = sentencesOf(flight.report)};
    if (review.delivered_share && review.share_blame)
        summary.delivered_share = outcomeOf(*review.delivered_share, *review.share_blame);
    for (const UgvDelivery& ugv : review.deliveries)
        summary.ugv_delivered_share.push_back(ugv.delivered_share);
    for (int m = 0; m < countOf(review.uavs); ++m) {
        if (flight.is_logged[m] != 0)
            summary.uavs.push_back(vehicleOf(scenario.uavs[m].name, review.uavs[m]));
    }
    for (int n = 0; n < countOf(review.ugvs); ++n) {
        if (review.ugvs[n]) summary.ugvs.push_back(vehicleOf(scenario.ugvs[n].name, *review.ugvs[n]));
    }
    if (review.obstacle) summary.obstacle_distance_m = review.obstacle->distance_m;
    if (review.uav_pair) summary.uav_distance_m = review.uav_pair->distance_m;
    return summary;
}

MissionPlan MissionPlan::replan(const ReplanRequest& request) const {
    const Result& flown = contents_->result();
    const Scenario& scenario = flown.problem->scenario;
    if (!request.at_s && request.logs.paths.empty())
        throw InputError("give the moment from which to plan, or the logs so far");
    Situation situation(scenario, request.at_s.value_or(0));
    Report of_logs;
    if (!request.logs.paths.empty()) {
        const LoggedFlight flight = flightOf(flown, request.logs, readLoggedFlight);
        situation = situationAfter(flight, scenario, request.at_s);
        of_logs = flight.report;
    }
    addStates(request, scenario, situation);
    PlanJobOutcome outcome = runReplanJob(flown, situation,
                                          {.scenario = scenario,
                                           .maps = {},
                                           .options = {.seed = request.seed,
                                                       .threads = request.threads,
                                                       .time_limit_s = request.time_limit_s,
                                                       .stop = contents_->stop}});
    if (!outcome.result && !contents_->stop.stop_requested()) throw NoFeasiblePlan(outcome.failure.text());
    if (outcome.result) noteAll(outcome.result->input_notices, of_logs);
    const Contents resumed{.plan = library::ratedPlanOf(std::move(outcome), contents_->plan->maps)};
    return MissionPlan(std::make_shared<const Contents>(resumed));
}

std::optional<double> MissionPlan::resumedAtS() const {
    const Problem& problem = *contents_->result().problem;
    return problem.resumed ? std::optional(problem.firstSlot() * problem.scenario.slot_s) : std::nullopt;
}

}  // namespace radiowing
