#pragma once

// CSV, with the same bytes in every locale.

#include "core/figure/figure.h"
#include "core/plan/result.h"

namespace radiowing {

/// One row for each UAV and slot.
std::string trajectoryCsv(const Result& result);

/// One row for each UGV and slot: whether it transmits, to whom and how. With the time of slot 0, in seconds
/// since 1970, each row ends with its own in UTC.
std::string transmitCsv(const Result& result, std::optional<double> start_s = std::nullopt);

/// One row for each transmitter position and cell, as a loss table that can be imported again.
std::string lossCsv(const Problem& problem);

/// The same for one layer of one field.
std::string lossLayerCsv(const Problem& problem, int ugv, int slot, int layer);

/// One row for each `step_s` from time 0, until the flight has ended.
std::string trackCsv(const FlightTrack& track, double step_s);

/// One row for each point of each series.
std::string figureCsv(const Figure& figure);

}  // namespace radiowing
