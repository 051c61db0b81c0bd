#include "core/io/flights/fleet_clock.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text/time_text.h"
#include "core/plan/flight_review.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// These give the radii of three spheres around a vehicle's start. The first is kAtStartM larger than the
/// log's nearest approach; inside it the vehicle is at its start. The second is kAtStartM larger again;
/// outside it the vehicle has begun to move. The third is kLeftStartM larger than the first; outside it the
/// vehicle has left. Larger values tolerate more drift in a hover, but measure the time of departure farther
/// along the path.
constexpr double kAtStartM = 1;
constexpr double kLeftStartM = 5;
/// A mission with a waypoint in every slot lags its plan. It counts as having waited at its start only if it
/// begins to move more than this much later than the plan does.
constexpr double kLingeringS = 5;
/// A log whose start is this much later than the fleet's, and later than the plan's end, is of another
/// flight.
constexpr double kLatestStartS = 900;

struct FoundStart {
    /// On the log's own clock.
    double time_s;
    std::string_view how;
};
constexpr std::string_view kAsLogged = "as the log has it";

enum class SphereSide { Inside, Outside };

/// The first time from `from_s` on at which the track is on this side of a sphere.
std::optional<double> firstTimeS(const FlightTrack& track, double from_s, SphereSide side, Vec3 centre,
                                 double radius_m) {
    constexpr double kStepS = 0.05;
    for (int step = 0; from_s + step * kStepS <= track.time_s.back(); ++step) {
        const double time_s = from_s + step * kStepS;
        const bool is_inside = distance(track.at(time_s), centre) <= radius_m;
        if (is_inside == (side == SphereSide::Inside)) return time_s;
    }
    return std::nullopt;
}

/// Finds the time in a log at which the plan starts, and says how it was found. The rules are our own, and
/// the first that applies is used:
///
/// 1. If the vehicle is at its start at the log's time 0, the log already counts in the plan's time.
/// 2. If the vehicle waited at its start, the log is shifted so that the vehicle leaves when the plan does.
/// 3. If its autopilot reported a waypoint while the vehicle was at its start, the plan starts then.
/// 4. Otherwise the plan starts when the vehicle arrives at its start.
FoundStart findStart(const FlightTrack& planned, bool waits_at_start, const FlightTrack& track,
                     std::span<const double> arrivals_s) {
    const Vec3 start = planned.position.front();
    // A plan may end where it starts, and the first visit counts, even if a later one comes a little nearer.
    const double at_start_m = nearestM(track, start) + kAtStartM;
    if (track.time_s.front() <= 0 && track.time_s.back() > 0 &&
        distance(track.at(0), start) <= at_start_m + kAtStartM)
        return {0, kAsLogged};
    const double arrived_s = firstTimeS(track, track.time_s.front(), SphereSide::Inside, start, at_start_m)
                                 .value_or(track.time_s.front());
    // When the plan would have had to start, for the vehicle to get this far away on time.
    const auto startToLeaveS = [&](double radius_m) -> std::optional<double> {
        const std::optional<double> left_s =
            firstTimeS(track, arrived_s, SphereSide::Outside, start, radius_m);
        const std::optional<double> planned_s = firstTimeS(planned, 0, SphereSide::Outside, start, radius_m);
        return left_s && planned_s ? std::optional(*left_s - *planned_s) : std::nullopt;
    };
    const bool has_waited = waits_at_start || startToLeaveS(at_start_m + kAtStartM) > arrived_s + kLingeringS;
    if (const std::optional<double> start_s = startToLeaveS(at_start_m + kLeftStartM); start_s && has_waited)
        return {*start_s, "so that it leaves its start on time"};
    // If the plan begins with a hover, the report is not used: it may come only at the end of that hold.
    const double moved_s =
        firstTimeS(track, arrived_s, SphereSide::Outside, start, at_start_m).value_or(arrived_s);
    const auto after = std::ranges::upper_bound(arrivals_s, moved_s);
    if (planned.position[1] != start && after != arrivals_s.begin() && after[-1] >= arrived_s)
        return {after[-1], "when its autopilot reports its first waypoint"};
    return {arrived_s, "when it gets to its start"};
}

/// The first row after each landing that another flight follows, and before them all the log's first row.
std::vector<std::size_t> beginningsOfFlights(const FlightTrack& track, const Terrain& terrain) {
    constexpr double kLandedM = 1;
    constexpr double kFlyingM = 3;
    std::vector<std::size_t> rows;
    std::optional<std::size_t> landed_row = 0;
    for (std::size_t i = 0; i < track.position.size(); ++i) {
        const double height_m = terrain.heightOf(track.position[i]);
        if (!landed_row && height_m < kLandedM) landed_row = i;
        if (landed_row && height_m > kFlyingM) rows.push_back(*std::exchange(landed_row, std::nullopt));
    }
    return rows;
}

