#include "core/plan/flight_errors.h"

#include "core/base/parallel.h"
#include "core/geometry/polyline.h"
#include "core/plan/mission_delays.h"

namespace radiowing {
namespace {

/// The correlation time of the position error: how long an error of the satellite fix, or a gust, keeps an
/// aircraft off to one side. A shorter time gives more independent errors in a flight, and more collisions.
constexpr double kPositionCorrelationS = 10;

Vec3 normalVector(Random& random) {
    return {random.normal(), random.normal(), random.normal()};
}

/// Each vehicle starts on time. Its lead over the plan is a random walk, whose standard deviation reaches
/// `drift_s` in the last slot.
Table<double> driftingClocks(const Scenario& scenario, int vehicles, double drift_s, Random& random) {
    const double last = scenario.slot_count - 1;
    Table<double> clocks(vehicles, scenario.slot_count);
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
        double lead_slots = 0;
        for (int t = 1; t < scenario.slot_count; ++t) {
            lead_slots += random.normal() * drift_s / scenario.slot_s / std::sqrt(last);
            clocks(vehicle, t) = std::clamp(t + lead_slots, 0.0, last);
        }
    }
    return clocks;
}

/// Takes off what each vehicle has gained or lost until `first_slot`.
void startOnTime(Table<double>& clocks, int first_slot) {
    for (int vehicle = 0; vehicle < clocks.rows(); ++vehicle) {
        const std::span<double> clock = clocks.row(vehicle);
        const double late_slots = first_slot - clock[first_slot];
        for (int t = 0; t < countOf(clock); ++t) {
            // A wait for the clock may have made up for it already.
            const double shifted = std::min<double>(clock[t] + late_slots, std::max<double>(clock[t], t));
            clock[t] = t <= first_slot ? t : std::max<double>(shifted, first_slot);
        }
    }
}

}  // namespace

double uavLatenessS(const Scenario& scenario, std::span<const Stops> missions) {
    if (missions.empty()) return scenario.errors.uav_drift_s;
    const Autopilot autopilot = plannedAutopilot(scenario.autopilot).value();
    return timingErrorsOf(autopilot, scenario.errors)
        .afterLegsS(legsSinceOnTime(autopilot, std::max(mostLegs(missions), 1)));
}

FlightErrors::FlightErrors(const Problem& problem, const RobotDelays& robots, Random random,
                           std::span<const Stops> missions)
    : offset_m_(problem.uavCount(), problem.slotCount()),
      uav_clock_(
          driftingClocks(problem.scenario, problem.uavCount(), problem.scenario.errors.uav_drift_s, random)),
      ugv_clock_(
          driftingClocks(problem.scenario, problem.ugvCount(), problem.scenario.errors.ugv_drift_s, random)),
      amplitude_db_(problem.scenario.errors.map_db * std::sqrt(2.0 / kWaves)) {
    const Scenario& scenario = problem.scenario;
    // The noise added in each slot is scaled so that the variance stays constant.
    const double correlation = std::exp(-scenario.slot_s / kPositionCorrelationS);
    for (int m = 0; m < offset_m_.rows(); ++m) {
        Vec3 offset = normalVector(random);
        for (Vec3& offset_m : offset_m_.row(m)) {
            offset_m = offset * scenario.errors.position_m;
            offset = offset * correlation + normalVector(random) * std::sqrt(1 - square(correlation));
        }
    }
    // Cosines with Cauchy-distributed wave vectors have the correlation exp(-distance / length). A normal
    // vector divided by the magnitude of one more normal number has that distribution.
    constexpr double kLeastDivisor = 1e-6;
    for (Wave& wave : waves_) {
        const double divisor = std::max(std::abs(random.normal()), kLeastDivisor);
        const double scale = 1 / (divisor * scenario.errors.map_correlation_m);
        wave.per_transmitter_m = normalVector(random).xy() * scale;
        wave.per_receiver_m = normalVector(random) * scale;
        wave.phase_rad = random.uniform(0, 2 * kPi);
    }
    const double wind_from_deg = scenario.flight.wind_from_deg.value_or(random.uniform(0, 360));
    for (int m = 0; m < countOf(missions); ++m)
        drawMissionClock(scenario, missions[m], wind_from_deg, random, uav_clock_.row(m));
    if (problem.firstSlot() > 0) {
        startOnTime(uav_clock_, problem.firstSlot());
        startOnTime(ugv_clock_, problem.firstSlot());
    }
    for (int n = 0; n < problem.ugvCount(); ++n) robots.delay(n, random, ugv_clock_.row(n));
}

Vec3 FlightErrors::position(const Paths& paths, int uav, int slot, double later) const {
    return positionOnPath(paths, uav, slot, later) + offset_m_(uav, slot);
}

Vec3 FlightErrors::positionOnPath(const Paths& paths, int uav, int slot, double later) const {
    return pointAtIndex(paths.row(uav), std::max(uav_clock_(uav, slot) + later, 0.0));
}

double FlightErrors::ugvTime(int ugv, int slot, double later) const {
    return std::clamp(ugv_clock_(ugv, slot) + later, 0.0, ugv_clock_.columns() - 1.0);
}

double FlightErrors::mapErrorDb(Vec2 transmitter, Vec3 receiver) const {
    double sum = 0;
    for (const Wave& wave : waves_)
        sum += std::cos(dot(wave.per_transmitter_m, transmitter) + dot(wave.per_receiver_m, receiver) +
                        wave.phase_rad);
    return amplitude_db_ * sum;
}

FlightErrors::MapFactor FlightErrors::transmitterFactor(Vec2 transmitter) const {
    MapFactor factor{};
    for (int i = 0; i < kWaves; ++i) {
        const auto angle_rad =
            static_cast<float>(dot(waves_[i].per_transmitter_m, transmitter) + waves_[i].phase_rad);
        factor[i] = std::cos(angle_rad);
        factor[kWaves + i] = std::sin(angle_rad);
    }
    return factor;
}

FlightErrors::MapFactor FlightErrors::receiverFactor(Vec3 receiver) const {
    MapFactor factor{};
    for (int i = 0; i < kWaves; ++i) {
        const auto angle_rad = static_cast<float>(dot(waves_[i].per_receiver_m, receiver));
        factor[i] = static_cast<float>(amplitude_db_) * std::cos(angle_rad);
        factor[kWaves + i] = -static_cast<float>(amplitude_db_) * std::sin(angle_rad);
    }
    return factor;
}

Table<float> mapErrorShares(const Problem& problem, const Paths& paths, const Senders& senders) {
    const World buildings(buildingShapes(problem.scenario), problem.scenario.terrain);
    const auto sight_share = static_cast<float>(problem.scenario.errors.map_sight_share);
    Table<float> shares(problem.ugvCount() * problem.uavCount(), problem.slotCount(), 1);
    parallelFor(shares.rows(), [&](int row) {
        const int n = row / problem.uavCount();
        const int m = row % problem.uavCount();
        for (int t = 0; t < problem.slotCount(); ++t) {
            if (senders(n, t) != 0 &&
                buildings.isClear(problem.ugv_positions(n, t), paths(m, t), kRuleTolerance))
                shares(row, t) = sight_share;
        }
    });
    return shares;
}

}  // namespace radiowing
