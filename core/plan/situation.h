#pragma once

// What is known of a flight at some moment, and the problem of planning its rest.

#include "core/plan/flight_review.h"
#include "core/plan/result.h"

namespace radiowing {

/// Whatever is left empty is as the logs have it, or else as planned.
struct Situation {
    struct OfUav {
        std::optional<Vec3> position{};
        std::optional<Vec3> velocity_mps{};
        /// Of the battery that it has, since its take-off.
        std::optional<double> battery_used_wh{};
        /// See State::OfUav.
        bool is_withdrawn = false;
        /// With time 0 at the plan's first slot. After its end the UAV goes on, as late as it was.
        std::optional<FlightTrack> track{};
    };
    struct OfUgv {
        /// How far it has come: by its lateness, or along its route. At most one may be given.
        std::optional<double> late_s{};
        std::optional<double> driven_m{};
        /// It stands still for this long from now on.
        double hold_s = 0;
        /// The data that waits.
        std::optional<double> backlog_mbit{};
        std::optional<FlightTrack> track{};
    };

    /// Everything as planned.
    Situation(const Scenario& scenario, double time_s)
        : at_s(time_s), uavs(scenario.uavs.size()), ugvs(scenario.ugvs.size()) {}

    /// From the plan's first slot. Like the UGVs' times, it is rounded to whole slots.
    double at_s;
    std::vector<OfUav> uavs;
    std::vector<OfUgv> ugvs;
    std::vector<NoFlyZone> new_zones;
};

/// By its name, or else by its number from 1. Throws InputError, naming the nearest.
int findUav(const Scenario& scenario, std::string_view name);
int findUgv(const Scenario& scenario, std::string_view name);

/// A zone that no UAV can pass over or under.
NoFlyZone zoneAtAllHeights(const Scenario& scenario, Ring footprint);

/// The result's problem from that moment on; see Problem::resumed. A UAV that is slightly outside the rules
/// is moved inside, and `notices` is told. Throws InputError if the situation is impossible, or far outside
/// them.
std::shared_ptr<const Problem> resumedProblem(const Result& flown, const Situation& situation,
                                              Report& notices);

/// In a sentence: from when a resumed problem is planned, and who is out of service.
std::string describeResumption(const Problem& problem);

}  // namespace radiowing