/// A log may hold a test hop before the mission. The start is sought after each landing, and the one with
/// which the log keeps closest to the plan is taken.
FoundStart findStartOfUav(const Result& result, const VehicleLog& log, Report& report) {
    const Problem& problem = *result.problem;
    const int uav = log.owner.index;
    const FlightTrack planned = plannedTrack(problem, result.plan, uav);
    const bool waits = !result.plan.missions.empty();
    const auto offPlanM = [&](const FoundStart& start) {
        double sum_m = 0;
        for (int t = 0; t < problem.slotCount(); ++t)
            sum_m += distance(planned.position[t], log.track.at(start.time_s + planned.time_s[t]));
        return sum_m;
    };
    FoundStart best = findStart(planned, waits, log.track, log.arrivals_s);
    const std::vector<std::size_t> rows = beginningsOfFlights(log.track, problem.scenario.terrain);
    int chosen = 0;
    for (int flight = 1; flight < countOf(rows) && best.how != kAsLogged; ++flight) {
        const auto skipped = static_cast<std::ptrdiff_t>(rows[flight]);
        const FlightTrack rest{.time_s = {log.track.time_s.begin() + skipped, log.track.time_s.end()},
                               .position = {log.track.position.begin() + skipped, log.track.position.end()}};
        const FoundStart found = findStart(planned, waits, rest, log.arrivals_s);
        if (offPlanM(found) >= offPlanM(best)) continue;
        best = found;
        chosen = flight;
    }
    if (chosen > 0 || rows.size() > sortiesOf(problem.scenario, uav, result.plan.paths.row(uav)).size())
        noteGuess(report,
                  fmt::format("{} has {} take-offs, and the plan is taken to begin with number {}", log.name,
                              rows.size(), chosen + 1),
                  "⟦--plan-start⟧");
    return best;
}

FoundStart findStartOfUgv(const Problem& problem, const VehicleLog& log) {
    FlightTrack planned;
    for (int t = 0; t < problem.slotCount(); ++t)
        planned.add(t * problem.scenario.slot_s, atHeight(problem.ugv_positions(log.owner.index, t).xy(), 0));
    FlightTrack level = log.track;
    for (Vec3& point : level.position) point.z = 0;
    return findStart(planned, /*waits_at_start=*/true, level, {});
}

/// The UTC of the plan's start by the soonest UAV, or by the soonest UGV if no UAV's log has UTC.
std::optional<double> soonestStartS(std::span<const VehicleLog> logs, std::span<const FoundStart> starts) {
    std::optional<std::pair<bool, double>> soonest;
    for (int i = 0; i < countOf(logs); ++i) {
        if (!logs[i].utc_of_zero_s) continue;
        const std::pair own(logs[i].owner.kind != ObjectId::Kind::Uav,
                            *logs[i].utc_of_zero_s + starts[i].time_s);
        soonest = std::min(soonest.value_or(own), own);
    }
    return soonest ? std::optional(soonest->second) : std::nullopt;
}

}  // namespace

PlanStart parsePlanStart(std::string_view text) {
    const std::optional<double> seconds = parseNumber(text);
    if (seconds && std::isfinite(*seconds)) return {.seconds = *seconds};
    if (seconds || !parseTimeS(text))
        throw InputError(
            fmt::format("⟦--plan-start⟧ must be a number of seconds, or a date and time such as "
                        "2030-05-17T09:30:00Z, and not '{}'",
                        excerpt(text)));
    return {.seconds = parseMomentS(text, "⟦--plan-start⟧"), .is_utc = true};
}

std::optional<double> synchroniseLogs(std::vector<VehicleLog>& logs, const Result& result,
                                      std::span<const PlanStart> given, Report& report, Report& warnings) {
    const Scenario& scenario = result.problem->scenario;
    std::vector<FoundStart> starts;
    for (const VehicleLog& log : logs) {
        const PlanStart* own = given.empty() ? nullptr : &given[std::min(log.file, countOf(given) - 1)];
        if (own != nullptr && (!own->is_utc || log.utc_of_zero_s)) {
            starts.push_back(
                {.time_s = own->seconds - (own->is_utc ? *log.utc_of_zero_s : 0), .how = "as given"});
            continue;
        }
        starts.push_back(log.owner.kind == ObjectId::Kind::Uav ? findStartOfUav(result, log, report)
                                                               : findStartOfUgv(*result.problem, log));
        if (!log.utc_of_zero_s && starts.back().how != kAsLogged && (logs.size() > 1 || own != nullptr))
            noteWarning(warnings, log.name +
                                      " has no UTC, so a late start does not show in it; give its start in "
                                      "its own seconds with ⟦--plan-start⟧");
    }
    const std::optional<double> fleet_s = soonestStartS(logs, starts);
    for (int i = 0; i < countOf(logs); ++i) {
        VehicleLog& log = logs[i];
        FoundStart& start = starts[i];
        const double later_s = log.utc_of_zero_s ? *log.utc_of_zero_s + start.time_s - fleet_s.value() : 0;
        if (given.empty() && std::abs(later_s) > std::max(kLatestStartS, planDurationS(scenario))) {
            noteWarning(warnings, fmt::format("by its UTC, {} starts {:.0f} minutes apart from the fleet, so "
                                              "it keeps a clock of its own",
                                              log.name, std::abs(later_s) / 60));
        } else if (given.empty() && later_s != 0) {
            start = {.time_s = start.time_s - later_s, .how = "on the fleet's clock"};
        }
        const std::string& owner = log.owner.kind == ObjectId::Kind::Uav
                                       ? scenario.uavs[log.owner.index].name
                                       : scenario.ugvs[log.owner.index].name;
        report.push_back(fmt::format("{} is {}; the plan starts at its time {:.1f} s, {}", log.name, owner,
                                     start.time_s, start.how));
        log.track.countFrom(start.time_s);
    }
    if (fleet_s && given.empty())
        noteGuess(
            report,
            fmt::format(
                "the plan starts at {}, by the vehicle that is soonest; if all were late, that does not show",
                isoTime(std::round(*fleet_s * 10) / 10)),
            "⟦--plan-start⟧");
    return fleet_s;
}

}  // namespace radiowing
