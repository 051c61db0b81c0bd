#include "core/solve/robust/sample_tuning.h"

#include "core/plan/exact_losses.h"
#include "core/plan/flight_errors.h"
#include "core/plan/rates.h"
#include "core/plan/rules.h"
#include "core/scenario/energy.h"

namespace radiowing {
namespace {

/// With more flights the plan is fitted less to the sample's accidents, but each move takes longer to judge.
constexpr int kSampledFlights = 192;
/// The number of moves at effort 1, and a limit on their total that keeps large fleets quick.
constexpr double kMovesPerWaypoint = 300;
constexpr double kMostMoves = 30'000;
/// The share of the moves that change a power. The others shift a waypoint.
constexpr double kPowerMoveShare = 0.25;
/// The standard deviations of the moves. Larger ones reach farther, but are accepted less often. The shift
/// shrinks from its first size to its last during the run.
constexpr double kPowerStepDb = 2;
constexpr double kFirstShiftCells = 0.5;
constexpr double kLastShiftCells = 0.1;
/// With several UGVs, the 5th percentile of the lowest rate lies about this many standard deviations below
/// each one's mean.
constexpr double kBadFlightSigmas = 2;
/// UGVs within this share of the lowest count too, so that a move may help one that is not yet the lowest.
constexpr double kSoftShare = 0.01;
/// A stress test with the same seed draws from another stream.
constexpr std::uint64_t kSampleStream = 0x7265686561727365;

/// The rate of a UAV's link when the loss from each UGV is loss_db(ugv). A link below the minimum rate is in
/// outage, and its rate is 0.
template <class Loss>
double flownRate(const Problem& problem, const Plan& plan, int uav, int slot, Loss loss_db) {
    const double bps_hz = linkRate(problem, plan, uav, slot,
                                   [&](int n) { return plan.power_w(n, slot) * gainFromLoss(loss_db(n)); });
    return meetsMinRate(problem, bps_hz) ? bps_hz : 0;
}

class SampleTuner {
public:
    SampleTuner(const Problem& problem, Plan plan, std::uint64_t seed)
        : problem_(problem),
          plan_(std::move(plan)),
          random_(Random(seed ^ kSampleStream).split()),
          sums_(problem.ugvCount(), kSampledFlights),
          rates_(problem.slotCount(), Table<double>(problem.uavCount(), kSampledFlights)) {
        const RobotDelays robots(problem.scenario, problem.firstSlot());
        for (int k = 0; k < kSampledFlights; ++k) flights_.emplace_back(problem, robots, random_.split());
        const Table<float> shares =
            mapErrorShares(problem, plan_.paths, sendersAround(problem, plan_.schedule, 0));
        for (int t = 0; t < problem.slotCount(); ++t) {
            map_errors_db_.push_back(mapErrorsIn(t, shares));
            updateRates(t);
        }
        softness_ = std::max(kSoftShare * std::ranges::max(badFlightSums()), 1e-6);
        score_ = score();
    }

    Plan run(const std::function<bool()>& should_stop) && {
        const double moves = problem_.scenario.joint.effort *
                             std::min(kMovesPerWaypoint * countOf(plan_.paths.flat()), kMostMoves);
        for (int move = 0; move < moves && !should_stop(); ++move) {
            const int m = random_.below(problem_.uavCount());
            const int t = random_.below(problem_.slotCount());
            if (problem_.scenario.radio.power_control && random_.chance(kPowerMoveShare)) {
                tryPower(m, t);
            } else {
                tryShift(
                    m, t,
                    problem_.map.grid.cell_m * std::lerp(kFirstShiftCells, kLastShiftCells, move / moves));
            }
        }
        return std::move(plan_);
    }

private:
    /// The map's errors in one slot, as [pair of UAVs, flight]: the first UAV hears the UGV that the second
    /// serves. They are computed once, since tuning moves the waypoints too little to change them.
    Table<float> mapErrorsIn(int t, const Table<float>& shares) const {
        const int uavs = problem_.uavCount();
        Table<float> errors_db(uavs * uavs, kSampledFlights);
        for (int pair = 0; pair < errors_db.rows(); ++pair) {
            const int n = plan_.schedule(pair % uavs, t);
            if (n == kIdle) continue;
            for (int k = 0; k < kSampledFlights; ++k) {
                errors_db(pair, k) = shares(n * uavs + pair / uavs, t) *
                                     static_cast<float>(flights_[k].mapErrorDb(
                                         problem_.ugv_positions(n, t).xy(), plan_.paths(pair / uavs, t)));
            }
        }
        return errors_db;
    }

    void updateRates(int t) {
        for (int m = 0; m < problem_.uavCount(); ++m) updateRates(m, t);
    }

    /// Computes one link's rate in every sampled flight, and updates its UGV's sums.
    void updateRates(int m, int t) {
        const int served = plan_.schedule(m, t);
        if (served == kIdle) return;
        for (int k = 0; k < kSampledFlights; ++k) {
            const TileCell cell = problem_.cellHeardAt(flights_[k].position(plan_.paths, m, t));
            const double rate = flownRate(problem_, plan_, m, t, [&](int n) {
                return mapLossAtTimeDb(problem_.map, n, flights_[k].ugvTime(n, t), cell) +
                       map_errors_db_[t](m * problem_.uavCount() + uavServing(plan_.schedule, n, t), k);
            });
            sums_(served, k) += rate - rates_[t](m, k);
            rates_[t](m, k) = rate;
        }
    }

