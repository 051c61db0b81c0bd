#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/sionna_scene.h"
#include "core/io/trajectory_csv.h"

namespace radiowing::cli {

Exit runExport(const Arguments& arguments) {
    requireSafeOutput(arguments);
    const std::string extension = extensionOf(arguments.output);
    if (extension == ".csv") {
        if (!arguments.overrides.empty())
            throw InputError("--set would change the scenario under its plan; it applies to .xml only");
        saveBytes(arguments.output, trajectoryCsv(*loadPlannedFile(arguments.input).result));
    } else if (extension == ".xml") {
        saveSionnaScene(readScenario(arguments), arguments.output);
    } else {
        throw InputError(arguments.output +
                         ": the extension must be .csv (trajectories) or .xml (a Sionna scene)");
    }
    say("wrote " + arguments.output);
    printJson(arguments, {{"output", arguments.output}});
    return Exit::Done;
}

}  // namespace radiowing::cli
