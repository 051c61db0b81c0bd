#include "core/scenario/drive.h"

#include "core/base/text.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// The shortest way for a car to face the other way in the same place, in turning radii (Dubins, 1957).
constexpr double kTurnRoundRadii = 7 * kPi / 3;
/// Points closer than this are one, since the direction between them is noise.
constexpr double kSamePointM = 1e-6;

struct RouteLeg {
    Vec2 direction;
    double length_m;
    double speed_mps;
};

struct RouteCorner {
    double speed_mps = 0;
    double swing_m = 0;
};

RouteCorner cornerBetween(const RouteLeg& before, const RouteLeg& after, const DriveLimits& limits) {
    const double sine_squared = std::clamp((1 - dot(before.direction, after.direction)) / 2, 0.0, 1.0);
    const double slower_mps = std::min(before.speed_mps, after.speed_mps);
    if (sine_squared == 0) return {.speed_mps = slower_mps};
    // A circle that leaves the legs at a given distance from the corner has a radius of that distance over
    // tan(turn / 2), and the speed on it goes with the root of the radius. The swing's share is our own curve
    // through the logs: all of it for a turn right round, and a sixteenth for a right angle.
    const double turning_mps =
        limits.corner_speed_mps * std::sqrt(std::sqrt((1 - sine_squared) / sine_squared));
    return {.speed_mps = std::min(turning_mps, slower_mps),
            .swing_m = kTurnRoundRadii * limits.turn_radius_m * square(square(sine_squared))};
}

}  // namespace

std::optional<DriveLimits> driveNamed(std::string_view name) {
    return indexOfWord("drive", name, kDriveNames) == 0 ? std::nullopt : std::optional(kArduRover);
}

std::optional<DriveLimits> usualDriveFor(const Scenario& scenario) {
    const bool is_real = scenario.autopilot.kind != AutopilotKind::None || scenario.flight.max_accel_mps2;
    return is_real ? std::optional(kArduRover) : std::nullopt;
}

bool drivesBySpeed(const Ugv& ugv) {
    const auto isLeg = [](Vec2 from, Vec2 to) { return distance(from, to) > kSamePointM; };
    return ugv.times_s.empty() && ugv.speed_mps > 0 &&
           std::ranges::adjacent_find(ugv.route, isLeg) != ugv.route.end();
}

int setDrives(Scenario& scenario, const std::optional<DriveLimits>& limits) {
    int count = 0;
    for (Ugv& ugv : scenario.ugvs) {
        if (!drivesBySpeed(ugv)) continue;
        ugv.drive = limits;
        ++count;
    }
    return count;
}

Drive::Drive(const Ugv& ugv, const DriveLimits& limits) : limits_(limits) {
    std::vector<Vec2> points = lapOf(ugv);
    if (ugv.repeat == RouteRepeat::Shuttle) points.insert(points.end(), ugv.route.rbegin(), ugv.route.rend());
    const std::vector speeds_mps(points.size() - 1, ugv.speed_mps);
    const bool repeats = ugv.repeat != RouteRepeat::Once;
    first_ = lapThrough(points, speeds_mps, repeats ? Ends::FromRestIntoNextLap : Ends::Rest);
    if (repeats) later_ = lapThrough(points, speeds_mps, Ends::BetweenLaps);
}

Drive::Drive(std::span<const Vec2> points, std::span<const double> speeds_mps, const DriveLimits& limits)
    : limits_(limits), first_(lapThrough(points, speeds_mps, Ends::Rest)) {}

Drive::Lap Drive::lapThrough(std::span<const Vec2> points, std::span<const double> speeds_mps,
                             Ends ends) const {
    std::vector<RouteLeg> legs;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Vec2 leg = points[i] - points[i - 1];
        if (norm(leg) > kSamePointM)
            legs.push_back(
                {.direction = unit(leg),
                 .length_m = norm(leg),
                 .speed_mps = std::min(speeds_mps[i - 1], std::sqrt(limits_.accel_mps2 * norm(leg)))});
    }
    if (legs.empty()) return {};
    const RouteCorner closing =
        ends == Ends::Rest ? RouteCorner() : cornerBetween(legs.back(), legs.front(), limits_);
    RouteCorner behind = ends == Ends::BetweenLaps ? closing : RouteCorner();
    Lap lap;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const RouteLeg& leg = legs[i];
        const RouteCorner ahead = i + 1 < legs.size() ? cornerBetween(leg, legs[i + 1], limits_) : closing;
        // It keeps a corner's speed for as far on either side as it would need to stop from that speed.
        const auto slowM = [&](const RouteCorner& corner) {
            if (corner.speed_mps >= leg.speed_mps) return 0.0;
            return std::min(square(corner.speed_mps) / (2 * limits_.accel_mps2), leg.length_m / 2);
        };
        double entry_mps = behind.speed_mps;
        const auto add = [&](double route_m, double swing_m, double top_mps) {
            if (route_m < kSamePointM / 4) return;
            lap.push_back({.route_m = route_m,
                           .driven_m = route_m + swing_m,
                           .top_mps = top_mps,
                           .entry_mps = entry_mps});
            entry_mps = kInfinity;
        };
        const double straight_m = leg.length_m - slowM(behind) - slowM(ahead);
        const double swung_m = std::min(straight_m, behind.swing_m / 2);
        const bool swings_at_speed = swung_m >= kSamePointM;
        add(slowM(behind), swings_at_speed ? 0 : behind.swing_m, behind.speed_mps);
        add(swung_m, behind.swing_m, leg.speed_mps);
        add(straight_m - swung_m, 0, leg.speed_mps);
        add(slowM(ahead), 0, ahead.speed_mps);
        behind = ahead;
    }
    pace(lap, closing.speed_mps);
    return lap;
}

