#pragma once

// What the commands about autopilots and flights share.

#include "app/cli/common.h"
#include "core/io/export/export_types.h"

namespace radiowing::cli {

/// From --autopilot.
std::optional<Autopilot> chosenAutopilot(const Arguments& arguments);

/// From --start-time, in seconds since 1970.
std::optional<double> chosenStartS(const Arguments& arguments);

/// The result under a scenario with --set applied. Throws InputError, giving `reason`, for a key that begins
/// with none of these.
Result withOverrides(const Arguments& arguments, Result result,
                     std::initializer_list<std::string_view> allowed, std::string_view reason);

nlohmann::ordered_json summaryOf(const Scenario& scenario, const FlightReview& review);
nlohmann::ordered_json summaryOf(const Scenario& scenario, const SimulatedMissions& simulated);

}  // namespace radiowing::cli