    /// For each UGV that has a link: its summed rate in a bad flight, kBadFlightSigmas below its mean.
    std::vector<double> badFlightSums() const {
        std::vector<double> sums;
        for (int n = 0; n < sums_.rows(); ++n) {
            double mean = 0;
            double mean_square = 0;
            for (const double sum : sums_.row(n)) {
                mean += sum / kSampledFlights;
                mean_square += square(sum) / kSampledFlights;
            }
            if (std::ranges::count(plan_.schedule.flat(), n) > 0)
                sums.push_back(mean -
                               kBadFlightSigmas * std::sqrt(std::max(mean_square - square(mean), 0.0)));
        }
        return sums.empty() ? std::vector{0.0} : sums;
    }

    /// The soft minimum (log-sum-exp) of badFlightSums().
    double score() const {
        const std::vector<double> sums = badFlightSums();
        const double lowest = std::ranges::min(sums);
        double weight = 0;
        for (const double sum : sums) weight += std::exp((lowest - sum) / softness_);
        return lowest - softness_ * std::log(weight);
    }

    /// Keeps the change already made to slots `first` to `last` if it is allowed and better; calls `undo` if
    /// not. `uav` is the only one whose rates it changes, or kIdle for all.
    void judge(int uav, int first, int last, const std::function<void()>& undo) {
        for (int t = first; t <= last; ++t) {
            for (int m = 0; m < problem_.uavCount(); ++m) {
                if (plan_.schedule(m, t) != kIdle &&
                    !meetsMinRate(problem_, linkRateAt(problem_, plan_, m, t, plan_.paths(m, t))))
                    return undo();
            }
        }
        const Table<double> sums_before = sums_;
        const std::vector<Table<double>> rates_before(rates_.begin() + first, rates_.begin() + last + 1);
        for (int t = first; t <= last; ++t) {
            if (uav == kIdle) {
                updateRates(t);
            } else {
                updateRates(uav, t);
            }
        }
        if (const double now = score(); now > score_) {
            score_ = now;
            return;
        }
        undo();
        sums_ = sums_before;
        std::ranges::copy(rates_before, rates_.begin() + first);
    }

    void tryPower(int m, int t) {
        if (plan_.schedule(m, t) == kIdle) return;
        double& power_w = plan_.power_w(plan_.schedule(m, t), t);
        const double before_w = power_w;
        power_w = std::min(power_w * gainFromLoss(kPowerStepDb * random_.normal()),
                           problem_.maxPowerW(plan_.schedule(m, t)));
        if (power_w != before_w) judge(kIdle, t, t, [&] { power_w = before_w; });
    }

    /// Shifts one waypoint. In half of the moves its neighbours follow it halfway, which keeps the turns
    /// gentle.
    void tryShift(int m, int t, double size_m) {
        const Vec3 shift = Vec3{random_.normal(), random_.normal(), random_.normal()} * size_m;
        const int reach = random_.below(2);
        const int last_slot = problem_.slotCount() - 1;
        const int first = std::max(t - reach, 0);
        const int last = std::min(t + reach, last_slot);
        const std::span<Vec3> moved = plan_.paths.row(m).subspan(first, last - first + 1);
        const std::vector<Vec3> before(moved.begin(), moved.end());
        for (int slot = first; slot <= last; ++slot) {
            if (problem_.isFixed(m, slot)) continue;
            Vec3& point = plan_.paths(m, slot);
            point = problem_.limits.volume.clamp(point + shift * (slot == t ? 1 : 0.5));
        }
        const auto undo = [&] { std::ranges::copy(before, moved.begin()); };
        for (int other = m; other < problem_.uavCount(); ++other) {
            if (!isFlyable(problem_, plan_.paths, other)) return undo();
        }
        const Scenario& scenario = problem_.scenario;
        if (enforcesBattery(scenario) &&
            batteryUseWh(scenario, m, plan_.paths.row(m)) > usableBatteryWh(scenario.flight))
            return undo();
        // An early or late UAV carries the change into the slots on either side.
        judge(m, std::max(first - 1, 0), std::min(last + 1, last_slot), undo);
    }

    const Problem& problem_;
    Plan plan_;
    Random random_;
    std::vector<FlightErrors> flights_;
    std::vector<Table<float>> map_errors_db_;
    /// [UGV, flight]: rates summed over the slots.
    Table<double> sums_;
    /// For each slot, [UAV, flight].
    std::vector<Table<double>> rates_;
    double softness_ = 1;
    double score_ = 0;
};

}  // namespace

bool isWorthTuning(const Problem& problem) {
    constexpr double kFewestMovesPerWaypoint = 60;
    return kFewestMovesPerWaypoint * problem.uavCount() * problem.slotCount() <= kMostMoves;
}

Plan tuneOnSampledFlights(const Problem& problem, Plan plan, std::uint64_t seed,
                          const std::function<bool()>& should_stop) {
    return should_stop() ? plan : SampleTuner(problem, std::move(plan), seed).run(should_stop);
}

}  // namespace radiowing
