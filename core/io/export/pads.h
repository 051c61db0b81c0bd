#pragma once

#include "core/io/import_options.h"
#include "core/plan/problem.h"

namespace radiowing {

enum class PadUse { TakeOff, Landing };

/// For each UAV, the point at which it leaves or joins the vertical over its pad: the end of its path, or the
/// nearest point at that height with open ground below. Its way from there to the pad keeps the clearance,
/// and where it can, the separation from the others' ways and ends. Throws InputError if there is no such
/// point.
std::vector<Vec3> pointsAbovePads(const Problem& problem, const Paths& paths, PadUse use, Report& warnings);

}  // namespace radiowing
