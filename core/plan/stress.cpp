// The stress test is a Monte Carlo simulation. It draws the errors of many flights (see flight_errors.h),
// flies the same plan under each draw, and reports statistics of the rates and of the closest approaches.

#include "core/plan/stress.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/plan/flight_review.h"
#include "core/plan/rules.h"
#include "core/plan/simulate.h"
#include "core/plan/stressed_hearing.h"

namespace radiowing {
namespace {

/// A slot is reported as fragile when it reaches any of these shares. Lower values report more slots.
constexpr double kFragileOutageShare = 0.05;
constexpr double kFragileCollisionShare = 0.01;
constexpr double kFragileRateLossShare = 0.3;
/// Flights are summed in a fixed number of batches, so that the rounding of the sums does not depend on the
/// number of threads. More batches keep more cores busy, and each needs its own table of tallies.
constexpr int kStressBatches = 32;

/// Sums over flights, for one UAV in one slot.
struct SlotTally {
    double rate_sum = 0;
    /// A link that fails for a part of the slot adds that fraction.
    double outages = 0;
    int links = 0;
    int collisions = 0;
};

/// The distances are the closest approaches in the flight.
struct FlightOutcome {
    double min_rate_bps_hz = 0;
    double obstacle_distance_m = StressReport::kFarM;
    double uav_distance_m = kInfinity;
    /// For each UGV, and last for all of them: the delivered share and the mean wait. Empty without data.
    std::vector<std::pair<double, double>> deliveries;
};

/// Each flight has its own random stream, so flights can be simulated in any order.
FlightErrors drawErrors(const Problem& problem, const RobotDelays& robots, const Plan& plan,
                        std::uint64_t seed, int flight) {
    return {problem, robots, Random(Random(seed).bits() + flight).split(), plan.missions};
}

Paths flownPaths(const Scenario& scenario, const Plan& plan, const FlightErrors& errors) {
    Paths flown = plan.paths;
    for (int m = 0; m < flown.rows(); ++m) {
        for (int t = 0; t < flown.columns(); ++t) {
            Vec3& position = flown(m, t);
            position = errors.position(plan.paths, m, t);
            if (!scenario.uavs[m].pad) continue;
            const Vec3 meant = errors.positionOnPath(plan.paths, m, t);
            if (!isOverPad(scenario, m, meant) || scenario.terrain.heightOf(meant) >= lowestGateM(scenario))
                continue;
            // The error grows from nothing as the UAV leaves the place where it was set down.
            const double share = scenario.terrain.heightOf(meant) / lowestGateM(scenario);
            position =
                scenario.terrain.above(mix(meant, position, share).xy(), scenario.terrain.heightOf(meant));
        }
    }
    return flown;
}

/// Measures the distances of one flight, and adds its collisions to the tallies. The rate is left at 0.
FlightOutcome closestApproaches(const Problem& problem, const Paths& flown, Table<SlotTally>& tallies) {
    FlightOutcome flight;
    for (int m = 0; m < flown.rows(); ++m) {
        for (int t = problem.firstSlot(); t + 1 < flown.columns(); ++t) {
            // The search reaches a little past the closest approach so far. That may be 0, and later
            // collisions must still be counted.
            const double within_m = flight.obstacle_distance_m + kHoverM;
            const double near_m =
                nearestAsFlown(problem, m, flown(m, t), flown(m, t + 1), within_m).distance_m;
            flight.obstacle_distance_m = std::clamp(near_m, 0.0, flight.obstacle_distance_m);
            if (near_m <= 0) ++tallies(m, t).collisions;
            for (int other = 0; other < m; ++other) {
                if (areBothFlying(problem.scenario, flown, m, other, t))
                    flight.uav_distance_m =
                        std::min(flight.uav_distance_m, norm(nearestOffset(flown, m, other, t)));
            }
        }
    }
    return flight;
}

FlightOutcome simulateFlight(const NominalFlight& nominal, const FlightErrors& errors, LinkPolicy policy,
                             Table<SlotTally>& tallies) {
    const Problem& problem = nominal.problem;
    const Paths flown = flownPaths(problem.scenario, nominal.plan, errors);
    StressedHearing hearing(nominal, errors);
    const Ledger ledger = simulate(problem, startOf(problem), nominal.plan,
                                   {.paths = flown,
                                    .weak_links = WeakLinks::Fail,
                                    .moment_count = countOf(kMoments),
                                    .hear = std::bind_front(&StressedHearing::hear, &hearing),
                                    .ugv_error_db = std::bind_front(&StressedHearing::ugvErrorDb, &hearing),
                                    .policy = policy});
    forEachLink(ledger.chosen_links ? *ledger.chosen_links : nominal.plan.schedule, [&](int m, int, int t) {
        if (t < problem.firstSlot()) return;
        tallies(m, t).rate_sum += ledger.link_rate_bps_hz(m, t);
        tallies(m, t).outages += ledger.outage_share(m, t);
        ++tallies(m, t).links;
    });
    FlightOutcome flight = closestApproaches(problem, flown, tallies);
    flight.min_rate_bps_hz = ledger.minRateBpsHz();
    if (const std::optional<Delivery>& delivery = ledger.delivery) {
        for (const UgvDelivery& ugv : delivery->ugvs)
            flight.deliveries.emplace_back(ugv.delivered_share, ugv.mean_wait_s);
        flight.deliveries.emplace_back(delivery->delivered_share, delivery->mean_wait_s);
    }
    return flight;
}

double collidingShare(const std::vector<FlightOutcome>& flights) {
    return static_cast<double>(std::ranges::count(flights, 0.0, &FlightOutcome::obstacle_distance_m)) /
           countOf(flights);
}

template <class Quantity>
Spread spreadOf(const std::vector<FlightOutcome>& flights, Quantity quantity) {
    std::vector<double> values(flights.size());
    std::ranges::transform(flights, values.begin(), quantity);
    return {.least = quantile(values, 0),
            .p5 = quantile(values, 0.05),
            .median = quantile(values, 0.5),
            .p95 = quantile(values, 0.95)};
}

JobOutlook outlookOf(const std::vector<FlightOutcome>& flights) {
    JobOutlook outlook;
    for (std::size_t i = 0; i < flights.front().deliveries.size(); ++i) {
        JobOutlook::Figures& figures = outlook.ugvs.emplace_back();
        for (const FlightOutcome& flight : flights) figures.expected_share += flight.deliveries[i].first;
        figures.expected_share /= countOf(flights);
        figures.delivered_share =
            spreadOf(flights, [i](const FlightOutcome& flight) { return flight.deliveries[i].first; });
        figures.mean_wait_s =
            spreadOf(flights, [i](const FlightOutcome& flight) { return flight.deliveries[i].second; });
    }
    outlook.whole = outlook.ugvs.back();
    outlook.ugvs.pop_back();
    return outlook;
}

/// Adds up the batches, and fills in the report's outage share and its fragile slots.
void reportSlots(const Problem& problem, const Plan& plan, const std::vector<Table<SlotTally>>& batches,
                 StressReport& report) {
    // Links that are chosen in flight have no planned rate to fall short of.
    const Table<double> planned = problem.scenario.radio.link_policy == LinkPolicy::Timetable
                                      ? ledgerOf(problem, plan).link_rate_bps_hz
                                      : Table<double>(problem.uavCount(), problem.slotCount());
    std::int64_t links = 0;
    for (int m = 0; m < planned.rows(); ++m) {
        for (int t = problem.firstSlot(); t < planned.columns(); ++t) {
            // The lost share is 1 - flown rate / planned rate. Each batch subtracts its part below.
            FragileSlot slot{.uav = m,
                             .slot = t,
                             .outage_share = 0,
                             .collision_share = 0,
                             .rate_loss_share = planned(m, t) > 0 ? 1.0 : 0.0};
            for (const Table<SlotTally>& tallies : batches) {
                slot.outage_share += tallies(m, t).outages / report.flights;
                slot.collision_share += 1.0 * tallies(m, t).collisions / report.flights;
                links += tallies(m, t).links;
                if (planned(m, t) > 0)
                    slot.rate_loss_share -= tallies(m, t).rate_sum / report.flights / planned(m, t);
            }
            report.outage_share += slot.outage_share;
            if (slot.outage_share >= kFragileOutageShare || slot.collision_share >= kFragileCollisionShare ||
                slot.rate_loss_share >= kFragileRateLossShare)
                report.fragile.push_back(slot);
        }
    }
    if (links > 0) report.outage_share /= static_cast<double>(links) / report.flights;
}

/// All flights under one policy.
struct StressedFlights {
    std::vector<FlightOutcome> outcomes;
    std::vector<Table<SlotTally>> batches;
};

StressedFlights flyAll(const NominalFlight& nominal, LinkPolicy policy, std::uint64_t seed,
                       const std::stop_token& stop) {
    const Problem& problem = nominal.problem;
    StressedFlights flights{
        .outcomes = std::vector<FlightOutcome>(problem.scenario.errors.draws),
        .batches = std::vector(kStressBatches, Table<SlotTally>(problem.uavCount(), problem.slotCount()))};
    parallelFor(kStressBatches, [&](int batch) {
        for (int k = batch; k < countOf(flights.outcomes) && !stop.stop_requested(); k += kStressBatches)
            flights.outcomes[k] =
                simulateFlight(nominal, drawErrors(problem, nominal.robots, nominal.plan, seed, k), policy,
                               flights.batches[batch]);
    });
    return flights;
}

PolicyOutlook outlookUnder(LinkPolicy policy, const std::vector<FlightOutcome>& flights) {
    PolicyOutlook outlook{.policy = policy,
                          .p5_min_rate_bps_hz = spreadOf(flights, &FlightOutcome::min_rate_bps_hz).p5,
                          .job = {}};
    for (const FlightOutcome& flight : flights)
        outlook.expected_min_rate_bps_hz += flight.min_rate_bps_hz / countOf(flights);
    if (!flights.front().deliveries.empty()) outlook.job = outlookOf(flights).whole;
    return outlook;
}

}  // namespace

std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan, std::uint64_t seed,
                                       const std::stop_token& stop, StressedPolicies policies) {
    const LinkPolicy chosen = problem.scenario.radio.link_policy;
    const bool compares = policies == StressedPolicies::Both;
    const std::optional<NominalFlight> nominal =
        NominalFlight::of(problem, plan, compares ? LinkPolicy::Need : chosen, stop);
    if (!nominal) return std::nullopt;
    const auto [flights, batches] = flyAll(*nominal, chosen, seed, stop);
    if (stop.stop_requested()) return std::nullopt;

    StressReport report;
    const PolicyOutlook own = outlookUnder(chosen, flights);
    if (compares) {
        const LinkPolicy other = chosen == LinkPolicy::Need ? LinkPolicy::Timetable : LinkPolicy::Need;
        const StressedFlights under_other = flyAll(*nominal, other, seed, stop);
        if (stop.stop_requested()) return std::nullopt;
        report.policies = {own, outlookUnder(other, under_other.outcomes)};
        std::ranges::sort(report.policies, {}, &PolicyOutlook::policy);
    }
    report.link_loss_db = nominal->exact.atWaypoints();
    report.exact_min_rate_bps_hz = simulate(problem, startOf(problem), plan,
                                            withLosses(plan.paths, report.link_loss_db, WeakLinks::Count))
                                       .minRateBpsHz();
    report.policy = chosen;
    report.flights = countOf(flights);
    report.expected_min_rate_bps_hz = own.expected_min_rate_bps_hz;
    report.min_rate_bps_hz = spreadOf(flights, &FlightOutcome::min_rate_bps_hz);
    report.obstacle_distance_m = spreadOf(flights, &FlightOutcome::obstacle_distance_m);
    report.collision_share = collidingShare(flights);
    const auto hasMet = [](const FlightOutcome& flight) { return flight.uav_distance_m < kInfinity; };
    if (std::ranges::all_of(flights, hasMet))
        report.uav_distance_m = spreadOf(flights, &FlightOutcome::uav_distance_m);
    if (!problem.data_sources.empty()) report.job = outlookOf(flights);
    reportSlots(problem, plan, batches, report);
    return report;
}

double collisionShare(const Problem& problem, const Plan& plan) {
    const RobotDelays robots(problem.scenario, problem.firstSlot());
    std::vector<FlightOutcome> flights(problem.scenario.errors.draws);
    parallelFor(kStressBatches, [&](int batch) {
        Table<SlotTally> tallies(problem.uavCount(), problem.slotCount());
        for (int k = batch; k < countOf(flights); k += kStressBatches)
            flights[k] = closestApproaches(
                problem,
                flownPaths(problem.scenario, plan, drawErrors(problem, robots, plan, kSummarySeed, k)),
                tallies);
    });
    return collidingShare(flights);
}

}  // namespace radiowing
