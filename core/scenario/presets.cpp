#include "core/scenario/presets.h"

#include "core/base/text.h"
#include "core/scenario/parameters.h"
#include "core/scenario/radios.h"

namespace radiowing {
namespace {

using Assignments = std::vector<std::string_view>;

Assignments together(Assignments first, const Assignments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

}  // namespace

std::span<const Preset> presets() {
    // The noise of -95 dBm is the thermal noise kTB in 20 MHz, plus a noise figure of 6 dB. The highest rate
    // is that of 256-QAM, which carries 8 bits in a symbol.
    static const Assignments kTwentyMegahertz{"radio.max_rate_bps_hz=8", "radio.bandwidth_hz=20e6",
                                              "radio.noise_dbm=-95"};
    // An autopilot descends more slowly than it climbs, and flight.max_climb_mps limits both directions, so
    // it is set to the rate of descent.
    static const Assignments kArduPilot{"autopilot.kind=ardupilot", "flight.max_speed_mps=10",
                                        "flight.max_turn_deg=180",  "flight.max_accel_mps2=2.5",
                                        "flight.max_climb_mps=1.5", "flight.clearance_m=5",
                                        "radio.maps=needed"};
    static const Assignments kPx4{"autopilot.kind=px4",       "flight.max_speed_mps=12",
                                  "flight.max_turn_deg=180",  "flight.max_accel_mps2=3",
                                  "flight.max_climb_mps=1.5", "flight.clearance_m=5",
                                  "radio.maps=needed"};
    // docs/field.md gives the sources of the airframes' figures.
    static const Assignments kX500{"aircraft.mass_kg=2", "aircraft.hover_power_w=247",
                                   "aircraft.hover_time_s=null", "aircraft.max_airspeed_mps=null",
                                   "flight.battery_wh=74"};
    static const Assignments kSimulated{"aircraft.mass_kg=3", "aircraft.hover_power_w=354",
                                        "aircraft.hover_time_s=null", "aircraft.max_airspeed_mps=11.6"};
    static const std::array<Preset, 7> kPresets{{
        {"ardupilot", "Other ArduCopter",
         "Missions for ArduCopter at factory settings; Shannon's limit in 20 MHz, unless a real radio is "
         "chosen",
         kArduPilot, kTwentyMegahertz},
        {"px4", "Other PX4",
         "Missions for PX4 at factory settings; Shannon's limit in 20 MHz, unless a real radio is chosen",
         kPx4, kTwentyMegahertz},
        {"x500-ardupilot", "X500 with ArduCopter",
         "Missions for ArduCopter on a Holybro X500 V2: 2 kg, and 18 minutes of hover",
         together(kArduPilot, kX500), kTwentyMegahertz},
        {"x500-px4", "X500 with PX4", "Missions for PX4 on a Holybro X500 V2: 2 kg, and 18 minutes of hover",
         together(kPx4, kX500), kTwentyMegahertz},
        {"sitl-ardupilot", "ArduCopter's simulator",
         "Missions for ArduCopter on the quadcopter of its simulator: 3 kg, and 354 W in a hover",
         together(kArduPilot, kSimulated), kTwentyMegahertz},
        {"multirotor",
         "Timed trajectory",
         "A tuned multirotor that follows a timed trajectory; Shannon's limit in 20 MHz, unless a real radio "
         "is chosen",
         {"autopilot.kind=none", "flight.max_speed_mps=15", "flight.max_turn_deg=90",
          "flight.max_accel_mps2=4", "flight.max_climb_mps=3", "flight.clearance_m=5"},
         kTwentyMegahertz},
        {"paper",
         "The paper's set-up",
         "The paper's ideal UAV and radio: any acceleration, any rate",
         {"autopilot.kind=none", "flight.max_speed_mps=20", "flight.max_turn_deg=40",
          "flight.max_accel_mps2=null", "flight.max_climb_mps=null", "flight.clearance_m=1",
          "aircraft.mass_kg=null", "aircraft.hover_power_w=null", "aircraft.hover_time_s=null",
          "aircraft.max_airspeed_mps=null"},
         {"radio.max_rate_bps_hz=null", "radio.bandwidth_hz=1e6", "radio.noise_dbm=-120"}},
    }};
    return kPresets;
}

const Preset* presetOf(const Scenario& scenario) {
    const auto holds = [&](std::string_view assignment) {
        const Parameter& parameter = findParameter(assignment.substr(0, assignment.find('=')));
        if (!isOneOf(parameter.section(), {"autopilot", "aircraft"}) &&
            parameter.key != "flight.max_accel_mps2")
            return true;
        Scenario assigned;
        applyOverride(assigned, assignment);
        return parameter.get(assigned) == parameter.get(scenario);
    };
    // A preset with an airframe comes after the one that it extends.
    const Preset* found = nullptr;
    for (const Preset& preset : presets()) {
        if (std::ranges::all_of(preset.assignments, holds)) found = &preset;
    }
    return found;
}

void applyPreset(Scenario& scenario, std::string_view name) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets()) names.push_back(preset.name);
    const Preset& preset = presets()[indexOfWord("preset", name, names)];
    for (const std::string_view assignment : preset.assignments) applyOverride(scenario, assignment);
    if (!scenario.radio.rate_table.empty()) {
        // The paper's set-up includes its radio.
        if (name == "paper") useRadio(scenario, "shannon");
        return;
    }
    for (const std::string_view assignment : preset.radio_assignments) applyOverride(scenario, assignment);
}

}  // namespace radiowing
