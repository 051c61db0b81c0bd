#include "core/autopilot/stops.h"

#include <utility>

#include "core/autopilot/aircraft.h"
#include "core/base/table.h"
#include "core/scenario/limits.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// A waypoint, and the delays that lengthen its hold to `hold_s`.
void appendHold(AutopilotMission& items, Vec3 place, int hold_s, const MissionRules& rules) {
    items.push_back(MissionItem::waypoint(place, std::min(hold_s, rules.most_hold_s)));
    for (int left_s = hold_s - rules.most_hold_s; left_s > 0; left_s -= rules.most_hold_s)
        items.push_back(MissionItem::delay(std::min(left_s, rules.most_hold_s)));
}

bool hasVerticalLeg(std::span<const Stop> stops) {
    return std::ranges::adjacent_find(stops, isVertical, &Stop::position) != stops.end();
}

/// How much sooner than planned a vertical leg ends.
double spareTimeS(const Stop& from, const Stop& to, const Tuning& tuning) {
    const double rise_m = to.position.z - from.position.z;
    const VerticalLeg kind = verticalLegOf(rise_m, from.is_on_ground);
    return to.arrive_s - from.leave_s - flyVertically(kind, std::abs(rise_m), tuning).items.back().reached_s;
}

}  // namespace

Tuning withVerticalLimit(Tuning tuning, const FlightSettings& flight) {
    // A controller overshoots a little. The parameters are kept to whole cm/s.
    constexpr double kLimitShare = 0.99;
    const double limit_mps = std::min(flight.max_speed_mps, flight.max_climb_mps.value_or(kInfinity));
    const double most_mps = std::max(std::floor(kLimitShare * limit_mps * 100), 1.0) / 100;
    tuning.climb_mps = std::min(tuning.climb_mps, most_mps);
    tuning.descent_mps = std::min(tuning.descent_mps, most_mps);
    return tuning;
}

SimulatedFlight flyVertically(VerticalLeg kind, double length_m, const Tuning& tuning) {
    const Vec3 top{0, 0, length_m};
    if (kind == VerticalLeg::Climb) return simulateMission({MissionItem::waypoint(top)}, tuning, {});
    if (kind == VerticalLeg::TakeOff)
        return simulateMission({MissionItem::takeOff(top), MissionItem::waypoint(top)}, tuning, {});
    return simulateMission({kind == VerticalLeg::Landing ? MissionItem::land({}) : MissionItem::waypoint({})},
                           tuning, top);
}

std::vector<std::span<const Stop>> splitIntoSorties(const Stops& stops) {
    if (!stops.back().is_on_ground) return {stops};
    std::vector<std::span<const Stop>> sorties;
    for (int first = 0, last = 1; last < countOf(stops); ++last) {
        if (!stops[last].is_on_ground) continue;
        sorties.push_back(std::span(stops).subspan(first, last - first + 1));
        first = last;
    }
    return sorties;
}

int mostLegs(std::span<const Stops> missions) {
    int legs = 0;
    for (const Stops& stops : missions) legs = std::max(legs, countOf(stops) - 1);
    return legs;
}

int mostItems(Autopilot autopilot) {
    // PX4 holds about 500 on a small board. ArduCopter holds 650 with home in 16 KB of storage.
    return autopilot == Autopilot::Px4 ? 490 : 649;
}

int leastStayS(Autopilot autopilot) {
    // PX4's hold begins at the edge of the waypoint's radius, and it needs this long to get near the middle.
    constexpr int kPx4StayS = 2;
    return autopilot == Autopilot::Px4 ? kPx4StayS : 1;
}

MissionRules missionRulesOf(const Scenario& scenario, Autopilot autopilot, std::span<const Stop> stops) {
    // ArduCopter can make up for a piece at its wait for the clock, and PX4 cannot.
    constexpr int kCopterHoldS = 30;
    constexpr int kPx4HoldS = 15;
    const auto fewest_s =
        static_cast<int>(std::min(planDurationS(scenario), limits::kAutopilotMissionS) / kMostHoldPieces) + 1;
    const Tuning tuning = tuningOf(autopilot, scenario.autopilot);
    return {.tuning = hasVerticalLeg(stops) ? withVerticalLimit(tuning, scenario.flight) : tuning,
            .pause_s = scenario.flight.max_pause_s,
            .most_hold_s = std::max(autopilot == Autopilot::Px4 ? kPx4HoldS : kCopterHoldS, fewest_s)};
}

