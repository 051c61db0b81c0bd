#include "core/base/user_folders.h"

#include <cstdlib>

namespace radiowing {

std::string environmentVariable(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::filesystem::path userCacheFolder() {
    std::filesystem::path base = environmentVariable("XDG_CACHE_HOME");
    if (!base.is_absolute()) base = std::filesystem::path(environmentVariable("HOME")) / ".cache";
    return base.is_absolute() ? base / "radiowing" : std::filesystem::path();
}

}  // namespace radiowing
