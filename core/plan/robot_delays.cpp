#include "core/plan/robot_delays.h"

#include "core/scenario/drive.h"

namespace radiowing {

RobotDelays::RobotDelays(const Scenario& scenario, int first_slot)
    : scenario_(scenario), first_slot_(first_slot), lag_s_(countOf(scenario.ugvs), scenario.slot_count) {
    if (!scenario.errors.ugvs_are_rovers) return;
    for (int n = 0; n < lag_s_.rows(); ++n) {
        const double past_s = roverLatenessS(scenario.ugvs[n], first_slot * scenario.slot_s);
        for (int t = first_slot; t < lag_s_.columns(); ++t)
            lag_s_(n, t) = roverLatenessS(scenario.ugvs[n], t * scenario.slot_s) - past_s;
    }
}

bool RobotDelays::isRobot(int ugv) const {
    const Ugv& own = scenario_.ugvs[ugv];
    return own.moves() && (own.drive || scenario_.errors.ugvs_are_rovers);
}

double RobotDelays::elapsedS(int slot) const {
    return std::max(slot - first_slot_, 0) * scenario_.slot_s;
}

double RobotDelays::meanStops(int ugv, int slot) const {
    return isRobot(ugv) ? scenario_.errors.ugv_stops_per_min * elapsedS(slot) / 60 : 0;
}

void RobotDelays::delay(int ugv, Random& random, std::span<double> clock) const {
    const ErrorSettings& errors = scenario_.errors;
    if (!scenario_.ugvs[ugv].moves() || (!isRobot(ugv) && errors.ugv_late_s == 0)) return;
    const auto exponential = [&](double mean) { return -mean * std::log(1 - random.uniform()); };
    const bool stops = isRobot(ugv) && errors.ugv_stops_per_min > 0;
    const auto betweenStopsS = [&] { return stops ? exponential(60 / errors.ugv_stops_per_min) : kInfinity; };
    // The stop at hand, and the time that those before it have cost.
    double stop_s = 0;
    double length_s = random.uniform(0, errors.ugv_late_s);
    double next_stop_s = length_s + betweenStopsS();
    double stood_s = 0;
    for (int t = first_slot_; t < countOf(clock); ++t) {
        while (next_stop_s <= elapsedS(t)) {
            stood_s += length_s;
            stop_s = next_stop_s;
            length_s = exponential(errors.ugv_stop_s);
            next_stop_s = stop_s + length_s + betweenStopsS();
        }
        const double drift_slots = isRobot(ugv) ? std::abs(t - clock[t]) : t - clock[t];
        const double driven_slots =
            t - (stood_s + std::min(elapsedS(t) - stop_s, length_s)) / scenario_.slot_s;
        const double lag_slots = lag_s_(ugv, std::max(static_cast<int>(driven_slots), 0)) / scenario_.slot_s;
        clock[t] =
            std::clamp<double>(driven_slots - lag_slots - drift_slots, first_slot_, countOf(clock) - 1);
    }
}

double RobotDelays::meanS(int ugv, int slot) const {
    if (!scenario_.ugvs[ugv].moves()) return 0;
    const ErrorSettings& errors = scenario_.errors;
    return std::min(lag_s_(ugv, slot) + errors.ugv_late_s / 2 + meanStops(ugv, slot) * errors.ugv_stop_s,
                    elapsedS(slot));
}

double RobotDelays::deviationS(int ugv, int slot) const {
    if (!scenario_.ugvs[ugv].moves()) return 0;
    const ErrorSettings& errors = scenario_.errors;
    // The variances of a uniform distribution, and of a Poisson number of exponential terms.
    return std::min(
        std::sqrt(square(errors.ugv_late_s) / 12 + 2 * meanStops(ugv, slot) * square(errors.ugv_stop_s)),
        elapsedS(slot) / 2);
}

double RobotDelays::usualMostS() const {
    double most_s = 0;
    const int last = scenario_.slot_count - 1;
    for (int n = 0; n < lag_s_.rows(); ++n) most_s = std::max(most_s, meanS(n, last) + deviationS(n, last));
    return most_s;
}

}  // namespace radiowing
