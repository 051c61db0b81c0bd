#pragma once

// Which edits leave a plan as good as it was.

#include "core/scenario/scenario.h"

namespace radiowing {

/// Whether a plan for `planned` has the same rates and keeps the same rules in `edited`. Names, the place on
/// Earth, what is only drawn, the bandwidth and the planners' own settings may differ. So may the errors in
/// flight, unless the plan leaves room for them, as a robust one and a mission for an autopilot do.
bool posesSameProblem(const Scenario& planned, const Scenario& edited);

/// `edited` with the planners' settings of `planned`, which tell how the plan was made.
Scenario withPlannerSettingsOf(const Scenario& planned, Scenario edited);

}  // namespace radiowing
