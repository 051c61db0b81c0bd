#include "core/mission/simulated_missions.h"

namespace radiowing {

SimulatedMissions simulateFleet(const Result& result, const std::vector<UavMission>& missions,
                                Autopilot autopilot) {
    SimulatedMissions simulated{.autopilot = autopilot};
    std::vector<double> starts_s;
    std::vector<double> ends_s;
    for (const UavMission& mission : missions) {
        SimulatedFlight flight = mission.fly();
        starts_s.push_back(mission.planStartS(flight));
        ends_s.push_back(flight.items[mission.end_item].left_s);
        simulated.tracks.push_back(std::move(flight.track));
        simulated.items = std::max(simulated.items, countOf(mission.items));
    }
    simulated.take_off_s = std::ranges::max(starts_s);
    // Planned missions for PX4 are started together, so they share one time 0. Each other mission has its
    // own: ArduCopter waits for the clock, and a dense mission is assumed to reach its first waypoint on
    // time.
    if (autopilot == Autopilot::Px4 && !result.plan.missions.empty())
        std::ranges::fill(starts_s, simulated.take_off_s);
    for (int m = 0; m < countOf(missions); ++m) simulated.tracks[m].countFrom(starts_s[m]);
    simulated.review = reviewFlight(*result.problem, result.plan, simulated.tracks);
    // reviewFlight estimates the duration from the track. The simulation knows it exactly.
    for (int m = 0; m < countOf(missions); ++m) simulated.review.uavs[m].duration_s = ends_s[m] - starts_s[m];
    return simulated;
}

SimulatedMissions simulatePlan(const Result& result, Autopilot autopilot, Report& warnings) {
    return simulateFleet(result, autopilotMissions(result, autopilot, warnings), autopilot);
}

}  // namespace radiowing
