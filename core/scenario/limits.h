#pragma once

#include <cstddef>

/// Sizes past which input is refused before anything is allocated for it.
namespace radiowing::limits {

inline constexpr int kSlots = 2000;
inline constexpr double kSlotS = 3600;
inline constexpr int kUavs = 32;
inline constexpr int kUgvs = 256;
inline constexpr int kBuildings = 200'000;
inline constexpr int kTerrainNodes = 4'200'000;
inline constexpr double kCoordinateM = 1e7;
inline constexpr double kHeightM = 10'000;
inline constexpr double kTimeS = 1e9;
/// Other tools write such losses where they have no value.
inline constexpr double kLossDb = 300;
inline constexpr double kAntennaGainDb = 60;
inline constexpr int kPatternSteps = 3600;
inline constexpr int kSurveyedLinks = 1500;
/// Of a plan that is an autopilot's mission. Shorter slots would resolve the steps of its simulation.
inline constexpr double kAutopilotMissionS = 7200;
inline constexpr double kAutopilotLeastSlotS = 0.25;
inline constexpr int kMissionItems = 100'000;
inline constexpr int kStudyRuns = 1'000'000;
/// Of whole maps: cells over all UGVs and slots, at 4 bytes each.
inline constexpr double kMapCells = 1e9;
/// Of a mission too large for whole maps: the cells of one UGV in one slot, which the view shows at once.
inline constexpr double kOneMapCells = 3e7;
/// Particles times UAVs times slots.
inline constexpr double kSwarmWaypoints = 2e7;
inline constexpr std::size_t kScenarioBytes = std::size_t{256} << 20U;
inline constexpr std::size_t kMapFileBytes = std::size_t{256} << 20U;
inline constexpr int kJsonDepth = 32;

}  // namespace radiowing::limits
