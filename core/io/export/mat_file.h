#pragma once

#include <filesystem>

#include "core/plan/result.h"

namespace radiowing {

/// The trajectories as MATLAB arrays, in a version 5 file.
void saveMat(const Result& result, const std::filesystem::path& path);

}  // namespace radiowing
