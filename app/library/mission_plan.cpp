// What a MissionPlan says of itself.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "core/io/export/export_choices.h"

namespace radiowing {
namespace {

template <class Value>
const Value& entryOf(const Table<Value>& table, int vehicle, int slot) {
    if (vehicle < 0 || vehicle >= table.rows() || slot < 0 || slot >= table.columns())
        throw std::out_of_range("there is no vehicle " + std::to_string(vehicle) + " in slot " +
                                std::to_string(slot));
    return table(vehicle, slot);
}

std::vector<RuleMargin> describedMargins(const Scenario& scenario, const std::vector<Margin>& margins) {
    std::vector<RuleMargin> described;
    for (const Margin& margin : margins) {
        const RuleInfo& rule = infoOf(margin.rule);
        // A rule that is missed by less than the tolerance counts as kept.
        described.push_back({.rule = std::string(rule.key),
                             .vehicle = vehicleName(scenario, margin),
                             .slot = margin.slot,
                             .margin = margin.broken() ? margin.value : std::max(0.0, margin.value),
                             .unit = std::string(rule.unit),
                             .message = margin.broken() ? describeViolation(scenario, margin).text() : ""});
    }
    return described;
}

StressSummary::Percentiles percentilesOf(const Spread& spread) {
    return {.least = spread.least, .p5 = spread.p5, .median = spread.median, .p95 = spread.p95};
}

StressSummary summaryOf(const StressReport& report) {
    StressSummary summary{.flights = report.flights,
                          .exact_min_rate_bps_hz = report.exact_min_rate_bps_hz,
                          .expected_min_rate_bps_hz = report.expected_min_rate_bps_hz,
                          .min_rate_bps_hz = percentilesOf(report.min_rate_bps_hz),
                          .obstacle_distance_m = percentilesOf(report.obstacle_distance_m),
                          .outage_share = report.outage_share,
                          .collision_share = report.collision_share};
    if (report.uav_distance_m) summary.uav_distance_m = percentilesOf(*report.uav_distance_m);
    for (const FragileSlot& slot : report.fragile) {
        summary.fragile_slots.push_back({.uav = slot.uav,
                                         .slot = slot.slot,
                                         .outage_share = slot.outage_share,
                                         .collision_share = slot.collision_share,
                                         .rate_loss_share = slot.rate_loss_share});
    }
    return summary;
}

}  // namespace

MissionPlan::MissionPlan(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

MissionPlan MissionPlan::cancellableBy(const CancelToken& token) const {
    const Contents cancellable{.plan = contents_->plan, .stop = token.contents_->source.get_token()};
    return MissionPlan(std::make_shared<const Contents>(cancellable));
}

Mission MissionPlan::mission() const {
    std::shared_ptr<const Problem> problem = contents_->result().problem;
    // A mission is planned from its start.
    if (problem->resumed) problem = std::make_shared<const Problem>(problem->scenario, problem->map);
    const Mission::Contents planned{.scenario = std::shared_ptr<const Scenario>(problem, &problem->scenario),
                                    .maps = contents_->plan->maps};
    planned.known_problem->get(
        [&] { return MappedScenario{.problem = problem, .is_imported = planned.maps.imported != nullptr}; });
    return Mission(std::make_shared<const Mission::Contents>(planned));
}

int MissionPlan::uavCount() const {
    return contents_->result().problem->uavCount();
}

int MissionPlan::ugvCount() const {
    return contents_->result().problem->ugvCount();
}

int MissionPlan::slotCount() const {
    return contents_->result().problem->slotCount();
}

std::string MissionPlan::algorithm() const {
    return contents_->result().algorithm;
}

std::string MissionPlan::recipe() const {
    return contents_->result().recipe;
}

double MissionPlan::seconds() const {
    return contents_->result().seconds;
}

bool MissionPlan::stoppedEarly() const {
    return contents_->plan->stopped_early;
}

std::vector<std::string> MissionPlan::notices() const {
    Report notices = contents_->result().input_notices;
    noteAll(notices, contents_->result().notices);
    return sentencesOf(notices);
}

double MissionPlan::minRateBpsHz() const {
    return contents_->evaluation().min_rate_bps_hz;
}

double MissionPlan::expectedMinRateBpsHz() const {
    return contents_->stress().report.expected_min_rate_bps_hz;
}

double MissionPlan::p5MinRateBpsHz() const {
    return contents_->stress().report.min_rate_bps_hz.p5;
}

double MissionPlan::collisionShare() const {
    return contents_->stress().report.collision_share;
}

StressOutcome MissionPlan::Contents::stress(const StressRequest& request, StressedPolicies policies) const {
    if (policies == StressedPolicies::Chosen && request.autopilot.empty() && request.parameters.empty() &&
        request.seed == kSummarySeed)
        return stress();
    const StressJob job{.seed = request.seed,
                        .autopilot = autopilotNamed(request.autopilot),
                        .overrides = library::assignmentsOf(request.parameters),
                        .policies = policies,
                        .stop = stop};
    return library::orCancelled(runStressJob(result(), job));
}

std::optional<DeliverySpread> MissionPlan::stressDelivery(const StressRequest& request) const {
    if (!contents_->evaluation().delivery) return std::nullopt;
    const JobOutlook outlook = contents_->stress(request).report.job.value();
    const auto spreadOf = [](const JobOutlook::Figures& figures) {
        return DeliverySpread{.expected_delivered_share = figures.expected_share,
                              .delivered_share = percentilesOf(figures.delivered_share),
                              .mean_wait_s = percentilesOf(figures.mean_wait_s)};
    };
    DeliverySpread spread = spreadOf(outlook.whole);
    std::ranges::transform(outlook.ugvs, std::back_inserter(spread.ugvs), spreadOf);
    return spread;
}

StressSummary MissionPlan::stressTest(const StressRequest& request) const {
    const StressOutcome outcome = contents_->stress(request);
    StressSummary summary = summaryOf(outcome.report);
    summary.flown_as = outcome.flown_by ? nameOf(*outcome.flown_by) : "trajectory";
    summary.notices = sentencesOf(outcome.notices);
    return summary;
}

std::optional<double> MissionPlan::upperBoundBpsHz() const {
    const Result& result = contents_->result();
    return result.refutesBound() ? std::nullopt : result.upper_bound_bps_hz;
}

std::optional<double> MissionPlan::gapPercent() const {
    return isFeasible() ? contents_->result().gapPercent() : std::nullopt;
}

bool MissionPlan::boundIsSimple() const {
    return contents_->result().bound_is_simple;
}

bool MissionPlan::isFeasible() const {
    return contents_->evaluation().feasible();
}

std::vector<RuleMargin> MissionPlan::violations() const {
    return describedMargins(contents_->result().problem->scenario, contents_->evaluation().violations);
}

std::vector<RuleMargin> MissionPlan::tightestMargins() const {
    return describedMargins(contents_->result().problem->scenario, contents_->evaluation().tightest);
}

PlanArrays MissionPlan::arrays() const {
    const Plan& plan = contents_->result().plan;
    return {.uav_position_m = library::arrayOfPoints(plan.paths),
            .schedule = library::arrayOf(plan.schedule),
            .power_w = library::arrayOf(plan.power_w)};
}

DenseArray<double> MissionPlan::linkRatesBpsHz() const {
    return library::arrayOf(contents_->evaluation().link_rate_bps_hz);
}

DenseArray<double> MissionPlan::ugvRatesBpsHz() const {
    return library::arrayOf(contents_->evaluation().ugv_rate_bps_hz);
}

DenseArray<double> MissionPlan::missionEnergyWh() const {
    return library::arrayOf(contents_->evaluation().battery_use_wh);
}

DenseArray<int> MissionPlan::channels() const {
    const Result& result = contents_->result();
    return library::arrayOf(result.problem->channelsOf(result.plan));
}

double MissionPlan::mbpsPerBpsHz() const {
    return toMbps(contents_->result().problem->scenario.radio, 1);
}

bool MissionPlan::hasRealRadio() const {
    return !contents_->result().problem->scenario.radio.rate_table.empty();
}

DenseArray<double> MissionPlan::ugvCapacitiesMb() const {
    DenseArray<double> capacities = ugvRatesBpsHz();
    for (double& value : capacities.values) value = toMegabytes(contents_->result().problem->scenario, value);
    return capacities;
}

double MissionPlan::ugvRateBpsHz(int ugv) const {
    return contents_->evaluation().ugv_rate_bps_hz.at(ugv);
}

std::array<double, 3> MissionPlan::uavPositionM(int uav, int slot) const {
    const Vec3 position = entryOf(contents_->result().plan.paths, uav, slot);
    return {position.x, position.y, position.z};
}

int MissionPlan::servedUgv(int uav, int slot) const {
    return entryOf(contents_->result().plan.schedule, uav, slot);
}

double MissionPlan::powerW(int ugv, int slot) const {
    return entryOf(contents_->result().plan.power_w, ugv, slot);
}

}  // namespace radiowing
