#pragma once

#include <array>
#include <string_view>

namespace radiowing {

/// What a run is busy with, as the user is told. One stage of a recipe may go through several.
enum class Phase {
    FirstFlight,
    Scheduling,
    WarmStart,
    Swarm,
    Power,
    Search,
    Polish,
    Bound,
    Tracing,
    Refine,
    Calm,
    Mission,
    Tours,
    /// Trying alternatives that are only shown. Like tracing, this does not count as planning.
    Compare
};
inline constexpr std::array<std::string_view, 14> kPhaseNames{
    "first flight", "scheduling", "warm start", "swarm",   "power control", "search", "polish",
    "bound",        "tracing",    "refining",   "calming", "mission",       "tours",  "alternatives"};

inline std::string_view phaseName(Phase phase) {
    return kPhaseNames[static_cast<std::size_t>(phase)];
}

/// Whether the paper's algorithm goes through it once in each of its rounds.
inline bool comesInRounds(Phase phase) {
    return phase == Phase::Scheduling || phase == Phase::WarmStart || phase == Phase::Swarm;
}

}  // namespace radiowing
