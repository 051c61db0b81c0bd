#pragma once

#include <filesystem>

#include "core/io/flights/fleet_clock.h"
#include "core/plan/situation.h"

namespace radiowing {

/// A fleet's logs, matched to its plan and compared with it.
struct LoggedFlight {
    /// For each UAV, with time 0 at the plan's first slot. One without a log is taken to keep to its plan.
    std::vector<FlightTrack> tracks;
    std::vector<char> is_logged;
    /// See UgvTracks.
    std::vector<std::optional<FlightTrack>> ugv_tracks;
    /// The plan's first slot in seconds since 1970, if a log has UTC.
    std::optional<double> start_utc_s;
    FlightReview review;
    /// Which log is whose, where the plan starts in each, and what was skipped.
    Report report;
    Report warnings;
    /// What the logs leave out of the plan's time. A review counts these among its warnings.
    Report coverage;
};

/// Reads logs, gives each vehicle in them to the UAV or the UGV whose path it follows, and finds the plan's
/// start in them. `starts` overrules that: one for all, or one for each file. Throws InputError, naming the
/// file. The review is left empty.
LoggedFlight readLoggedFlight(const Result& result, std::span<const std::filesystem::path> paths,
                              std::span<const PlanStart> starts = {});
/// The same with the review.
LoggedFlight loadLoggedFlight(const Result& result, std::span<const std::filesystem::path> paths,
                              std::span<const PlanStart> starts = {});

/// As these logs have it. Without `at_s`, the moment is the last slot that all of them reach.
Situation situationAfter(const LoggedFlight& flight, const Scenario& scenario, std::optional<double> at_s);

}  // namespace radiowing
