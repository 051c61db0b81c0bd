#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/common.h"
#include "core/scenario/parameters.h"

namespace radiowing::cli {
namespace {

std::string allowedValues(const Parameter& parameter) {
    if (parameter.kind() == Parameter::Kind::Flag) return "true or false";
    if (parameter.kind() == Parameter::Kind::Choice)
        return fmt::format("{}", fmt::join(parameter.choices, ", "));
    return fmt::format("{:g} to {:g}{}{}", parameter.min, parameter.max, parameter.unit.empty() ? "" : " ",
                       parameter.unit);
}

}  // namespace

Exit runParameters(const Arguments& arguments) {
    const Scenario defaults;
    nlohmann::ordered_json summary;
    for (const Parameter& parameter : parameters()) {
        const std::string allowed = allowedValues(parameter);
        summary[std::string(parameter.key)] = {
            {"default", parameter.text(defaults)}, {"allowed", allowed}, {"help", parameter.help}};
        if (!arguments.json)
            fmt::print("{}={}  ({})\n    {}\n", parameter.key, parameter.text(defaults), allowed,
                       parameter.help);
    }
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
