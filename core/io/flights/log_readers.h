#pragma once

// Readers of flight logs. All throw InputError, and add to the report what they skipped or guessed.

#include "core/autopilot/track.h"
#include "core/io/import_options.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// One vehicle of a log, in the scenario's metres and the log's own time.
struct LoggedTrack {
    /// As the log names it; may be empty.
    std::string vehicle;
    FlightTrack track{};
    /// When its autopilot said that it had reached a mission item.
    std::vector<double> arrivals_s{};
    /// Whether its heights count from home, the place where it was armed, and not from the scenario's z = 0.
    bool counts_from_home = true;
    /// Seconds since 1970 at the log's own time 0, if it tells.
    std::optional<double> utc_of_zero_s{};
    /// Nothing if the log does not say what kind of vehicle it is.
    std::optional<bool> is_on_wheels{};
};

/// The GLOBAL_POSITION_INT messages of a MAVLink telemetry log, timed by the vehicle's own clock.
std::vector<LoggedTrack> parseTelemetryLog(std::string_view bytes, const Scenario& scenario, Report& report);

/// The POS records of ArduPilot's onboard log, a .BIN.
std::vector<LoggedTrack> parseDataFlashLog(std::string_view bytes, const Scenario& scenario, Report& report);

/// The topic vehicle_global_position of PX4's onboard log, a .ulg.
std::vector<LoggedTrack> parseULog(std::string_view bytes, const Scenario& scenario, Report& report);

/// A table of time with x and y, or with latitude and longitude. Without heights, it is of a UGV.
std::vector<LoggedTrack> parseLogTable(std::string text, const Scenario& scenario, Report& report);

}  // namespace radiowing
