#pragma once

#include "app/cli/commands.h"
#include "core/plan/situation.h"

namespace radiowing::cli {

/// From the logs and the flags of replan. What there is to say of the logs goes to standard error.
Situation situationOf(const Arguments& arguments, const Result& flown);

}  // namespace radiowing::cli
