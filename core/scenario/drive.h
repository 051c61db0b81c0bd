#pragma once

// How a real robot gets along its route. It sets off after a delay, and speeds up and brakes evenly. At a
// corner it brakes as if to stop there, but goes no slower than the corner's speed. If it cannot turn on the
// spot, it also swings wide. It drives no leg faster than it could from rest to rest, so close waypoints slow
// it. docs/benchmarks.md compares this with ArduRover.

#include <span>

#include "core/scenario/scenario.h"

namespace radiowing {

/// ArduRover 4.6 at its factory settings, fitted to eight drives in its simulator.
inline constexpr DriveLimits kArduRover{
    .accel_mps2 = 1, .corner_speed_mps = 3.9, .turn_radius_m = 1, .start_delay_s = 1.4};

inline constexpr std::array<std::string_view, 2> kDriveNames{"ideal", "ardurover"};

/// Nothing for "ideal". Throws InputError for any name that is not among kDriveNames.
std::optional<DriveLimits> driveNamed(std::string_view name);
/// What a new UGV gets: kArduRover if the scenario is for a real aircraft.
std::optional<DriveLimits> usualDriveFor(const Scenario& scenario);

/// Whether it has a way to go, and keeps a speed and not recorded times. Only then do limits apply to it.
bool drivesBySpeed(const Ugv& ugv);
/// Gives these limits to every UGV that they can apply to, and returns how many that is.
int setDrives(Scenario& scenario, const std::optional<DriveLimits>& limits);

/// One UGV's progress in time, without its delays.
class Drive {
public:
    /// drivesBySpeed() must hold for the UGV.
    Drive(const Ugv& ugv, const DriveLimits& limits);
    /// From rest to rest along a line. Each leg has a speed of its own, which must be above 0.
    Drive(std::span<const Vec2> points, std::span<const double> speeds_mps, const DriveLimits& limits);

    /// How far it has come, over all its laps.
    double alongM(double time_s) const;
    /// When it has first come that far.
    double timeAtS(double along_m) const;

private:
    /// A part of a leg with one top speed.
    struct Piece {
        /// Of the route, and as it is driven, which is longer in a swing.
        double route_m;
        double driven_m;
        double top_mps;
        double entry_mps;
        double exit_mps = 0;
        double peak_mps = 0;
        /// The lap's time and distance at the piece's end.
        double end_s = 0;
        double end_m = 0;
    };
    using Lap = std::vector<Piece>;
    enum class Ends { Rest, FromRestIntoNextLap, BetweenLaps };

    Lap lapThrough(std::span<const Vec2> points, std::span<const double> speeds_mps, Ends ends) const;
    /// Lowers the speeds between pieces to those that can be reached, and adds up the times.
    void pace(Lap& lap, double last_mps) const;
    double alongLapM(const Lap& lap, double time_s) const;

    DriveLimits limits_;
    Lap first_;
    /// Empty if the route is driven once.
    Lap later_;
};

/// How far behind its timetable ArduRover would be at this time, for a UGV that was planned without limits.
/// It is 0 for any other.
double roverLatenessS(const Ugv& ugv, double time_s);

}  // namespace radiowing
