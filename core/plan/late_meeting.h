#pragma once

#include "core/plan/problem.h"

namespace radiowing {

/// Two UAVs that would break the separation if one were this late against the other.
struct LateMeeting {
    double late_s;
    int late_uav;
    int other_uav;
};

/// The meeting that needs the least lateness, to a slot. Nothing if the paths keep the separation whenever
/// they are flown.
std::optional<LateMeeting> soonestLateMeeting(const Problem& problem, const Paths& paths);

}  // namespace radiowing
