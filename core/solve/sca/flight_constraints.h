#pragma once

#include "core/plan/problem.h"
#include "core/solve/nlp/program.h"

namespace radiowing::sca {

/// Adds the waypoints to `program`, as variables on the axes that move, with convex constraints
/// that `paths` meets and that imply the flight rules.
Table<nlp::Affine3> addFlight(const Problem& problem, const Paths& paths, std::array<bool, 3> axis_moves,
                              nlp::Program& program);

}  // namespace radiowing::sca
