#pragma once

#include <filesystem>

#include "core/io/import_options.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// Writes the buildings and the ground as a Mitsuba XML scene that Sionna RT loads, with one PLY mesh
/// for each material in the folder NAME_meshes beside it. Returns warnings: what is left out, and what Sionna
/// will refuse.
Report saveSionnaScene(const Scenario& scenario, const std::filesystem::path& path);
std::filesystem::path sionnaMeshFolder(const std::filesystem::path& path);

}  // namespace radiowing
