#include "core/solve/tour/legs.h"

#include "core/scenario/route.h"
#include "core/solve/flight/gate.h"
#include "core/solve/stops/stop_fit.h"

namespace radiowing::tour {

Legs::Legs(const Problem& rules, const Onset* onset)
    : rules_(rules),
      onset_(onset),
      latest_arrival_s_(planDurationS(rules.scenario)),
      s_per_m_(1 / rules.scenario.flight.max_speed_mps),
      s_per_climbed_m_(1 / rules.scenario.flight.max_climb_mps.value_or(kInfinity)),
      s_per_mps_(1 / rules.scenario.flight.max_accel_mps2.value_or(kInfinity)) {
    if (plannedAutopilot(rules.scenario.autopilot))
        latest_arrival_s_ = stops::lastArrivalS(rules.scenario, autopilot_.emplace(rules.scenario));
    for (int m = 0; m < rules.uavCount(); ++m)
        gates_.push_back(rules.scenario.uavs[m].pad ? gateOf(rules, m) : Vec3{});
}

std::optional<Vec3> Legs::firstPlace(int uav) const {
    return onset_ != nullptr ? onset_->paths.row(uav).back() : firstPlaceOf(rules_.scenario, uav);
}

double Legs::turnaroundS() const {
    // The swap counts from the first slot on the ground to the last, and an autopilot may land a little late.
    return rules_.scenario.flight.battery_swap_s + 2 * rules_.scenario.slot_s +
           (autopilot_ ? autopilot_->settlingS() : 0);
}

double Legs::Trapezoid::shareAt(double elapsed_s) const {
    const double left_s = total_s - elapsed_s;
    if (left_s <= 0) return 1;
    if (elapsed_s <= 0) return 0;
    // The whole leg would take this long at its top speed.
    const double cruise_s = total_s - ramp_s;
    if (elapsed_s < ramp_s) return square(elapsed_s) / (2 * ramp_s * cruise_s);
    if (left_s < ramp_s) return 1 - square(left_s) / (2 * ramp_s * cruise_s);
    return (elapsed_s - ramp_s / 2) / cruise_s;
}

Legs::Trapezoid Legs::fastestLeg(Vec3 from, Vec3 to) const {
    const double length_m = distance(from, to);
    const double cruise_s = std::max(length_m * s_per_m_, std::abs(to.z - from.z) * s_per_climbed_m_);
    if (s_per_mps_ == 0 || length_m == 0) return {.ramp_s = 0, .total_s = cruise_s};
    // A short leg never reaches the top speed.
    const double ramp_s = std::min(length_m / cruise_s * s_per_mps_, std::sqrt(length_m * s_per_mps_));
    return {.ramp_s = ramp_s, .total_s = std::max(cruise_s, ramp_s) + ramp_s};
}

std::optional<double> Legs::travelS(Vec3 from, Vec3 to, double slow_s) const {
    if (!autopilot_) return fastestLeg(from, to).total_s + slow_s;
    const std::optional<stops::LegModel::TravelRange> range = autopilot_->travelRange(from, to);
    if (!range) return std::nullopt;
    return std::min<double>(range->least_s + std::floor(slow_s), range->most_s);
}

double Legs::departureS(const Timetable& timetable, double wanted_s, Vec3 next) const {
    const Halt& halt = timetable.back();
    if (timetable.size() == 1) return autopilot_ ? std::floor(wanted_s) : wanted_s;
    if (autopilot_) return std::max(std::floor(wanted_s), halt.arrive_s + autopilot_->leastStayS());

    const Halt& before = timetable[timetable.size() - 2];
    const double slot_s = rules_.scenario.slot_s;
    const auto nextSlotS = [&] { return std::ceil(halt.arrive_s / slot_s) * slot_s; };
    // A UAV may turn more sharply than the limit after it has hovered through a slot.
    if (rules_.scenario.flight.max_turn_deg < 180 &&
        dot(unit(halt.place - before.place), unit(next - halt.place)) < rules_.limits.cos_turn)
        return std::max(wanted_s, nextSlotS() + slot_s);
    // A bend has an obstacle inside it, and a gate the ground. With a waypoint there, no leg of the plan cuts
    // the corner.
    if (before.is_on_ground) return std::max(wanted_s, nextSlotS());
    return halt.visit < 0 ? nextSlotS() : wanted_s;
}

void Legs::fly(int uav, const Timetable& timetable, int first_slot, std::span<Vec3> path) const {
    if (onset_ != nullptr) first_slot = std::max(first_slot, onset_->uavs[uav].rest_slot + 1);
    const double slot_s = rules_.scenario.slot_s;
    if (autopilot_)
        return autopilot_->sketch(stopsOf(timetable), first_slot * slot_s, slot_s, path.subspan(first_slot));

    int t = first_slot;
    for (int i = 1; i < countOf(timetable); ++i) {
        const Halt& from = timetable[i - 1];
        const Halt& to = timetable[i];
        if (to.arrive_s <= t * slot_s) continue;
        for (; t < countOf(path) && t * slot_s <= from.leave_s; ++t) path[t] = from.place;
        const Trapezoid leg = fastestLeg(from.place, to.place);
        const double pace = leg.total_s / (to.arrive_s - from.leave_s);
        for (; t < countOf(path) && t * slot_s < to.arrive_s; ++t)
            path[t] = mix(from.place, to.place, leg.shareAt((t * slot_s - from.leave_s) * pace));
    }
    std::fill(path.begin() + t, path.end(), timetable.back().place);
    // The timetable may end a rounding error after the plan.
    path.back() = timetable.back().place;
}

Stops Legs::stopsOf(const Timetable& timetable) const {
    Stops stops;
    stops.reserve(timetable.size());
    for (const Halt& halt : timetable)
        stops.push_back({.position = halt.place,
                         .arrive_s = static_cast<int>(halt.arrive_s),
                         .leave_s = static_cast<int>(halt.leave_s),
                         .is_on_ground = halt.is_on_ground});
    stops.back().leave_s = static_cast<int>(std::ceil(planDurationS(rules_.scenario) - kRuleTolerance));
    return stops;
}

}  // namespace radiowing::tour
