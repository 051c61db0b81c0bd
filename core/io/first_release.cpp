#include "core/io/first_release.h"

#include "core/base/text.h"
#include "core/io/scenario_json.h"

namespace radiowing {

bool isInFirstRelease(const Parameter& parameter) {
    return !isOneOf(parameter.key,
                    {"radio.ugv_antenna", "radio.uav_antenna", "tracer.model", "tracer.shadow_db",
                     "tracer.shadow_share", "tracer.clutter_scale", "tracer.offset_db", "tracer.prune_db"});
}

void useFirstReleaseModel(Scenario& scenario) {
    scenario.tracer.model = RadioModel::Geometric;
}

std::optional<std::string> firstReleaseJson(const Scenario& scenario) {
    std::string json = scenarioToJson(scenario, TimedRoutes::AsGiven, isInFirstRelease);
    return parseScenario(json) == scenario ? std::optional(std::move(json)) : std::nullopt;
}

}  // namespace radiowing
