#pragma once

#include <span>
#include <string_view>

#include "core/scenario/scenario.h"

namespace radiowing {

/// A kind of aircraft and radio, as values for the parameters that describe them.
struct Preset {
    std::string_view name;
    /// For people, in a few words.
    std::string_view title;
    std::string_view summary;
    std::vector<std::string_view> assignments;
    /// These describe a radio that reaches Shannon's limit. A rate table stays, unless the preset is "paper".
    std::vector<std::string_view> radio_assignments;
};

std::span<const Preset> presets();

/// The preset whose autopilot, airframe and acceleration the scenario has; null if it has its own.
const Preset* presetOf(const Scenario& scenario);

/// Throws InputError naming the nearest preset.
void applyPreset(Scenario& scenario, std::string_view name);

}  // namespace radiowing
