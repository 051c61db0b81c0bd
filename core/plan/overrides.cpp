#include "core/plan/overrides.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/scenario/parameters.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

Result withOverridesApplied(Result result, std::span<const std::string> overrides) {
    if (overrides.empty()) return result;
    Scenario scenario = result.problem->scenario;
    for (const std::string& assignment : overrides) applyOverride(scenario, assignment);
    requireWellFormed(scenario);
    if (scenario.autopilot.kind != result.problem->scenario.autopilot.kind)
        throw InputError(
            "⟦autopilot.kind⟧ says what the plan was made for; choose another autopilot with ⟦--autopilot⟧");
    result.problem = result.problem->with(std::move(scenario), result.problem->map);
    return result;
}

}  // namespace

void requireKeysAmong(std::span<const std::string> overrides, std::initializer_list<std::string_view> allowed,
                      std::string_view reason) {
    for (const std::string& assignment : overrides) {
        const auto beginsIt = [&](std::string_view key) { return trimmed(assignment).starts_with(key); };
        if (std::ranges::none_of(allowed, beginsIt))
            throw InputError(fmt::format("{}, not {}", reason, assignment));
    }
}

Result withErrorOverrides(Result result, std::span<const std::string> overrides) {
    requireKeysAmong(
        overrides, {"errors.", "flight.wind_", "radio.link_policy"},
        "besides the wind and ⟦radio.link_policy⟧, only the errors.* parameters can be set under a plan");
    return withOverridesApplied(std::move(result), overrides);
}

Result withReviewOverrides(Result result, std::span<const std::string> overrides) {
    requireKeysAmong(overrides, {"radio.link_policy"}, "a review can set only ⟦radio.link_policy⟧");
    return withOverridesApplied(std::move(result), overrides);
}

Result withExportOverrides(Result result, std::span<const std::string> overrides) {
    requireKeysAmong(overrides, {"elevation_m", "autopilot."},
                     "⟦--set⟧ would change the scenario under its plan; it can set ⟦elevation_m⟧ and the "
                     "autopilot's limits");
    return withOverridesApplied(std::move(result), overrides);
}

}  // namespace radiowing
