#pragma once

#include "core/base/notice.h"
#include "core/plan/problem.h"

namespace radiowing {

/// A real UAV strays a little, and its plan may lie on a limit. No plan could start from such a state, so
/// this moves it to the nearest that keeps the limits of height, clearance and speed, and says so. Throws
/// InputError if that is more than a few metres away.
void makeAdmissible(const Problem& problem, int uav, State::OfUav& state, Report& notices);

}  // namespace radiowing
