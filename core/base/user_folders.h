#pragma once

#include <filesystem>
#include <string>

namespace radiowing {

/// Empty if the variable is not set.
std::string environmentVariable(const char* name);

/// "radiowing" in the user's cache folder. It need not exist. Empty if the user has no home.
std::filesystem::path userCacheFolder();

}  // namespace radiowing
