#include "core/io/first_release.h"

#include "core/base/text.h"
#include "core/io/scenario_json.h"

namespace radiowing {

bool isInFirstRelease(const Parameter& parameter) {
    return parameter.section() != "autopilot" && !isOneOf(parameter.key, {"elevation_m",
                                                                          "errors.start_s",
                                                                          "errors.leg_s",
                                                                          "errors.map_sight_share",
                                                                          "flight.battery_reserve_percent",
                                                                          "flight.battery_rule",
                                                                          "radio.max_wait_s",
                                                                          "joint.calm_percent",
                                                                          "radio.maps",
                                                                          "radio.separate_channels",
                                                                          "radio.ugv_antenna",
                                                                          "radio.uav_antenna",
                                                                          "tracer.model",
                                                                          "tracer.shadow_db",
                                                                          "tracer.shadow_share",
                                                                          "tracer.clutter_scale",
                                                                          "tracer.offset_db",
                                                                          "tracer.prune_db",
                                                                          "swarm.scatter",
                                                                          "swarm.mutation",
                                                                          "swarm.repair_sweeps"});
}

void useFirstReleaseModel(Scenario& scenario) {
    scenario.tracer.model = RadioModel::Geometric;
    scenario.errors.map_sight_share = 1;
}

void useFirstReleaseErrors(Scenario& scenario) {
    ErrorSettings& errors = scenario.errors;
    if (errors.map_db == ErrorSettings().map_db) errors.map_db = 4;
    if (errors.map_correlation_m == ErrorSettings().map_correlation_m) errors.map_correlation_m = 20;
}

void useFirstReleaseSwarm(Scenario& scenario) {
    scenario.swarm.scatter = Perturbation::Independent;
    scenario.swarm.repair_sweeps = 0;
}

std::optional<std::string> firstReleaseJson(const Scenario& scenario) {
    std::string json = scenarioToJson(scenario, TimedRoutes::AsGiven, isInFirstRelease);
    Scenario as_run = parseScenario(json);
    useFirstReleaseSwarm(as_run);
    return as_run == scenario ? std::optional(std::move(json)) : std::nullopt;
}

}  // namespace radiowing
