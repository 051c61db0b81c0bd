// The stress test is a Monte Carlo simulation. It draws the errors of many flights (see flight_errors.h),
// flies the same plan under each draw, and reports statistics of the rates and of the closest approaches.
// Tracing every link of every flight would be too slow, so only the planned positions are traced exactly.
// The radio maps then tell how the loss changes when a vehicle is somewhere else.

#include "core/plan/stress.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geometry/polyline.h"
#include "core/plan/exact_losses.h"
#include "core/plan/flight_errors.h"
#include "core/plan/flight_review.h"
#include "core/plan/heard_losses.h"
#include "core/plan/rules.h"
#include "core/plan/simulate.h"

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

/// The plan and its losses without errors. All simulated flights share them.
struct NominalFlight {
    const Problem& problem;
    const Plan& plan;
    /// Holds the tiles around the planned paths, which is all that most flights need.
    RadioMap map;
    ExactLosses exact;
    /// See mapErrorShares().
    std::vector<Table<float>> error_shares;
};

/// The losses to UAV `m` at each moment of slot `t`, in one flight. See Conditions::hear.
void hearWithErrors(const NominalFlight& nominal, const FlightErrors& errors, int m, int t,
                    std::span<const int> senders, Table<double>& loss_db) {
    const Problem& problem = nominal.problem;
    const Plan& plan = nominal.plan;
    const Vec3 receiver = errors.position(plan.paths, m, t);
    const bool is_on_ground = problem.scenario.uavs[m].pad &&
                              isOnGround(problem.scenario, m, errors.positionOnPath(plan.paths, m, t));
    for (const int n : senders) {
        const double error_db = is_on_ground
                                    ? kInfinity
                                    : nominal.error_shares[t](m, uavServing(plan.schedule, n, t)) *
                                          errors.mapErrorDb(problem.ugv_positions(n, t).xy(), receiver);
        for (int moment = 0; moment < countOf(kMoments); ++moment) loss_db(moment, n) = error_db;
    }
    for (int moment = 0; moment < countOf(kMoments); ++moment) {
        const double time = timeOfMoment(problem, t, moment);
        const TileCell planned_cell = problem.cellHeardAt(pointAtIndex(plan.paths.row(m), time));
        const TileCell cell = problem.cellHeardAt(errors.position(plan.paths, m, t, time - t));
        for (const int n : senders) {
            double path_db = mapLossAtTimeDb(nominal.map, n, errors.ugvTime(n, t, time - t), cell);
            if (cell == planned_cell && !std::isinf(path_db)) {
                // The UAV is in its planned cell, so the exactly traced loss applies. The maps give only the
                // change that comes from the UGV being early or late.
                const double drift_db = path_db - mapLossAtTimeDb(nominal.map, n, time, cell);
                path_db = nominal.exact.lossDb(n, m, t, moment) + (std::isfinite(drift_db) ? drift_db : 0);
            }
            loss_db(moment, n) += path_db;
        }
    }
}

