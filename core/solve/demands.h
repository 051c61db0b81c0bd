#pragma once

#include "core/base/message.h"
#include "core/plan/problem.h"

namespace radiowing {

/// Something that a problem may ask for beyond the paper's. Each stage lists the demands that it supports, so
/// a new demand is supported by none until that is said.
enum class Demand { OtherObjective, WaitLimit, Battery, Robustness, Calm, RealRadio, Pads };

/// A demand that a problem makes.
struct MadeDemand {
    Demand demand;
    /// Completes "... cannot plan for".
    Message subject;
    /// What the user can do in place of choosing another planner; may be empty.
    Message remedy{};
    /// What happens if it is ignored. If this is empty, it cannot be ignored, and the run is refused.
    Message if_ignored{};
};

std::vector<MadeDemand> demandsOf(const Problem& problem);

}  // namespace radiowing
