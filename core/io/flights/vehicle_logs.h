#pragma once

// Reading a fleet's logs, and telling whose each is.

#include <filesystem>

#include "core/io/flights/log_readers.h"
#include "core/plan/result.h"

namespace radiowing {

/// One vehicle of a log. Its heights are the scenario's z.
struct VehicleLog : LoggedTrack {
    /// The file, and the vehicle if the file has several.
    std::string name{};
    /// Among the files that were given.
    int file = 0;
    /// Of the kind None until it is assigned.
    ObjectId owner{};
};

/// Reads a .tlog, a .BIN, a .ulg or a table. Throws InputError, naming the file.
std::vector<VehicleLog> readVehicleLogs(const std::filesystem::path& path, const Scenario& scenario,
                                        Report& report);

/// Gives each log to the UAV or the UGV whose path it follows. A robot that is not of the plan is left out
/// with a warning. Throws InputError for an aircraft that is not, or if no log is left.
void assignLogs(std::vector<VehicleLog>& logs, const Result& result, Report& warnings);

/// The least distance between a track and a point.
double nearestM(const FlightTrack& track, Vec3 point);

}  // namespace radiowing
