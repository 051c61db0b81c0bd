#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace radiowing {

struct ZipEntry {
    std::string name;
    std::string bytes;
};

/// Throws InputError if it cannot be saved.
void saveZip(const std::filesystem::path& path, std::span<const ZipEntry> entries);

}  // namespace radiowing
