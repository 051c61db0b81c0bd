#pragma once

// Routes as their files give them. A reader for each format fills these.

#include <filesystem>

#include "core/io/import_options.h"

namespace radiowing::routes {

struct Track {
    std::string name;
    /// Longitude and latitude if `geographic`, else metres.
    std::vector<Vec2> points{};
    /// One for each point that has a time, from any zero.
    std::vector<double> times_s{};
    bool geographic = true;
};

/// Tracks; else routes; else the waypoints in order.
std::vector<Track> parseGpx(const std::string& bytes);
/// Lines and gx:Tracks; else the points in order.
std::vector<Track> parseKml(const std::string& bytes);
/// One track, or one for each value of a name column.
std::vector<Track> parseRouteTable(const std::string& bytes, const ImportOptions& options, Report& report);
/// Lines; else the points in order.
std::vector<Track> readGisTracks(const std::filesystem::path& path, const ImportOptions& options,
                                 Report& report);

}  // namespace radiowing::routes
