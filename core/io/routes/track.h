#pragma once

// Routes as their files give them. A reader for each format fills these.

#include "core/io/file_format.h"

namespace radiowing::routes {

/// For a coordinate or a time that a file leaves out.
inline constexpr double kNotGiven = std::numeric_limits<double>::quiet_NaN();

/// How a file writes its times. Padded numbers have six digits with a leading zero, as hhmmss has in the
/// morning.
enum class TimeForm { Seconds, Numbers, PaddedNumbers };

struct Track {
    std::string name;
    /// Longitude and latitude if `geographic`, else metres.
    std::vector<Vec2> points{};
    /// Empty, or one for each point, from any zero.
    std::vector<double> times{};
    TimeForm time_form = TimeForm::Seconds;
    /// Of numbers, if the file says.
    std::optional<double> time_unit_s{};
    bool geographic = true;

    void add(Vec2 point, double time) {
        points.push_back(point);
        times.push_back(time);
    }
    /// False for NaN, which stands for a fix that the receiver did not have.
    bool hasFix(std::size_t index) const { return !std::isnan(points[index].x + points[index].y); }
    bool hasTimes() const {
        return std::ranges::any_of(times, [](double time) { return !std::isnan(time); });
    }
    /// Near enough for telling speeds apart.
    double roughDistanceM(std::size_t from, std::size_t to) const;
};

/// A receiver without a fix writes 0, 0. Where the other points are far from there, those become NaN.
void markMissingFixes(Track& track);
/// The same, and then removes them all.
void dropMissingFixes(std::vector<Track>& tracks, Report& report);

/// A few hundred metres in degrees span far less than any route in metres.
bool looksLikeDegrees(const std::vector<Vec2>& points);
/// For a track in x and y: applies --crs, or else --length-unit, or else these metres for each of its units.
void placeTrack(Track& track, const ImportOptions& options, Vec2 unit_m = {1, 1});

/// From ddmm.mmm.
double degreesOfNmea(double degrees_and_minutes);

/// Tracks; else routes; else the waypoints in order.
std::vector<Track> parseGpx(const std::string& bytes);
/// Each vehicle of SUMO's floating car data.
std::vector<Track> parseSumo(const std::string& bytes, const ImportOptions& options, Report& report);
Track parseNmea(const std::string& bytes, Report& report);
Track parseRtklib(const std::string& bytes, Report& report);
/// A rover's .plan or .waypoints file, timed by its speeds and holds.
Track parseRoverMission(const std::string& bytes, const ImportOptions& options, Report& report);
/// One track, or one for each vehicle.
std::vector<Track> parseRouteTable(const std::string& bytes, const ImportOptions& options, Report& report);
/// Lines; else the points in order, or those of each vehicle.
std::vector<Track> readGisTracks(const InputFile& file, const ImportOptions& options, LayerFilter& filter,
                                 Report& report);

}  // namespace radiowing::routes
