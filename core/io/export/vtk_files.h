#pragma once

// VTK's XML formats, for ParaView. They are written directly, since the core does not link VTK.

#include "core/plan/problem.h"

namespace radiowing {

/// Buildings, no-fly zones, UGV tracks and, with a plan, flights; the cell array "kind" numbers them so, from
/// 0.
std::string sceneVtp(const Problem& problem, const Plan* plan);

/// A point array for each UGV and slot, at the cells' centres; NaN inside buildings.
std::string mapsVti(const Problem& problem);

/// Opens the two together.
std::string indexVtm(const std::string& scene_file, const std::string& maps_file);

}  // namespace radiowing
