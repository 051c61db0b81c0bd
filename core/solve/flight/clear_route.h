#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/plan/problem.h"

namespace radiowing {

/// A short polyline between two points that keeps the clearance, over, round or under the
/// obstacles, whatever the turns. Nothing if none is found that one flight could cover.
std::optional<std::vector<Vec3>> findClearRoute(const Problem& problem, Vec3 from, Vec3 to,
                                                const std::function<bool()>& should_stop);

}  // namespace radiowing
