#pragma once

// Radiowing 0.1 knew only the geometric radio model. A scenario that it saved states every parameter that
// it had, and must go on meaning what it meant.

#include <optional>
#include <string>

#include "core/scenario/parameters.h"

namespace radiowing {

bool isInFirstRelease(const Parameter& parameter);

/// Gives the parameters that came later the values that reproduce that release.
void useFirstReleaseModel(Scenario& scenario);

/// Puts back the defaults that that release had, where the scenario has today's.
void useFirstReleaseErrors(Scenario& scenario);

/// The swarm that that release had. Its scenarios get today's, and only a study that it began needs this.
void useFirstReleaseSwarm(Scenario& scenario);

/// The text that that release would have saved; nothing if it would have planned the scenario otherwise.
std::optional<std::string> firstReleaseJson(const Scenario& scenario);

}  // namespace radiowing
