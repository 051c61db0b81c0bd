#pragma once

// The --json summaries of flights, which several commands print.

#include "app/cli/common.h"
#include "core/io/export/export_types.h"
#include "core/io/flights/fleet_clock.h"

namespace radiowing::cli {

/// From --plan-start.
std::vector<PlanStart> planStartsOf(const Arguments& arguments);

nlohmann::ordered_json summaryOf(const Scenario& scenario, const FlightReview& review);
nlohmann::ordered_json summaryOf(const Scenario& scenario, const SimulatedMissions& simulated);

}  // namespace radiowing::cli
