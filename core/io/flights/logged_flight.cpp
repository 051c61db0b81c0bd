#include "core/io/flights/logged_flight.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

void warnOfGaps(const Scenario& scenario, const VehicleLog& log, const std::string& owner, Report& warnings) {
    const std::vector<double>& times_s = log.track.time_s;
    const double duration_s = planDurationS(scenario);
    // The last slot may fall just after a log's last row.
    if (times_s.front() > scenario.slot_s || times_s.back() < duration_s - scenario.slot_s)
        noteWarning(
            warnings,
            fmt::format("{} covers only {:.0f} to {:.0f} s of the plan; for the rest, {} is taken to {}",
                        log.name, times_s.front(), times_s.back(), owner,
                        log.owner.kind == ObjectId::Kind::Uav ? "stand still"
                                                              : "drive as planned, and as late as it was"));
    // A table may have a row only where something changes, so only a gap that is unusual for its log counts.
    constexpr double kLeastGapS = 5;
    constexpr double kUnusualSteps = 10;
    double longest_s =
        std::max(kLeastGapS, kUnusualSteps * (times_s.back() - times_s.front()) / countOf(times_s));
    std::optional<double> gap_from_s;
    for (std::size_t i = 1; i < times_s.size(); ++i) {
        if (times_s[i] < 0 || times_s[i - 1] > duration_s || times_s[i] - times_s[i - 1] <= longest_s)
            continue;
        longest_s = times_s[i] - times_s[i - 1];
        gap_from_s = times_s[i - 1];
    }
    if (gap_from_s)
        noteWarning(
            warnings,
            fmt::format(
                "{} has no position from {:.0f} to {:.0f} s of the plan, where {} is taken to go straight",
                log.name, *gap_from_s, *gap_from_s + longest_s, owner));
}

}  // namespace

LoggedFlight readLoggedFlight(const Result& result, std::span<const std::filesystem::path> paths,
                              std::span<const PlanStart> starts) {
    if (paths.empty()) throw InputError("no log was given");
    if (starts.size() > 1 && starts.size() != paths.size())
        throw InputError(fmt::format("there are {} start times for {} logs", starts.size(), paths.size()));
    const Problem& problem = *result.problem;
    const Scenario& scenario = problem.scenario;
    LoggedFlight flight;
    std::vector<VehicleLog> logs;
    for (int file = 0; file < countOf(paths); ++file) {
        Report read;
        for (VehicleLog& log : readVehicleLogs(paths[file], scenario, read)) {
            log.file = file;
            logs.push_back(std::move(log));
        }
        for (const Notice& notice : read)
            (notice.kind == NoticeKind::Warning ? flight.warnings : flight.report).push_back(notice);
    }
    assignLogs(logs, result, flight.warnings);
    std::ranges::sort(logs, {}, [](const VehicleLog& log) {
        return std::pair(log.owner.kind != ObjectId::Kind::Uav, log.owner.index);
    });
    flight.start_utc_s = synchroniseLogs(logs, result, starts, flight.report, flight.warnings);

    for (int m = 0; m < problem.uavCount(); ++m)
        flight.tracks.push_back(plannedTrack(problem, result.plan, m));
    flight.is_logged.resize(problem.uavCount());
    flight.ugv_tracks.resize(problem.ugvCount());
    for (VehicleLog& log : logs) {
        const int index = log.owner.index;
        const bool is_uav = log.owner.kind == ObjectId::Kind::Uav;
        if (log.track.time_s.back() < 0 || log.track.time_s.front() > planDurationS(scenario))
            throw InputError(
                fmt::format("{} covers {:.0f} to {:.0f} s from the plan's start, and so nothing of the plan; "
                            "check ⟦--plan-start⟧",
                            log.name, log.track.time_s.front(), log.track.time_s.back()));
        warnOfGaps(scenario, log, is_uav ? scenario.uavs[index].name : scenario.ugvs[index].name,
                   flight.coverage);
        if (is_uav) {
            flight.is_logged[index] = 1;
            flight.tracks[index] = std::move(log.track);
        } else {
            flight.ugv_tracks[index] = std::move(log.track);
        }
    }
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (flight.is_logged[m] == 0)
            noteWarning(flight.warnings,
                        scenario.uavs[m].name + " has no log, and is taken to have kept to its plan");
    }
    int unlogged_movers = 0;
    for (int n = 0; n < problem.ugvCount(); ++n)
        unlogged_movers += scenario.ugvs[n].moves() && !flight.ugv_tracks[n] ? 1 : 0;
    if (unlogged_movers > 0)
        flight.report.push_back(fmt::format(
            "UGVs that drive and have no log are taken to have kept time: {} of them", unlogged_movers));
    return flight;
}

LoggedFlight loadLoggedFlight(const Result& result, std::span<const std::filesystem::path> paths,
                              std::span<const PlanStart> starts) {
    const Problem& problem = *result.problem;
    LoggedFlight flight = readLoggedFlight(result, paths, starts);
    flight.review = reviewFlight(problem, result.plan, flight.tracks, flight.ugv_tracks);
    noteAll(flight.warnings, flight.coverage);
    // Whole maps are known only along the route.
    constexpr double kOffRouteM = 10;
    for (int n = 0; n < problem.ugvCount() && !problem.uses_exact_positions; ++n) {
        const std::optional<UgvReview>& ugv = flight.review.ugvs[n];
        if (ugv && ugv->most_off_path_m > kOffRouteM)
            noteWarning(flight.warnings, fmt::format("{} was up to {:.0f} m off its route, and is rated by "
                                                     "the maps of the nearest places on it",
                                                     problem.scenario.ugvs[n].name, ugv->most_off_path_m));
    }
    noteAll(flight.warnings, closeCalls(problem, flight.review.obstacle, flight.review.uav_pair, "as flown"));
    return flight;
}

Situation situationAfter(const LoggedFlight& flight, const Scenario& scenario, std::optional<double> at_s) {
    Situation situation(scenario, 0);
    double end_s = kInfinity;
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (flight.is_logged[m] == 0) continue;
        situation.uavs[m].track = flight.tracks[m];
        end_s = std::min(end_s, flight.tracks[m].time_s.back());
    }
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const std::optional<FlightTrack>& track = situation.ugvs[n].track = flight.ugv_tracks[n];
        if (track) end_s = std::min(end_s, track->time_s.back());
    }
    if (!at_s && end_s >= planDurationS(scenario))
        throw InputError(
            "the logs reach the plan's end, so nothing is left to plan; choose a moment with ⟦--at⟧");
    situation.at_s = at_s.value_or(std::floor(end_s / scenario.slot_s) * scenario.slot_s);
    return situation;
}

}  // namespace radiowing
