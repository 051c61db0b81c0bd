#include "core/scenario/set_up.h"

#include "core/scenario/presets.h"
#include "core/scenario/radios.h"
#include "core/scenario/route.h"

namespace radiowing {

void applySetUp(Scenario& scenario, SetUp set_up) {
    if (set_up == SetUp::Real) {
        applyPreset(scenario, "x500-ardupilot");
        useRadio(scenario, "wifi-n");
        scenario.flight.min_altitude_m = 20;
        scenario.flight.max_altitude_m = 120;
        setPlanDuration(scenario, std::max(planDurationS(scenario), kShortestRealJobS));
    }
    scenario.flight.battery_rule = BatteryRule::Enforce;
    scenario.flight.clearance_m = kSafeClearanceM;
}

}  // namespace radiowing
