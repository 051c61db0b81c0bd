#pragma once

// A plan for the packet simulator ns-3. docs/example/replay_in_ns3.cpp reads these files.

#include "core/io/export/export_types.h"

namespace radiowing {

/// The tables that are written beside the mobility trace: OUT-losses.csv and OUT-links.csv.
std::vector<std::filesystem::path> ns3Tables(const ExportSource& source, const std::filesystem::path& path);

ExportReport writeNs3Files(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions& options);

}  // namespace radiowing
