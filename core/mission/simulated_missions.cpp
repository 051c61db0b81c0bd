#include "core/mission/simulated_missions.h"

namespace radiowing {

SimulatedMissions simulateFleet(const Result& result, const std::vector<UavMission>& missions,
                                Autopilot autopilot, const FleetMishaps& mishaps) {
    const Problem& problem = *result.problem;
    SimulatedMissions simulated{.autopilot = autopilot,
                                .tracks = std::vector<FlightTrack>(problem.uavCount())};
    std::vector<SimulatedFlight> calm_flights;
    for (const UavMission& mission : missions) {
        calm_flights.push_back(mission.fly());
        simulated.take_off_s = std::max(simulated.take_off_s, mission.planStartS(calm_flights.back()));
        simulated.items = std::max(simulated.items, countOf(mission.items));
    }
    std::vector<double> ends_s(problem.uavCount());
    // Until its first mission begins, the UAV of a resumed plan keeps to its path.
    for (int m = 0; m < problem.uavCount() && problem.resumed; ++m) {
        const auto own = std::ranges::find(missions, m, &UavMission::uav);
        const double until_s =
            own == missions.end() ? kInfinity : own->joins_s.value_or(own->take_off_s.value_or(0));
        for (int t = problem.firstSlot(); t < problem.slotCount() && t * problem.scenario.slot_s < until_s;
             ++t)
            simulated.tracks[m].add(t * problem.scenario.slot_s, result.plan.paths(m, t));
    }
    for (int i = 0; i < countOf(missions); ++i) {
        const UavMission& mission = missions[i];
        // Planned missions for PX4 are started together, so they share one time 0. Each other mission has its
        // own: ArduCopter waits for the clock, and a dense mission is assumed to reach its first waypoint on
        // time.
        const bool starts_with_others = autopilot == Autopilot::Px4 && !result.plan.missions.empty() &&
                                        !mission.take_off_s && !mission.joins_s;
        const auto startS = [&](const SimulatedFlight& flight) {
            return starts_with_others ? simulated.take_off_s : mission.planStartS(flight);
        };
        SimulatedFlight flight = std::move(calm_flights[i]);
        Mishaps own{.wind = mishaps.wind};
        if (mishaps.pause && mishaps.paused_uav == mission.uav && mishaps.pause->at_s + startS(flight) > 0)
            own.pause = {.at_s = mishaps.pause->at_s + startS(flight),
                         .duration_s = mishaps.pause->duration_s};
        if (own.pause || own.wind.top_airspeed_mps < kInfinity) flight = mission.fly(own);
        ends_s[mission.uav] = flight.items[mission.end_item].left_s - startS(flight);
        flight.track.countFrom(startS(flight));
        simulated.tracks[mission.uav].append(flight.track);
    }
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (simulated.tracks[m].time_s.empty()) simulated.tracks[m].add(0, result.plan.paths(m, 0));
    }
    simulated.review = reviewFlight(problem, result.plan, simulated.tracks);
    // reviewFlight estimates the duration from the track. The simulation knows it exactly.
    for (int m = 0; m < problem.uavCount(); ++m) simulated.review.uavs[m].duration_s = ends_s[m];
    return simulated;
}

SimulatedMissions simulatePlan(const Result& result, Autopilot autopilot, Report& warnings) {
    return simulateFleet(result, autopilotMissions(result, autopilot, warnings), autopilot);
}

}  // namespace radiowing