std::vector<int> clockWaitsS(std::span<const Stop> stops, const MissionRules& rules) {
    // A UAV that is ready more than a minute early would leave a minute early, so this leaves it some room.
    constexpr int kLongestWaitS = 50;
    // What a leg may lose, with some wind.
    constexpr double kLegSlackS = 0.6;
    std::vector<int> waits_s(stops.size());
    if (rules.tuning.autopilot != Autopilot::ArduPilot) return waits_s;
    int legs = 0;
    int longest_hold_s = 1;
    for (int i = 0; i + 1 < countOf(stops); ++i) {
        const int stay_s = stops[i].leave_s - stops[i].arrive_s;
        const int wait_s = std::min(stay_s - 1, kLongestWaitS);
        const double needed_s =
            rules.pause_s + std::max<double>(kResumingS, longest_hold_s) + kLegSlackS * (legs + 1);
        if (wait_s >= needed_s || stops[i].is_on_ground) {
            waits_s[i] = stops[i].is_on_ground ? 0 : wait_s;
            legs = 0;
            longest_hold_s = 1;
        } else {
            longest_hold_s = std::max(longest_hold_s, std::min(stay_s, rules.most_hold_s));
        }
        ++legs;
    }
    return waits_s;
}

AutopilotMission itemsOf(std::span<const Stop> stops, const MissionRules& rules, int start_second) {
    const std::vector<int> waits_s = clockWaitsS(stops, rules);
    // The item names only the second. If it named the minute too, a late UAV would wait an hour.
    const auto waitToLeave = [&](const Stop& stop) {
        return MissionItem::waitUntil((start_second + stop.leave_s) % 60);
    };
    AutopilotMission items;
    double speed_mps = 0;
    // With these two, ArduCopter keeps the limit even if its parameters were not loaded.
    bool sets_vertical_speeds = rules.tuning.autopilot == Autopilot::ArduPilot;
    for (int i = 0; i < countOf(stops); ++i) {
        const Stop& stop = stops[i];
        const bool is_vertical = i > 0 && isVertical(stops[i - 1].position, stop.position);
        if (is_vertical && std::exchange(sets_vertical_speeds, false)) {
            items.push_back(MissionItem::changeSpeed(rules.tuning.climb_mps, SpeedKind::Climb));
            items.push_back(MissionItem::changeSpeed(rules.tuning.descent_mps, SpeedKind::Descent));
        } else if (i > 0 && !is_vertical && stop.speed_mps != speed_mps) {
            speed_mps = stop.speed_mps;
            items.push_back(MissionItem::changeSpeed(speed_mps));
        }
        if (stop.is_on_ground) {
            if (i > 0) items.push_back(MissionItem::land(stop.position));
            if (i == 0 && rules.tuning.autopilot == Autopilot::ArduPilot) items.push_back(waitToLeave(stop));
            continue;
        }
        if (i > 0 && stops[i - 1].is_on_ground) items.push_back(MissionItem::takeOff(stop.position));
        appendHold(items, stop.position, stop.leave_s - stop.arrive_s - waits_s[i], rules);
        if (waits_s[i] > 0) {
            items.push_back(waitToLeave(stop));
        } else if (is_vertical) {
            const double spare_s =
                std::round(spareTimeS(stops[i - 1], stop, rules.tuning) / kSimulationStepS) *
                kSimulationStepS;
            if (spare_s > 0) items.push_back(MissionItem::delay(spare_s));
        }
    }
    return items;
}

FlightTrack flyStops(const Stops& stops, const MissionRules& rules) {
    const Vec3 home{0, 0, stops.back().is_on_ground ? stops.back().position.z : 0};
    FlightTrack whole;
    if (stops.front().is_on_ground) whole.add(0, stops.front().position);
    for (const std::span<const Stop> sortie : splitIntoSorties(stops)) {
        Stops above_home(sortie.begin(), sortie.end());
        for (Stop& stop : above_home) stop.position -= home;
        const bool takes_off = sortie[0].is_on_ground;
        SimulatedFlight flight =
            simulateMission(itemsOf(above_home, rules), rules.tuning, above_home[0].position,
                            takes_off ? std::nullopt : std::optional(0.0));
        FlightTrack& track = flight.track;
        track.countFrom(takes_off ? -sortie[0].leave_s : flight.items[0].reached_s);
        for (Vec3& point : track.position) point += home;
        whole.append(track);
    }
    return whole;
}

