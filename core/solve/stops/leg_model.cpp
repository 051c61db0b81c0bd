#include "core/solve/stops/leg_model.h"

#include "core/autopilot/simulation.h"
#include "core/geometry/polyline.h"

namespace radiowing::stops {
namespace {

/// Lower limits would allow more legs. But on a shorter or slower leg, an error of half a metre at either end
/// changes the time too much.
constexpr double kShortestGroundM = 5;
constexpr double kSlowestGroundMps = 1;
/// Legs use at most this share of the autopilot's top speed. The autopilot needs the rest to make up for lag,
/// so a higher share gives faster legs whose times are less certain.
constexpr double kTopSpeedShare = 5.0 / 6;
/// Legs use at most this share of the limits in the flight rules, because a controller overshoots a little.
constexpr double kRuleShare = 0.99;
/// The ratio of the speeds of neighbouring profiles. A lower one gives closer sketches, and more simulations.
constexpr double kSpeedRatio = 1.03;
constexpr double kProfileStepS = 0.1;

}  // namespace

LegModel::LegModel(const Scenario& scenario)
    : tuning_(tuningOf(plannedAutopilot(scenario.autopilot).value(), scenario.autopilot)),
      vertical_tuning_(withVerticalLimit(tuning_, scenario.flight)),
      vertical_legs_(vertical_tuning_),
      gust_(gustOf(scenario, tuning_.autopilot)),
      top_ground_mps_(
          std::min(kTopSpeedShare * tuning_.max_speed_mps, topPlannedSpeedMps(scenario, tuning_.autopilot))),
      top_speed_mps_(kRuleShare * scenario.flight.max_speed_mps),
      slowest_ground_mps_(std::min({kSlowestGroundMps, top_speed_mps_ / 2, top_ground_mps_ / 2})),
      slot_whole_s_(static_cast<int>(std::ceil(scenario.slot_s))) {
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (const std::optional<Vec3> pad = padOf(scenario, m)) pads_.push_back(*pad);
    }
    const double fastest_mps = std::min(top_speed_mps_, top_ground_mps_);
    const int steps = static_cast<int>(std::log(fastest_mps / slowest_ground_mps_) / std::log(kSpeedRatio));
    for (int step = steps; step >= 0; --step) {
        profiles_.push_back(measure(fastest_mps / std::pow(kSpeedRatio, step)));
        // One second is added, because a mission may run a little behind its planned times.
        settling_s_ = std::max(
            settling_s_, static_cast<int>(std::ceil(profiles_.back().coming_to_rest_s - kProfileStepS)) + 1);
    }
}

LegModel::Profile LegModel::measure(double speed_mps) const {
    // The UAV must cruise at a steady speed in the middle of the leg. Larger margins make that surer, and the
    // simulation slower.
    constexpr double kSpeedUpMarginFactor = 3;
    constexpr double kSettlingMarginS = 10;
    const double speed_up_s = speed_mps / tuning_.accel_mps2 + tuning_.accel_mps2 / tuning_.jerk_mps3;
    const double half_s = kSpeedUpMarginFactor * speed_up_s + kSettlingMarginS;
    const double length_m = 2 * (half_s * speed_mps + tuning_.radius_m);
    constexpr double kHeightM = 100;
    const SimulatedFlight flight =
        simulateMission({MissionItem::changeSpeed(speed_mps), MissionItem::waypoint({length_m, 0, kHeightM})},
                        tuning_, {0, 0, kHeightM});
    const FlightTrack& track = flight.track;
    const double reached_s = flight.items.back().reached_s;
    const double middle_s = std::round(reached_s / 2 / kProfileStepS) * kProfileStepS;

    Profile profile;
    profile.speed_mps = speed_mps;
    profile.overhead_s = reached_s - length_m / speed_mps;
    profile.braking_s = reached_s - middle_s;
    profile.coming_to_rest_s = track.time_s.back() - reached_s;
    const auto lagM = [&](double time_s) { return speed_mps * time_s - track.at(time_s).x; };
    for (int step = 0; step * kProfileStepS < middle_s + kProfileStepS / 2; ++step)
        profile.starting_lag_m.push_back(lagM(step * kProfileStepS));
    for (int step = 0; middle_s + (step - 1) * kProfileStepS < track.time_s.back(); ++step)
        profile.braking_lag_m.push_back(lagM(middle_s + step * kProfileStepS) - lagM(middle_s));

    // The shortest leg is the distance that the UAV covers below this share of its speed.
    constexpr double kCruisingShare = 0.9;
    for (int i = 1; i < countOf(track.time_s); ++i) {
        const double step_m = track.position[i].x - track.position[i - 1].x;
        if (step_m < kCruisingShare * speed_mps * (track.time_s[i] - track.time_s[i - 1]))
            profile.least_m += step_m;
    }
    return profile;
}

