#include "core/solve/flight/gate.h"

#include "core/scenario/route.h"

namespace radiowing {

Vec3 gateOf(const Problem& rules, int uav) {
    const Scenario& scenario = rules.scenario;
    const Vec3 pad = padOf(scenario, uav).value();
    const double lowest_m = lowestGateM(scenario);
    for (int rise_m = 0; lowest_m + rise_m <= scenario.flight.max_altitude_m; ++rise_m) {
        const Vec3 gate = scenario.terrain.above(pad.xy(), lowest_m + rise_m);
        // Under a roof, the way up ends.
        if (rules.obstacles.nearestSolid(pad, gate, kOverPadM).distance_m <= 0) break;
        if (rules.obstacles.isClear(gate, gate, rules.limits.clearance_m)) return gate;
    }
    return scenario.terrain.above(pad.xy(), lowest_m);
}

std::vector<Concession> concessionsAtPad(const Problem& wider, const FlightLimits& plain, int uav) {
    const std::vector<Uav>& uavs = wider.scenario.uavs;
    std::vector<Concession> concessions;
    if (!uavs[uav].pad) return concessions;
    const auto concede = [&](int other, double distance_m) {
        concessions.push_back({.uav = uav,
                               .other = other,
                               .from_s = 0,
                               .until_s = planDurationS(wider.scenario),
                               .distance_m = distance_m});
    };
    const Vec3 gate = gateOf(wider, uav);
    const double room_m = wider.obstacles.nearest(gate, gate, wider.limits.clearance_m).distance_m;
    if (room_m < wider.limits.clearance_m)
        concede(Concession::kObstacles, std::max(room_m, plain.clearance_m));
    for (int other = 0; other < uav; ++other) {
        const double apart_m = uavs[other].pad ? distance(*uavs[other].pad, gate.xy()) : kInfinity;
        // UAVs whose pads are closer than the separation take turns, and so can keep their margin.
        if (apart_m >= plain.separation_m && apart_m < wider.limits.separation_m) concede(other, apart_m);
    }
    return concessions;
}

}  // namespace radiowing
