#include "core/solve/demands.h"

#include <fmt/core.h>

#include "core/scenario/energy.h"

namespace radiowing {

std::vector<MadeDemand> demandsOf(const Problem& problem) {
    const Scenario& scenario = problem.scenario;
    std::vector<MadeDemand> made;
    if (problem.objective != minRateObjective())
        made.push_back({.demand = Demand::OtherObjective,
                        .subject = fmt::format("the objective {}", problem.objective->name())});
    if (scenario.radio.max_wait_s)
        made.push_back(
            {.demand = Demand::WaitLimit, .subject = "⟦radio.max_wait_s⟧", .remedy = "set it to ⟦null⟧"});
    if (hasPads(scenario))
        made.push_back({.demand = Demand::Pads,
                        .subject = "a UAV with a pad",
                        .remedy = "give each UAV a start and an end in the air"});
    if (enforcesBattery(scenario))
        made.push_back({.demand = Demand::Battery,
                        .subject = "⟦flight.battery_wh⟧",
                        .if_ignored = "it only discards its plans that need more"});
    if (scenario.joint.robust)
        made.push_back({.demand = Demand::Robustness,
                        .subject = "⟦joint.robust⟧",
                        .if_ignored = "its plan is made as without that"});
    if (scenario.joint.calm_percent > 0)
        made.push_back({.demand = Demand::Calm,
                        .subject = "⟦joint.calm_percent⟧",
                        .if_ignored = "its flights are not calmed"});
    if (!problem.hasPapersLinks())
        made.push_back({.demand = Demand::RealRadio,
                        .subject = "a rate table, carrier sense, handovers or a choice of channels",
                        .if_ignored =
                            "its convex steps take Shannon's rate, it keeps no fade margin, and the "
                            "UAVs take the channels in turn"});
    return made;
}

}  // namespace radiowing
