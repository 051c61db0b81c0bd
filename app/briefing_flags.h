#pragma once

#include "core/briefing/briefing.h"
#include "core/io/export/export_choices.h"

namespace radiowing {

/// What the desktop program needs for a briefing, besides --export and --content. `missions_path` is the
/// export that it goes with, and may be empty.
inline std::vector<std::string> briefingFlags(const ExportChoices& choices,
                                              const std::string& missions_path) {
    std::vector<std::string> flags;
    if (!missions_path.empty()) flags.push_back("--missions=" + missions_path);
    if (!choices.autopilot.empty()) flags.push_back("--autopilot=" + choices.autopilot);
    if (!choices.start_time.empty()) flags.push_back("--start-time=" + choices.start_time);
    for (const std::string& assignment : choices.overrides) flags.push_back("--set=" + assignment);
    return flags;
}

inline Message whyNoBriefing(const InputError& cause) {
    return "the missions have no briefing, which the desktop program draws: " + cause.message().marked();
}

}  // namespace radiowing
