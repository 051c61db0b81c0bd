#include "core/plan/flight_errors.h"

#include "core/geometry/polyline.h"

namespace radiowing {
namespace {

/// How long a satellite fix or a gust keeps an aircraft off to one side.
constexpr double kPositionMemoryS = 10;

Vec3 normalVector(Random& random) {
    return {random.normal(), random.normal(), random.normal()};
}

/// A random walk that starts on time and has spread to `drift_s` by the last slot.
Table<double> driftingClocks(const Scenario& scenario, int vehicles, double drift_s, Random& random) {
    const double last = scenario.slot_count - 1;
    Table<double> clocks(vehicles, scenario.slot_count);
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
        double lead = 0;
        for (int t = 1; t < scenario.slot_count; ++t) {
            lead += random.normal() * drift_s / scenario.slot_s / std::sqrt(last);
            clocks(vehicle, t) = std::clamp(t + lead, 0.0, last);
        }
    }
    return clocks;
}

TimingErrors missionErrors(const Scenario& scenario) {
    return timingErrorsOf(plannedAutopilot(scenario.autopilot).value(), scenario.errors);
}

/// Lateness builds up along each leg. It stays through a hold, and ends at a wait for the clock, unless the
/// UAV has missed its second and waits for it to come round again.
void driftAlongMission(const Scenario& scenario, const Stops& stops, std::span<double> clock,
                       Random& random) {
    const Autopilot autopilot = plannedAutopilot(scenario.autopilot).value();
    const TimingErrors errors = missionErrors(scenario);
    const double common_s = random.normal() * errors.common_leg_s;
    const double start_s = random.normal() * errors.start_s;
    // Planned times, each with the real time at which the UAV gets that far.
    std::vector<Vec2> passes{{0, start_s}, {1.0 * stops[0].leave_s, stops[0].leave_s + start_s}};
    double late_s = start_s;
    for (int i = 1; i < countOf(stops); ++i) {
        const auto pass = [&](double planned_s) {
            passes.push_back({planned_s, std::max(planned_s + late_s, passes.back().y)});
        };
        late_s += common_s + random.normal() * errors.leg_s;
        pass(stops[i].arrive_s);
        if (waitsForClock(stops, i, autopilot))
            late_s = 60 * std::ceil((late_s - clockMarginS(stops[i].arrive_s - stops[i - 1].leave_s)) / 60);
        pass(stops[i].leave_s);
    }
    for (int t = 0; t < countOf(clock); ++t) {
        const double now_s = t * scenario.slot_s;
        const auto next = std::ranges::upper_bound(passes, now_s, {}, &Vec2::y);
        double planned_s = next == passes.begin() ? 0 : passes.back().x;
        if (next != passes.begin() && next != passes.end())
            planned_s = std::lerp(next[-1].x, next->x, (now_s - next[-1].y) / (next->y - next[-1].y));
        clock[t] = std::min(planned_s / scenario.slot_s, countOf(clock) - 1.0);
    }
}

}  // namespace

double uavLatenessS(const Scenario& scenario, std::span<const Stops> missions) {
    if (missions.empty()) return scenario.errors.uav_drift_s;
    const int legs = scenario.autopilot.kind == AutopilotKind::Px4 ? std::max(mostLegs(missions), 1) : 1;
    return missionErrors(scenario).afterLegsS(legs);
}

FlightErrors::FlightErrors(const Scenario& scenario, Random random, std::span<const Stops> missions)
    : offset_m_(countOf(scenario.uavs), scenario.slot_count),
      uav_clock_(driftingClocks(scenario, countOf(scenario.uavs), scenario.errors.uav_drift_s, random)),
      ugv_clock_(driftingClocks(scenario, countOf(scenario.ugvs), scenario.errors.ugv_drift_s, random)),
      amplitude_db_(scenario.errors.map_db * std::sqrt(2.0 / countOf(waves_))) {
    // A stationary first-order Gauss-Markov process.
    const double kept = std::exp(-scenario.slot_s / kPositionMemoryS);
    for (int m = 0; m < offset_m_.rows(); ++m) {
        Vec3 offset = normalVector(random);
        for (Vec3& offset_m : offset_m_.row(m)) {
            offset_m = offset * scenario.errors.position_m;
            offset = offset * kept + normalVector(random) * std::sqrt(1 - square(kept));
        }
    }
    // Cosines with Cauchy-distributed wave vectors have the correlation exp(-distance / length).
    for (Wave& wave : waves_) {
        const double scale =
            1 / (std::max(std::abs(random.normal()), 1e-6) * scenario.errors.map_correlation_m);
        wave = {normalVector(random).xy() * scale, normalVector(random) * scale, random.uniform(0, 2 * kPi)};
    }
    for (int m = 0; m < countOf(missions); ++m)
        driftAlongMission(scenario, missions[m], uav_clock_.row(m), random);
}

Vec3 FlightErrors::position(const Paths& paths, int uav, int slot, double later) const {
    return pointAtIndex(paths.row(uav), std::max(uav_clock_(uav, slot) + later, 0.0)) + offset_m_(uav, slot);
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

std::vector<Table<float>> mapErrorShares(const Problem& problem, const Plan& plan) {
    const World buildings(buildingShapes(problem.scenario), problem.scenario.terrain);
    const auto sight_share = static_cast<float>(problem.scenario.errors.map_sight_share);
    std::vector shares(problem.slotCount(), Table<float>(problem.uavCount(), problem.uavCount(), 1));
    forEachLink(plan.schedule, [&](int serving, int n, int t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (plan.schedule(m, t) != kIdle &&
                buildings.isClear(problem.ugv_positions(n, t), plan.paths(m, t), kRuleTolerance))
                shares[t](m, serving) = sight_share;
        }
    });
    return shares;
}

}  // namespace radiowing
