#include "core/plan/stress.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geometry/polyline.h"
#include "core/plan/exact_losses.h"
#include "core/plan/flight_errors.h"
#include "core/plan/heard_losses.h"
#include "core/plan/rules.h"

namespace radiowing {
namespace {

constexpr double kFragileOutageShare = 0.05;
constexpr double kFragileCollisionShare = 0.01;
constexpr double kFragileRateLossShare = 0.3;
/// Flights are summed in this many batches, whatever the number of threads.
constexpr int kStressBatches = 32;

struct SlotTally {
    double rate_sum = 0;
    double outages = 0;
    int collisions = 0;
};

struct FlownOnce {
    double min_rate_bps_hz = 0;
    double obstacle_distance_m = StressReport::kFarM;
    double uav_distance_m = kInfinity;
};

/// What all flights of one plan share.
struct Nominal {
    const Problem& problem;
    const Plan& plan;
    /// Holds what nearly all flights hear.
    RadioMap map;
    ExactLosses exact;
    std::vector<Table<float>> error_shares;
};

/// Adds one link of one flight to its tally, and returns its rate over the slot.
double flyLink(const Nominal& nominal, const FlightErrors& errors, int m, int t,
               std::vector<double>& error_db, SlotTally& tally) {
    const Problem& problem = nominal.problem;
    const Plan& plan = nominal.plan;
    const Vec3 receiver = errors.position(plan.paths, m, t);
    for (int serving = 0; serving < problem.uavCount(); ++serving) {
        const int n = plan.schedule(serving, t);
        if (n == kIdle) continue;
        error_db[n] = nominal.error_shares[t](m, serving) *
                      errors.mapErrorDb(problem.ugv_positions(n, t).xy(), receiver);
    }
    double slot_rate = 0;
    for (int moment = 0; moment < countOf(kMoments); ++moment) {
        const double time = timeOfMoment(problem, t, moment);
        const TileCell planned_cell = problem.cellHeardAt(pointAtIndex(plan.paths.row(m), time));
        const TileCell cell = problem.cellHeardAt(errors.position(plan.paths, m, t, time - t));
        const double rate = flownRate(problem, plan, m, t, [&](int n) {
            const double map_db = mapLossAtTimeDb(nominal.map, n, errors.ugvTime(n, t, time - t), cell);
            if (cell != planned_cell || std::isinf(map_db)) return map_db + error_db[n];
            // The exact loss stands for the cell that the UAV should be in, and the maps say what the UGV's
            // drift does.
            const double drift_db = map_db - mapLossAtTimeDb(nominal.map, n, time, cell);
            return nominal.exact.lossDb(n, m, t, moment) + (std::isfinite(drift_db) ? drift_db : 0) +
                   error_db[n];
        });
        slot_rate += rate / countOf(kMoments);
        tally.outages += rate == 0 ? 1.0 / countOf(kMoments) : 0;
    }
    tally.rate_sum += slot_rate;
    return slot_rate;
}

/// Flight number `flight` of the test with this seed.
FlightErrors drawErrors(const Problem& problem, const Plan& plan, std::uint64_t seed, int flight) {
    return {problem.scenario, Random(Random(seed).bits() + flight).split(), plan.missions};
}

/// The closest approaches of one flight, without its rate.
FlownOnce flyPaths(const Problem& problem, const Plan& plan, const FlightErrors& errors,
                   Table<SlotTally>& tallies) {
    Paths flown = plan.paths;
    for (int m = 0; m < flown.rows(); ++m) {
        for (int t = 0; t < flown.columns(); ++t) flown(m, t) = errors.position(plan.paths, m, t);
    }
    FlownOnce flight;
    for (int m = 0; m < flown.rows(); ++m) {
        for (int t = 0; t + 1 < flown.columns(); ++t) {
            const double near_m =
                problem.obstacles.nearest(flown(m, t), flown(m, t + 1), flight.obstacle_distance_m + kHoverM)
                    .distance_m;
            flight.obstacle_distance_m = std::clamp(near_m, 0.0, flight.obstacle_distance_m);
            tallies(m, t).collisions += near_m <= 0 ? 1 : 0;
            for (int other = 0; other < m; ++other)
                flight.uav_distance_m =
                    std::min(flight.uav_distance_m, norm(nearestOffset(flown, m, other, t)));
        }
    }
    return flight;
}

FlownOnce flyOnce(const Nominal& nominal, const FlightErrors& errors, Table<SlotTally>& tallies) {
    const Problem& problem = nominal.problem;
    std::vector<double> rates(problem.ugvCount());
    std::vector<double> error_db(problem.ugvCount());
    forEachLink(nominal.plan.schedule, [&](int m, int served, int t) {
        rates[served] += flyLink(nominal, errors, m, t, error_db, tallies(m, t)) / problem.slotCount();
    });
    FlownOnce flight = flyPaths(problem, nominal.plan, errors, tallies);
    flight.min_rate_bps_hz = std::ranges::min(rates);
    return flight;
}

double collidingShare(const std::vector<FlownOnce>& flights) {
    return static_cast<double>(std::ranges::count(flights, 0.0, &FlownOnce::obstacle_distance_m)) /
           countOf(flights);
}

Spread spreadOf(const std::vector<FlownOnce>& flights, double FlownOnce::*quantity) {
    std::vector<double> values(flights.size());
    std::ranges::transform(flights, values.begin(), quantity);
    return {quantile(values, 0), quantile(values, 0.05), quantile(values, 0.5), quantile(values, 0.95)};
}

double exactMinRate(const Nominal& nominal) {
    const Plan& plan = nominal.plan;
    Table<double> rates(plan.schedule.rows(), plan.schedule.columns());
    forEachLink(plan.schedule, [&](int m, int, int t) {
        rates(m, t) = linkRate(
            nominal.problem, m, [&](int uav) { return plan.schedule(uav, t); },
            [&](int n) { return plan.power_w(n, t) * gainFromLoss(nominal.exact.lossDb(n, m, t)); });
    });
    return std::ranges::min(ugvRates(nominal.problem, plan.schedule, rates));
}

void reportSlots(const Problem& problem, const Plan& plan, const std::vector<Table<SlotTally>>& batches,
                 StressReport& report) {
    const Table<double> planned = linkRates(problem, plan);
    int links = 0;
    for (int m = 0; m < planned.rows(); ++m) {
        for (int t = 0; t < planned.columns(); ++t) {
            FragileSlot slot{m, t, 0, 0, planned(m, t) > 0 ? 1.0 : 0.0};
            for (const Table<SlotTally>& tallies : batches) {
                slot.outage_share += tallies(m, t).outages / report.flights;
                slot.collision_share += 1.0 * tallies(m, t).collisions / report.flights;
                if (planned(m, t) > 0)
                    slot.rate_loss_share -= tallies(m, t).rate_sum / report.flights / planned(m, t);
            }
            links += plan.schedule(m, t) != kIdle ? 1 : 0;
            report.outage_share += slot.outage_share;
            if (slot.outage_share >= kFragileOutageShare || slot.collision_share >= kFragileCollisionShare ||
                slot.rate_loss_share >= kFragileRateLossShare)
                report.fragile.push_back(slot);
        }
    }
    report.outage_share /= std::max(links, 1);
}

/// The tiles within three standard deviations of the plan. A flight that strays farther has its own traced.
std::optional<RadioMap> mapAround(const Problem& problem, const Plan& plan, const std::stop_token& stop) {
    constexpr double kSigmas = 3;
    // With very large errors the corridor would be the whole map, so it is cut off to keep within memory.
    constexpr double kMostSlots = 8;
    constexpr double kMostCells = 8;
    const ErrorSettings& errors = problem.scenario.errors;
    const auto slotsOf = [&](double drift_s) {
        // A moment within a slot draws on the next slot's map too.
        const double slots = kSigmas * drift_s / problem.scenario.slot_s + kMoments.back();
        return static_cast<int>(std::ceil(std::min(slots, kMostSlots)));
    };
    const int ugv_slots = slotsOf(errors.ugv_drift_s);
    return problem.map.holding(
        corridorAround(problem.map.grid, plan.paths, sendersAround(problem, plan.schedule, ugv_slots),
                       std::min(kSigmas * errors.position_m, kMostCells * problem.map.grid.cell_m),
                       slotsOf(uavLatenessS(problem.scenario, plan.missions))),
        {stop});
}

}  // namespace

std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan, std::uint64_t seed,
                                       const std::stop_token& stop) {
    std::optional<ExactLosses> exact = ExactLosses::of(problem, plan, stop);
    std::optional<RadioMap> map = mapAround(problem, plan, stop);
    if (!exact || !map) return std::nullopt;
    const Nominal nominal{problem, plan, std::move(*map), std::move(*exact), mapErrorShares(problem, plan)};
    std::vector<FlownOnce> flights(problem.scenario.errors.draws);
    std::vector batches(kStressBatches, Table<SlotTally>(problem.uavCount(), problem.slotCount()));
    parallelFor(kStressBatches, [&](int batch) {
        for (int k = batch; k < countOf(flights) && !stop.stop_requested(); k += kStressBatches)
            flights[k] = flyOnce(nominal, drawErrors(problem, plan, seed, k), batches[batch]);
    });
    if (stop.stop_requested()) return std::nullopt;

    StressReport report;
    report.link_loss_db = nominal.exact.atWaypoints();
    report.exact_min_rate_bps_hz = exactMinRate(nominal);
    report.flights = countOf(flights);
    for (const FlownOnce& flight : flights)
        report.expected_min_rate_bps_hz += flight.min_rate_bps_hz / report.flights;
    report.min_rate_bps_hz = spreadOf(flights, &FlownOnce::min_rate_bps_hz);
    report.obstacle_distance_m = spreadOf(flights, &FlownOnce::obstacle_distance_m);
    report.collision_share = collidingShare(flights);
    if (problem.uavCount() > 1) report.uav_distance_m = spreadOf(flights, &FlownOnce::uav_distance_m);
    reportSlots(problem, plan, batches, report);
    return report;
}

double collisionShare(const Problem& problem, const Plan& plan) {
    std::vector<FlownOnce> flights(problem.scenario.errors.draws);
    parallelFor(kStressBatches, [&](int batch) {
        Table<SlotTally> tallies(problem.uavCount(), problem.slotCount());
        for (int k = batch; k < countOf(flights); k += kStressBatches)
            flights[k] = flyPaths(problem, plan, drawErrors(problem, plan, kSummarySeed, k), tallies);
    });
    return collidingShare(flights);
}

}  // namespace radiowing
