#pragma once

// When the plan starts in each log. Logs with UTC share one clock, so that a vehicle that starts late is seen
// to be late. A vehicle is late far more often than early, so that clock is the one of the UAV that is
// soonest.

#include "core/io/flights/vehicle_logs.h"

namespace radiowing {

/// The time of the plan's first slot, as the user gives it.
struct PlanStart {
    /// On the log's own clock, or since 1970.
    double seconds = 0;
    bool is_utc = false;
};

/// From a number of seconds, or a date and time. Throws InputError.
PlanStart parsePlanStart(std::string_view text);

/// Makes each log count from the plan's first slot, and says how. `given` is empty, or has a start for all
/// files or for each. Returns the UTC of that slot, if it is known.
std::optional<double> synchroniseLogs(std::vector<VehicleLog>& logs, const Result& result,
                                      std::span<const PlanStart> given, Report& report, Report& warnings);

}  // namespace radiowing
