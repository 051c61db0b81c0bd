#pragma once

#include "core/io/export/export_types.h"
#include "core/io/export/mission_names.h"

namespace radiowing {

/// What the instructions for one export are about.
struct ExportedMissions {
    const Result& result;
    const MissionNames& names;
    std::span<const UavMission> missions;
    Autopilot autopilot;
    /// See ExportOptions.
    std::optional<double> start_s;
};

/// Whole sentences, in their order.
std::vector<std::string> stepsBeforeTheStart(const ExportedMissions& exported);

/// In one or two sentences. `take_off_s` is SimulatedMissions::take_off_s.
std::string howToStart(const ExportedMissions& exported, double take_off_s);

/// The text that goes to the field with the missions. It ends with what `report` says.
std::string instructionsFor(const ExportedMissions& exported, const ExportReport& report);

}  // namespace radiowing
