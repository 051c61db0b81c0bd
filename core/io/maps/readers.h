#pragma once

// A reader for each tool's radio maps. Each lists the transmitters now and reads their values when asked.

#include "core/io/maps/map_set.h"

namespace radiowing::maps {

/// Not finite where the tool had no value.
struct LossSample {
    Vec3 position;
    double loss_db;
};

/// Throws InputError if the points form no grid, or a loss is negative.
LossLattice latticeOf(const std::vector<LossSample>& samples);
/// With a value at the centre of each cell.
LossLattice latticeOn(const Grid& grid, std::vector<float> loss_db);

/// One transmitter's samples in one file.
struct MapPart {
    MapSet::Transmitter transmitter;
    std::filesystem::path file;
    std::function<std::vector<LossSample>()> read;
};

/// From a name such as "（10，-20）", "(10,-20)" or "tx_10_-20".
std::optional<Vec2> positionInName(std::string_view name);

bool isWinProp(std::string_view head);
/// A part for each time step.
std::vector<MapPart> listWinProp(const std::filesystem::path& file, Report& report);
MapPart listInSite(const std::filesystem::path& file, const ImportOptions& options);
MapPart listRanplan(const std::filesystem::path& file, Vec2 transmitter);
bool isLossTable(const std::string& head);
std::vector<MapPart> listLossTable(const std::filesystem::path& file, const ImportOptions& options,
                                   Report& report);

MapSet openMatArray(const std::filesystem::path& file, const Scenario& scenario,
                    const ImportOptions& options);

}  // namespace radiowing::maps