/// Each flight has its own random stream, so flights can be simulated in any order.
FlightErrors drawErrors(const Problem& problem, const Plan& plan, std::uint64_t seed, int flight) {
    return {problem.scenario, Random(Random(seed).bits() + flight).split(), plan.missions};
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
        for (int t = 0; t + 1 < flown.columns(); ++t) {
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

FlightOutcome simulateFlight(const NominalFlight& nominal, const FlightErrors& errors,
                             Table<SlotTally>& tallies) {
    const Problem& problem = nominal.problem;
    const Paths flown = flownPaths(problem.scenario, nominal.plan, errors);
    const auto ugvErrorDb = [&](int ugv, int other, int slot) {
        return errors.mapErrorDb(problem.ugv_positions(ugv, slot).xy(), problem.ugv_positions(other, slot));
    };
    const Ledger ledger =
        simulate(problem, startOf(problem), nominal.plan,
                 {.paths = flown,
                  .weak_links = WeakLinks::Fail,
                  .moment_count = countOf(kMoments),
                  .hear = std::bind_front(hearWithErrors, std::cref(nominal), std::cref(errors)),
                  .ugv_error_db = ugvErrorDb});
    forEachLink(nominal.plan.schedule, [&](int m, int, int t) {
        tallies(m, t).rate_sum += ledger.link_rate_bps_hz(m, t);
        tallies(m, t).outages += ledger.outage_share(m, t);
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
    const Table<double> planned = ledgerOf(problem, plan).link_rate_bps_hz;
    int links = 0;
    for (int m = 0; m < planned.rows(); ++m) {
        for (int t = 0; t < planned.columns(); ++t) {
            // The lost share is 1 - flown rate / planned rate. Each batch subtracts its part below.
            FragileSlot slot{.uav = m,
                             .slot = t,
                             .outage_share = 0,
                             .collision_share = 0,
                             .rate_loss_share = planned(m, t) > 0 ? 1.0 : 0.0};
            for (const Table<SlotTally>& tallies : batches) {
                slot.outage_share += tallies(m, t).outages / report.flights;
                slot.collision_share += 1.0 * tallies(m, t).collisions / report.flights;
                if (planned(m, t) > 0)
                    slot.rate_loss_share -= tallies(m, t).rate_sum / report.flights / planned(m, t);
            }
            if (plan.schedule(m, t) != kIdle) ++links;
            report.outage_share += slot.outage_share;
            if (slot.outage_share >= kFragileOutageShare || slot.collision_share >= kFragileCollisionShare ||
                slot.rate_loss_share >= kFragileRateLossShare)
                report.fragile.push_back(slot);
        }
    }
    report.outage_share /= std::max(links, 1);
}

/// Loads the tiles in a corridor around the plan. If a flight leaves the corridor, the tiles that it needs
/// are traced on demand. Returns nothing if stopped.
std::optional<RadioMap> mapAround(const Problem& problem, const Plan& plan, const std::stop_token& stop) {
    // The corridor's radius, in standard deviations. A wider one takes more memory, but holds more flights.
    constexpr double kSigmas = 3;
    // With very large errors the corridor would be the whole map, so it is cut off to keep within memory.
    constexpr double kMostSlots = 8;
    constexpr double kMostCells = 8;
    const ErrorSettings& errors = problem.scenario.errors;
    const auto slotsOf = [&](double drift_s) {
        // The loss between two waypoints is interpolated, so it needs the next slot's map too.
        const double slots = kSigmas * drift_s / problem.scenario.slot_s + kMoments.back();
        return static_cast<int>(std::ceil(std::min(slots, kMostSlots)));
    };
    const int ugv_slots = slotsOf(errors.ugv_drift_s);
    const int uav_slots = slotsOf(uavLatenessS(problem.scenario, plan.missions));
    const double radius_m = std::min(kSigmas * errors.position_m, kMostCells * problem.map.grid.cell_m);
    const Senders senders = sendersAround(problem, plan.schedule, ugv_slots);
    return problem.map.holding(corridorAround(problem.map.grid, plan.paths, senders, radius_m, uav_slots),
                               {.stop = stop});
}

}  // namespace

std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan, std::uint64_t seed,
                                       const std::stop_token& stop) {
    std::optional<ExactLosses> exact = ExactLosses::of(problem, plan, stop);
    std::optional<RadioMap> map = mapAround(problem, plan, stop);
    if (!exact || !map) return std::nullopt;
    if (problem.sharesAir() && problem.map.ugv_losses->of(problem.scenario, stop) == nullptr)
        return std::nullopt;
    const NominalFlight nominal{.problem = problem,
                                .plan = plan,
                                .map = std::move(*map),
                                .exact = std::move(*exact),
                                .error_shares = mapErrorShares(problem, plan)};
    std::vector<FlightOutcome> flights(problem.scenario.errors.draws);
    std::vector batches(kStressBatches, Table<SlotTally>(problem.uavCount(), problem.slotCount()));
    parallelFor(kStressBatches, [&](int batch) {
        for (int k = batch; k < countOf(flights) && !stop.stop_requested(); k += kStressBatches)
            flights[k] = simulateFlight(nominal, drawErrors(problem, plan, seed, k), batches[batch]);
    });
    if (stop.stop_requested()) return std::nullopt;

    StressReport report;
    report.link_loss_db = nominal.exact.atWaypoints();
    report.exact_min_rate_bps_hz = simulate(problem, startOf(problem), plan,
                                            withLosses(plan.paths, report.link_loss_db, WeakLinks::Count))
                                       .minRateBpsHz();
    report.flights = countOf(flights);
    for (const FlightOutcome& flight : flights)
        report.expected_min_rate_bps_hz += flight.min_rate_bps_hz / report.flights;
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
    std::vector<FlightOutcome> flights(problem.scenario.errors.draws);
    parallelFor(kStressBatches, [&](int batch) {
        Table<SlotTally> tallies(problem.uavCount(), problem.slotCount());
        for (int k = batch; k < countOf(flights); k += kStressBatches)
            flights[k] = closestApproaches(
                problem, flownPaths(problem.scenario, plan, drawErrors(problem, plan, kSummarySeed, k)),
                tallies);
    });
    return collidingShare(flights);
}

}  // namespace radiowing
