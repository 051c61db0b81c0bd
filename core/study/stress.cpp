#include "core/study/stress.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/plan/flight_errors.h"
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
    int outages = 0;
    int collisions = 0;
};

struct FlownOnce {
    double min_rate_bps_hz = 0;
    double obstacle_distance_m = StressReport::kFarM;
    double uav_distance_m = kInfinity;
};

FlownOnce flyOnce(const Problem& problem, const Plan& plan, const FlightErrors& errors,
                  Table<SlotTally>& tallies) {
    Paths flown = plan.paths;
    for (int m = 0; m < flown.rows(); ++m) {
        for (int t = 0; t < flown.columns(); ++t) flown(m, t) = errors.position(plan.paths, m, t);
    }
    std::vector<double> rates(problem.ugvCount());
    forEachLink(plan.schedule, [&](int m, int served, int t) {
        const double rate = errors.rate(problem, plan, m, t, flown(m, t), [&](int n) {
            return errors.mapErrorDb(problem.ugv_positions(n, t).xy(), flown(m, t));
        });
        rates[served] += rate / problem.slotCount();
        tallies(m, t).rate_sum += rate;
        tallies(m, t).outages += rate == 0 ? 1 : 0;
    });

    FlownOnce flight{std::ranges::min(rates)};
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

Spread spreadOf(const std::vector<FlownOnce>& flights, double FlownOnce::*quantity) {
    std::vector<double> values(flights.size());
    std::ranges::transform(flights, values.begin(), quantity);
    return {quantile(values, 0), quantile(values, 0.05), quantile(values, 0.5), quantile(values, 0.95)};
}

void reportSlots(const Problem& problem, const Plan& plan, const std::vector<Table<SlotTally>>& batches,
                 StressReport& report) {
    const Table<double> planned = linkRates(problem, plan);
    int links = 0;
    for (int m = 0; m < planned.rows(); ++m) {
        for (int t = 0; t < planned.columns(); ++t) {
            FragileSlot slot{m, t, 0, 0, planned(m, t) > 0 ? 1.0 : 0.0};
            for (const Table<SlotTally>& tallies : batches) {
                slot.outage_share += 1.0 * tallies(m, t).outages / report.flights;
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

}  // namespace

std::optional<StressReport> stressTest(const Problem& problem, const Plan& plan, std::uint64_t seed,
                                       const std::stop_token& stop) {
    std::vector<FlownOnce> flights(problem.scenario.errors.draws);
    std::vector batches(kStressBatches, Table<SlotTally>(problem.uavCount(), problem.slotCount()));
    const std::uint64_t first_seed = Random(seed).bits();
    parallelFor(kStressBatches, [&](int batch) {
        for (int k = batch; k < countOf(flights) && !stop.stop_requested(); k += kStressBatches)
            flights[k] =
                flyOnce(problem, plan, FlightErrors(problem.scenario, Random(first_seed + k).split()),
                        batches[batch]);
    });
    if (stop.stop_requested()) return std::nullopt;

    StressReport report;
    report.flights = countOf(flights);
    report.min_rate_bps_hz = spreadOf(flights, &FlownOnce::min_rate_bps_hz);
    report.obstacle_distance_m = spreadOf(flights, &FlownOnce::obstacle_distance_m);
    report.collision_share =
        static_cast<double>(std::ranges::count(flights, 0.0, &FlownOnce::obstacle_distance_m)) /
        report.flights;
    if (problem.uavCount() > 1) report.uav_distance_m = spreadOf(flights, &FlownOnce::uav_distance_m);
    reportSlots(problem, plan, batches, report);
    return report;
}

}  // namespace radiowing
