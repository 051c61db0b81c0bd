#pragma once

#include "core/mission/autopilot_mission.h"

namespace radiowing {

/// One of an autopilot's own parameters.
struct AutopilotParameter {
    std::string_view name;
    double value;
    bool is_integer = false;
};

/// ArduCopter 4.7 renamed several parameters, and counts them in metres in place of centimetres.
enum class Firmware { Px4, Copter46, Copter47 };

/// Above home, for one UAV's missions.
double fenceCeilingM(std::span<const UavMission> missions, double return_altitude_m);

/// All that one UAV's missions assume of its autopilot: the return, the fence, the start and the limits.
std::vector<AutopilotParameter> parametersFor(Firmware firmware, std::span<const UavMission> missions,
                                              double return_altitude_m, const FlightSettings& flight);

}  // namespace radiowing
