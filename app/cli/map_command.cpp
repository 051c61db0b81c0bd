#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/base/stopwatch.h"
#include "core/io/result_file.h"

namespace radiowing::cli {

Exit runMap(const Arguments& arguments) {
    const Scenario scenario = readScenario(arguments);
    requireSafeOutput(arguments);
    const Stopwatch clock;
    const RadioMap map = traceWithProgress(arguments, scenario);
    const double seconds = clock.seconds();
    saveRadioMap(scenario, map, arguments.output);
    say("wrote " + arguments.output);
    printJson(arguments, {{"output", arguments.output},
                          {"maps", map.fields.flat().size()},
                          {"cells", map.fields.flat().size() * map.grid.cellCount()},
                          {"seconds", seconds}});
    return Exit::Done;
}

}  // namespace radiowing::cli
