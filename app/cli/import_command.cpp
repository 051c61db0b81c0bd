#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/io/scenario_json.h"
#include "core/io/site_import.h"
#include "core/scenario/fleet.h"

namespace radiowing::cli {

Exit runImport(const Arguments& arguments) {
    requireSafeOutput(arguments);
    ImportOptions options;
    options.default_height_m = arguments.default_height_m.value_or(options.default_height_m);
    ImportedSite site = importSite(arguments.input, options);
    Scenario& scenario = site.scenario;
    applyOverrides(arguments, scenario);
    if (!arguments.fleet.empty())
        placeFleet(scenario, arguments.fleet[0], arguments.fleet[1], arguments.seed);
    for (const std::string& line : site.report) say(line);
    saveScenario(scenario, arguments.output);
    say(fmt::format("wrote {} with {} UAVs and {} UGVs", arguments.output, scenario.uavs.size(),
                    scenario.ugvs.size()));
    printJson(arguments, {{"output", arguments.output},
                          {"buildings", scenario.buildings.size()},
                          {"roads", scenario.roads.size()},
                          {"uavs", scenario.uavs.size()},
                          {"ugvs", scenario.ugvs.size()},
                          {"report", site.report}});
    return Exit::Done;
}

}  // namespace radiowing::cli
