#pragma once

#include <filesystem>

#include "core/scenario/scenario.h"

namespace radiowing {

/// Writes the buildings and the ground as a Mitsuba XML scene that Sionna RT loads, with one PLY mesh
/// for each material in the folder NAME_meshes beside it.
void saveSionnaScene(const Scenario& scenario, const std::filesystem::path& path);
std::filesystem::path sionnaMeshFolder(const std::filesystem::path& path);

}  // namespace radiowing
