#pragma once

// Flights and routes for map programs. Both throw InputError if the scenario has no origin.

#include "core/plan/result.h"

namespace radiowing {

/// A line for each vehicle and a point for each UAV and slot. Heights are above the WGS 84 ellipsoid, as RFC
/// 7946 has them; without elevation_m, z = 0 is taken to be at sea level.
std::string flightGeoJson(const Result& result);

inline bool hasKmlAboveSea(const Scenario& scenario) {
    return scenario.terrain.hasNodes() && scenario.elevation_m;
}

/// The same with heights above the ground or the sea, and slot 0 at `start_s` seconds since 1970.
std::string flightKml(const Result& result, double start_s);

}  // namespace radiowing
