#include "core/scenario/presets.h"

#include "core/base/text.h"
#include "core/scenario/parameters.h"

namespace radiowing {

std::span<const Preset> presets() {
    static constexpr std::array<Preset, 2> kPresets{{
        {"paper",
         "The paper's ideal UAV and radio: any acceleration, any rate",
         {"flight.max_speed_mps=20", "flight.max_turn_deg=40", "flight.max_accel_mps2=null",
          "flight.max_climb_mps=null", "flight.clearance_m=1", "radio.max_rate_bps_hz=null",
          "radio.noise_dbm=-120"}},
        // The noise is kTB for 20 MHz and a noise figure of 6 dB; 256-QAM carries 8 bits a symbol.
        {"multirotor",
         "A small multirotor with a Wi-Fi class radio",
         {"flight.max_speed_mps=15", "flight.max_turn_deg=90", "flight.max_accel_mps2=4",
          "flight.max_climb_mps=3", "flight.clearance_m=5", "radio.max_rate_bps_hz=8",
          "radio.noise_dbm=-95"}},
    }};
    return kPresets;
}

void applyPreset(Scenario& scenario, std::string_view name) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets()) names.push_back(preset.name);
    for (const std::string_view assignment : presets()[indexOfWord("preset", name, names)].assignments)
        applyOverride(scenario, assignment);
}

}  // namespace radiowing
