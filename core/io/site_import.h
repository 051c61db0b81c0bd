#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/scenario/scenario.h"

namespace radiowing {

struct ImportOptions {
    /// For buildings that state neither height nor levels.
    double default_height_m = 9;
};

struct ImportedSite {
    /// Buildings, roads and ground, without vehicles.
    Scenario scenario;
    /// What was read, repaired, guessed and skipped, a sentence each.
    std::vector<std::string> report;
};

/// Reads an OpenStreetMap export. Throws InputError, naming the file, if nothing can be made of it.
ImportedSite importSite(const std::filesystem::path& path, const ImportOptions& options = {});

/// Whether the name's extension is one that importSite reads.
bool isSiteFile(const std::filesystem::path& path);

}  // namespace radiowing