void Drive::pace(Lap& lap, double last_mps) const {
    const double accel_mps2 = limits_.accel_mps2;
    const auto reachedMps = [&](double from_mps, const Piece& piece) {
        return std::min(std::sqrt(square(from_mps) + 2 * accel_mps2 * piece.driven_m), piece.top_mps);
    };
    // Backwards for braking in time, and then forwards for speeding up.
    double speed_mps = last_mps;
    for (int i = countOf(lap) - 1; i >= 0; --i) {
        Piece& piece = lap[i];
        piece.exit_mps = std::min(speed_mps, piece.top_mps);
        speed_mps = piece.entry_mps = std::min(piece.entry_mps, reachedMps(piece.exit_mps, piece));
    }
    double time_s = 0;
    double along_m = 0;
    for (Piece& piece : lap) {
        piece.entry_mps = std::min(piece.entry_mps, speed_mps);
        speed_mps = piece.exit_mps = std::min(piece.exit_mps, reachedMps(piece.entry_mps, piece));
        const double ends_m2ps2 = (square(piece.entry_mps) + square(piece.exit_mps)) / 2;
        piece.peak_mps = std::min(std::sqrt(ends_m2ps2 + accel_mps2 * piece.driven_m), piece.top_mps);
        const double ramps_m = (square(piece.peak_mps) - ends_m2ps2) / accel_mps2;
        time_s += (2 * piece.peak_mps - piece.entry_mps - piece.exit_mps) / accel_mps2 +
                  (piece.driven_m - ramps_m) / piece.peak_mps;
        along_m += piece.route_m;
        piece.end_s = time_s;
        piece.end_m = along_m;
    }
}

double Drive::alongLapM(const Lap& lap, double time_s) const {
    const auto piece = std::ranges::upper_bound(lap, time_s, {}, &Piece::end_s);
    if (piece == lap.end()) return lap.back().end_m;
    const double accel_mps2 = limits_.accel_mps2;
    const double elapsed_s = time_s - (piece == lap.begin() ? 0 : piece[-1].end_s);
    const double left_s = piece->end_s - time_s;
    const double rising_s = std::min(elapsed_s, (piece->peak_mps - piece->entry_mps) / accel_mps2);
    const bool is_braking = piece->exit_mps + accel_mps2 * left_s < piece->peak_mps;
    const double driven_m = is_braking
                                ? piece->driven_m - (piece->exit_mps + accel_mps2 * left_s / 2) * left_s
                                : (piece->entry_mps + accel_mps2 * rising_s / 2) * rising_s +
                                      piece->peak_mps * (elapsed_s - rising_s);
    return piece->end_m - piece->route_m * (1 - driven_m / piece->driven_m);
}

double Drive::alongM(double time_s) const {
    time_s -= limits_.start_delay_s;
    if (time_s <= 0 || first_.empty()) return 0;
    if (time_s <= first_.back().end_s || later_.empty()) return alongLapM(first_, time_s);
    time_s -= first_.back().end_s;
    const double laps = std::floor(time_s / later_.back().end_s);
    return first_.back().end_m + laps * later_.back().end_m +
           alongLapM(later_, std::max(time_s - laps * later_.back().end_s, 0.0));
}

double Drive::timeAtS(double along_m) const {
    if (first_.empty()) return 0;
    double early_s = limits_.start_delay_s;
    double late_s = early_s + first_.back().end_s;
    if (!later_.empty()) late_s += std::ceil(along_m / later_.back().end_m) * later_.back().end_s;
    constexpr int kHalvings = 48;
    for (int halving = 0; halving < kHalvings; ++halving) {
        const double middle_s = (early_s + late_s) / 2;
        (alongM(middle_s) < along_m ? early_s : late_s) = middle_s;
    }
    return late_s;
}

double roverLatenessS(const Ugv& ugv, double time_s) {
    if (ugv.drive || !drivesBySpeed(ugv)) return 0;
    const Drive rover(ugv, kArduRover);
    if (ugv.repeat == RouteRepeat::Once) time_s = std::min(time_s, rover.timeAtS(routeLengthM(ugv)));
    return time_s - rover.alongM(time_s) / ugv.speed_mps;
}

}  // namespace radiowing
