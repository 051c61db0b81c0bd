#include "core/solve/robust/rehearsal.h"

#include "core/plan/exact_losses.h"
#include "core/plan/flight_errors.h"
#include "core/plan/rules.h"

namespace radiowing {
namespace {

constexpr int kRehearsedFlights = 192;
constexpr double kMovesPerWaypoint = 300;
constexpr double kMostMoves = 30'000;
/// With several UGVs, the 5th percentile of the lowest lies about this far below each one's mean.
constexpr double kBadFlightSigmas = 2;
/// UGVs within this share of the lowest count too, so that a move may help one that is not yet the lowest.
constexpr double kSoftShare = 0.01;
/// A stress test with the same seed draws from another stream.
constexpr std::uint64_t kRehearsalStream = 0x7265686561727365;

/// Hill climbing on a fixed sample of flights.
class Rehearsal {
public:
    Rehearsal(const Problem& problem, Plan plan, std::uint64_t seed)
        : problem_(problem),
          plan_(std::move(plan)),
          random_(Random(seed ^ kRehearsalStream).split()),
          sums_(problem.ugvCount(), kRehearsedFlights),
          rates_(problem.slotCount(), Table<double>(problem.uavCount(), kRehearsedFlights)) {
        for (int k = 0; k < kRehearsedFlights; ++k) flights_.emplace_back(problem.scenario, random_.split());
        const std::vector<Table<float>> shares = mapErrorShares(problem, plan_);
        for (int t = 0; t < problem.slotCount(); ++t) {
            map_errors_db_.push_back(mapErrorsIn(t, shares[t]));
            refly(t);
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
            if (random_.chance(0.25)) {
                tryPower(m, t);
            } else {
                tryShift(m, t, problem_.map.grid.cell_m * std::lerp(0.5, 0.1, move / moves));
            }
        }
        return std::move(plan_);
    }

private:
    /// [hearing UAV × serving UAV, flight]. Waypoints move too little here to change these.
    Table<float> mapErrorsIn(int t, const Table<float>& shares) const {
        const int uavs = problem_.uavCount();
        Table<float> errors_db(uavs * uavs, kRehearsedFlights);
        for (int pair = 0; pair < errors_db.rows(); ++pair) {
            const int n = plan_.schedule(pair % uavs, t);
            for (int k = 0; n != kIdle && k < kRehearsedFlights; ++k) {
                errors_db(pair, k) = shares(pair / uavs, pair % uavs) *
                                     static_cast<float>(flights_[k].mapErrorDb(
                                         problem_.ugv_positions(n, t).xy(), plan_.paths(pair / uavs, t)));
            }
        }
        return errors_db;
    }

    void refly(int t) {
        for (int m = 0; m < problem_.uavCount(); ++m) refly(m, t);
    }

    void refly(int m, int t) {
        const int served = plan_.schedule(m, t);
        for (int k = 0; served != kIdle && k < kRehearsedFlights; ++k) {
            const TileCell cell = problem_.cellHeardAt(flights_[k].position(plan_.paths, m, t));
            const double rate = flownRate(problem_, plan_, m, t, [&](int n) {
                return mapLossAtTimeDb(problem_.map, n, flights_[k].ugvTime(n, t), cell) +
                       map_errors_db_[t](m * problem_.uavCount() + uavServing(plan_.schedule, n, t), k);
            });
            sums_(served, k) += rate - rates_[t](m, k);
            rates_[t](m, k) = rate;
        }
    }

    /// Of each UGV that is served at all.
    std::vector<double> badFlightSums() const {
        std::vector<double> sums;
        for (int n = 0; n < sums_.rows(); ++n) {
            double mean = 0;
            double mean_square = 0;
            for (const double sum : sums_.row(n)) {
                mean += sum / kRehearsedFlights;
                mean_square += square(sum) / kRehearsedFlights;
            }
            if (std::ranges::count(plan_.schedule.flat(), n) > 0)
                sums.push_back(mean -
                               kBadFlightSigmas * std::sqrt(std::max(mean_square - square(mean), 0.0)));
        }
        return sums.empty() ? std::vector{0.0} : sums;
    }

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
        for (int t = first; t <= last; ++t) uav == kIdle ? refly(t) : refly(uav, t);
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
        power_w = std::min(power_w * gainFromLoss(2 * random_.normal()), problem_.scenario.radio.max_power_w);
        if (power_w != before_w) judge(kIdle, t, t, [&] { power_w = before_w; });
    }

    /// A waypoint's neighbours follow it halfway, which keeps the turns gentle.
    void tryShift(int m, int t, double size_m) {
        const Paths before = plan_.paths;
        const Vec3 shift = Vec3{random_.normal(), random_.normal(), random_.normal()} * size_m;
        const int last = problem_.slotCount() - 1;
        const int reach = random_.below(2);
        for (int slot = std::max(t - reach, 0); slot <= std::min(t + reach, last); ++slot)
            plan_.paths(m, slot) += shift * (slot == t ? 1 : 0.5);
        problem_.confine(plan_.paths);
        const auto undo = [&] { plan_.paths = before; };
        for (int other = m; other < problem_.uavCount(); ++other) {
            if (!isFlyable(problem_, plan_.paths, other)) return undo();
        }
        // An early or late UAV carries the change into the slots on either side.
        judge(m, std::max(t - reach - 1, 0), std::min(t + reach + 1, last), undo);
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

Plan rehearse(const Problem& problem, Plan plan, std::uint64_t seed,
              const std::function<bool()>& should_stop) {
    return should_stop() ? plan : Rehearsal(problem, std::move(plan), seed).run(should_stop);
}

}  // namespace radiowing