double LegModel::Profile::coveredM(double elapsed_s, int travel_s) const {
    const double since_braking_s = std::max(elapsed_s - travel_s + braking_s, 0.0);
    return speed_mps * elapsed_s - pointAtIndex<double>(starting_lag_m, elapsed_s / kProfileStepS) -
           pointAtIndex<double>(braking_lag_m, since_braking_s / kProfileStepS);
}

double LegModel::mostGroundSpeedMps(Vec3 from, Vec3 to) const {
    const double vertical_mps =
        to.z > from.z ? std::min(kRuleShare * tuning_.climb_mps, vertical_tuning_.climb_mps)
                      : std::min(kRuleShare * tuning_.descent_mps, vertical_tuning_.descent_mps);
    const double most_mps =
        std::min(top_ground_mps_, groundSpeedLimitMps(to - from, top_speed_mps_, vertical_mps));
    return gust_ ? std::min(most_mps, gust_->topGroundSpeedMps(unit((to - from).xy()))) : most_mps;
}

std::span<const LegModel::Profile> LegModel::profilesFor(Vec3 from, Vec3 to) const {
    const double ground_m = distance(from.xy(), to.xy());
    if (ground_m < std::max(kShortestGroundM, 2 * tuning_.radius_m)) return {};
    const double length_m = distance(from, to);
    // A profile's speed is along the leg, slope included.
    const double per_ground = length_m / ground_m;
    const double most_mps = mostGroundSpeedMps(from, to) * per_ground * (1 + 1e-9);
    const auto first =
        std::ranges::lower_bound(profiles_, slowest_ground_mps_ * per_ground, {}, &Profile::speed_mps);
    return {first, std::partition_point(first, profiles_.end(), [&](const Profile& profile) {
                return profile.speed_mps <= most_mps && profile.least_m <= length_m;
            })};
}

std::optional<VerticalLegs::Motion> LegModel::verticalMotionOf(Vec3 from, Vec3 to) const {
    const bool touches_ground = std::ranges::count(pads_, from.z < to.z ? from : to) > 0;
    return vertical_legs_.motionOf(verticalLegOf(to.z - from.z, touches_ground), std::abs(to.z - from.z));
}

std::optional<LegModel::TravelRange> LegModel::travelRange(Vec3 from, Vec3 to) const {
    if (isVertical(from, to)) {
        const std::optional<VerticalLegs::Motion> motion = verticalMotionOf(from, to);
        if (!motion) return std::nullopt;
        const auto travel_s = static_cast<int>(std::ceil(motion->travelS()));
        return TravelRange{.least_s = travel_s, .most_s = travel_s};
    }
    const std::span<const Profile> suited = profilesFor(from, to);
    if (suited.empty()) return std::nullopt;
    const double length_m = distance(from, to);
    const TravelRange range{.least_s = static_cast<int>(std::ceil(suited.back().travelS(length_m))),
                            .most_s = static_cast<int>(suited.front().travelS(length_m))};
    if (range.least_s > range.most_s) return std::nullopt;
    return range;
}

int LegModel::leastStayS() const {
    // With a slot at every stop, the straight lines between slots cut no corner.
    return std::max(radiowing::leastStayS(tuning_.autopilot), slot_whole_s_);
}

LegModel::Pace LegModel::paceOf(Vec3 from, Vec3 to, int travel_s) const {
    if (isVertical(from, to)) return Pace(verticalMotionOf(from, to).value());
    const std::span<const Profile> suited = profilesFor(from, to);
    const double length_m = distance(from, to);
    return {
        *std::partition_point(suited.begin(), suited.end() - 1,
                              [&](const Profile& profile) { return profile.travelS(length_m) > travel_s; }),
        travel_s};
}

void LegModel::sketch(const Stops& stops, double first_s, double step_s, std::span<Vec3> positions) const {
    const double last_s = first_s + step_s * (countOf(positions) - 1);
    // Each position begins as the stop towards which the UAV last left. The second loop subtracts the part of
    // each leg that the UAV has not yet flown. Two legs can overlap, and then both parts are subtracted.
    int heading_for = 0;
    for (int i = 0; i < countOf(positions); ++i) {
        while (heading_for + 1 < countOf(stops) && stops[heading_for].leave_s < first_s + i * step_s)
            ++heading_for;
        positions[i] = stops[heading_for].position;
    }
    for (int leg = 1; leg < countOf(stops) && stops[leg - 1].leave_s < last_s; ++leg) {
        const Stop& from = stops[leg - 1];
        const Stop& to = stops[leg];
        if (to.arrive_s + settling_s_ < first_s) continue;
        const Pace pace = paceOf(from.position, to.position, to.arrive_s - from.leave_s);
        for (int i = std::max(static_cast<int>((from.leave_s - first_s) / step_s), 0); i < countOf(positions);
             ++i) {
            const double elapsed_s = first_s + i * step_s - from.leave_s;
            if (elapsed_s >= pace.endS()) break;
            if (elapsed_s > 0) positions[i] -= (to.position - from.position) * (1 - pace.shareAt(elapsed_s));
        }
    }
}

}  // namespace radiowing::stops
