#pragma once

// What happens to a plan when something goes wrong: a lost control link, or a UAV that runs late.

#include "core/base/notice.h"
#include "core/plan/late_meeting.h"

namespace radiowing {

struct UavSafety {
    /// Where it takes off.
    Vec3 home;
    /// A failsafe climbs to this height above home, if it is lower, and flies straight there.
    double return_altitude_m = 0;
    /// The greatest height above the ground on any such return.
    double highest_return_m = 0;
    /// The no-fly zones that some return would enter, as numbers of Problem::obstacles.
    std::vector<int> zones_on_return{};
    /// The first time at which the climb of a return would meet something overhead.
    std::optional<double> roofed_at_s{};
    /// The times from and until which a pilot at home has no line of sight.
    std::vector<std::pair<double, double>> out_of_sight_s{};
    /// The least delay at which ArduCopter could miss a wait for the clock; nothing if it has no such wait.
    std::optional<int> clock_slack_s{};
};

struct Safety {
    std::vector<UavSafety> uavs;
    /// The one that needs the least lateness; nothing if the routes keep the separation at any lateness.
    std::optional<LateMeeting> meeting{};
};

/// The return altitudes keep the clearance and errors.position_m from buildings, vegetation and the ground,
/// and lie the separation apart.
Safety assessSafety(const Problem& problem, const Plan& plan);

/// Its figures as facts, and what is dangerous as warnings.
Report describeSafety(const Scenario& scenario, const Safety& safety);

/// For each UAV with a pad: when it flies, and what each flight takes from its battery.
Report describeSorties(const Scenario& scenario, const Paths& paths);

}  // namespace radiowing
