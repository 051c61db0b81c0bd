#pragma once

#include <filesystem>

#include "core/io/import_options.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// Whether the start of a text file is that of a Planet (MSI) antenna pattern.
bool isPlanetText(const std::string& head);

/// `frequency_hz` is the scenario's, for a remark if the file is for another. Throws InputError naming the
/// line.
AntennaPattern parsePlanet(const std::string& bytes, double frequency_hz, Report& report);

/// Gives the file's pattern to `carrier`: "uavs", "ugvs" or the name of one UGV. Throws InputError.
Report importAntenna(const std::filesystem::path& path, const std::string& carrier, Scenario& scenario);

}  // namespace radiowing