double windDelayS(Vec3 from, const Stop& to, const Tuning& tuning, const Wind& wind) {
    const Vec2 way = (to.position - from).xy();
    if (norm(way) == 0) return 0;
    const double flown_mps = std::min(to.speed_mps, wind.topGroundSpeedMps(unit(way)));
    // A lower speed is reached sooner, which makes up for a part of what the cruise loses.
    const double lost_s =
        norm(way) * (1 / flown_mps - 1 / to.speed_mps) - (to.speed_mps - flown_mps) / tuning.accel_mps2;
    const double lag_s =
        tuning.autopilot == Autopilot::ArduPilot ? kCopterHeadwindLagS * wind.headwindShare(unit(way)) : 0;
    return std::max(lost_s, 0.0) + lag_s;
}

double groundSpeedLimitMps(Vec3 leg, double most_mps, double most_vertical_mps) {
    const Vec3 direction = unit(leg);
    return norm(direction.xy()) * std::min(most_mps, most_vertical_mps / std::abs(direction.z));
}

void fitSpeed(Stops& stops, int index, const Tuning& tuning, double most_mps) {
    const Stop& last = stops[index - 1];
    if (isVertical(last.position, stops[index].position)) {
        stops[index].speed_mps =
            stops[index].position.z > last.position.z ? tuning.climb_mps : tuning.descent_mps;
        return;
    }
    // PX4 leaves a short hold before it has come to rest, so the leg before is flown too.
    const bool is_first = index == 1;
    AutopilotMission items;
    if (!is_first) {
        items = {MissionItem::changeSpeed(last.speed_mps),
                 MissionItem::waypoint(last.position, last.leave_s - last.arrive_s)};
    } else {
        items = {MissionItem::waypoint(last.position, 1)};
    }
    const std::size_t leaving = items.size() - 1;
    items.insert(items.end(),
                 {MissionItem::changeSpeed(most_mps), MissionItem::waypoint(stops[index].position)});
    const Vec3 from = stops[is_first ? 0 : index - 2].position;
    const int travel_s = stops[index].arrive_s - last.leave_s;

    constexpr double kStepMps = 0.001;
    // Half of the leg's mean speed is too slow, even though the waypoint's radius shortens the leg.
    const double ground_m = distance(last.position.xy(), stops[index].position.xy());
    double late_mps = std::min(ground_m / travel_s / 2, most_mps);
    double in_time_mps = most_mps;
    while (in_time_mps - late_mps > kStepMps) {
        const double middle_mps = (late_mps + in_time_mps) / 2;
        items[leaving + 1] = MissionItem::changeSpeed(middle_mps);
        const SimulatedFlight flight = simulateMission(items, tuning, from);
        if (flight.items.back().reached_s - flight.items[leaving].left_s <= travel_s) {
            in_time_mps = middle_mps;
        } else {
            late_mps = middle_mps;
        }
    }
    stops[index].speed_mps = std::max(std::floor(in_time_mps / kStepMps), 1.0) * kStepMps;
}

TimingErrors timingErrorsOf(Autopilot autopilot, const ErrorSettings& errors) {
    // These are the errors against the logs, rounded up; see docs/autopilots.md. ArduCopter's start is more
    // exact because it starts by the clock, while PX4 starts when its take-off ends.
    constexpr double kPx4StartErrorS = 1;
    constexpr double kPx4LegErrorS = 0.45;
    constexpr double kCopterStartErrorS = 0.1;
    constexpr double kCopterLegErrorS = 0.25;
    constexpr double kCommonShare = 0.25;
    const bool is_px4 = autopilot == Autopilot::Px4;
    const double leg_s = errors.leg_s.value_or(is_px4 ? kPx4LegErrorS : kCopterLegErrorS);
    return {.start_s = errors.start_s.value_or(is_px4 ? kPx4StartErrorS : kCopterStartErrorS),
            .leg_s = leg_s,
            .common_leg_s = kCommonShare * leg_s};
}

}  // namespace radiowing
