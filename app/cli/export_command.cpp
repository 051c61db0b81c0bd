#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/trajectory_csv.h"

namespace radiowing::cli {

Exit runExport(const Arguments& arguments) {
    if (extensionOf(arguments.output) != ".csv")
        throw InputError(arguments.output + ": the extension must be .csv");
    requireSafeOutput(arguments);
    saveBytes(arguments.output, trajectoryCsv(*loadPlannedFile(arguments.input).result));
    say("wrote " + arguments.output);
    printJson(arguments, {{"output", arguments.output}});
    return Exit::Done;
}

}  // namespace radiowing::cli
