// What a MissionPlan says of its sorties, and of what happens when things go wrong.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "core/plan/safety.h"
#include "core/scenario/energy.h"

namespace radiowing {

SafetySummary MissionPlan::safety() const {
    const Result& result = contents_->result();
    const Safety safety = assessSafety(*result.problem, result.plan);
    std::vector<double> altitudes_m(safety.uavs.size());
    std::ranges::transform(safety.uavs, altitudes_m.begin(), &UavSafety::return_altitude_m);
    return {.return_altitude_m = library::arrayOf(std::move(altitudes_m)),
            .too_late_s = safety.meeting ? std::optional(safety.meeting->late_s) : std::nullopt,
            .notices = sentencesOf(describeSafety(result.problem->scenario, safety))};
}

std::vector<SortieSummary> MissionPlan::sorties() const {
    const Result& result = contents_->result();
    const Scenario& scenario = result.problem->scenario;
    std::vector<SortieSummary> summaries;
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const std::span<const Vec3> path = result.plan.paths.row(m);
        for (const Sortie& sortie : sortiesOf(scenario, m, path))
            summaries.push_back({.uav = m,
                                 .take_off_s = sortie.first_slot * scenario.slot_s,
                                 .landed_s = sortie.last_slot * scenario.slot_s,
                                 .energy_wh = scenario.uavs[m].pad
                                                  ? flightEnergyWh(scenario, m, sortie.partOf(path))
                                                  : contents_->evaluation().battery_use_wh[m]});
    }
    return summaries;
}

}  // namespace radiowing
