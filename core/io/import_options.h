#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// What a file may leave open. Each reader takes the members that concern it.
struct ImportOptions {
    /// For buildings that state neither height nor levels.
    double default_height_m = 9;
    /// Of a GIS file; empty looks for one by its name.
    std::string height_field{};
    /// "m" or "ft", for bare numbers in that field; empty goes by the field's name.
    std::string height_unit{};
    /// Such as "EPSG:32633", in place of what a GIS file or a table says.
    std::string crs{};

    /// Of a table that is not Unicode; empty guesses.
    std::string encoding{};
    /// What the columns of a table of routes or links hold, in order, in place of its header.
    std::vector<std::string> columns{};
    /// For routes without timestamps.
    double speed_mps = 4.5;

    /// Of a loss table that does not say.
    std::optional<Vec2> transmitter{};
    /// For Wireless InSite files and measurements of received power.
    std::optional<double> transmit_power_dbm{};
    /// For a table of links that does not say where the transmitter is: x, y and z, or latitude, longitude
    /// and height.
    std::optional<Vec3> link_transmitter_m{};
    std::optional<Vec3> link_transmitter_deg{};
    /// For one that does not say how high the receiver is.
    std::optional<double> receiver_height_m{};
    /// What the altitudes beside its latitudes and longitudes read on the ground.
    std::optional<double> ground_altitude_m{};
    /// The low corner and the cell size of a MAT array.
    std::optional<Vec3> array_corner_m{};
    std::optional<double> array_cell_m{};
};

/// What was read, repaired, guessed and skipped, a sentence each.
using Report = std::vector<std::string>;

}  // namespace radiowing
