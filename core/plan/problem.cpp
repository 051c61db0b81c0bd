#include "core/plan/problem.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/goal/data_objective.h"

namespace radiowing {
namespace {

std::string describe(const Grid& grid) {
    return fmt::format("{} x {} x {} cells of {:g} m from ({:g}, {:g}, {:g})", grid.nx, grid.ny, grid.nz,
                       grid.cell_m, grid.corner_m.x, grid.corner_m.y, grid.corner_m.z);
}

}  // namespace

void requireMapFits(const RadioMap& map, const Scenario& scenario) {
    if (map.ugvCount() != countOf(scenario.ugvs) || map.slotCount() != scenario.slot_count) {
        throw InputError(
            fmt::format("the radio map is for {} UGVs and {} slots, but the scenario has {} and {}",
                        map.ugvCount(), map.slotCount(), scenario.ugvs.size(), scenario.slot_count));
    }
    // Another tool may have stored the corner in single precision.
    constexpr double kSameM = 1e-3;
    const Grid& given = map.grid;
    const Grid wanted = radioGrid(scenario);
    if (given.nx != wanted.nx || given.ny != wanted.ny || given.nz != wanted.nz ||
        std::abs(given.cell_m - wanted.cell_m) * wanted.nx > kSameM ||
        distance(given.corner_m, wanted.corner_m) > kSameM) {
        throw InputError(
            fmt::format("the radio map has {}, but the scenario's area, altitudes and ⟦radio.cell_m⟧ need {}",
                        describe(given), describe(wanted)));
    }
}

Problem::Problem(Scenario scenario_in, RadioMap map_in, std::shared_ptr<const Objective> objective_in)
    : scenario(std::move(scenario_in)),
      map(std::move(map_in)),
      objective(objective_in ? std::move(objective_in) : objectiveOf(scenario)),
      data_sources(dataSourcesOf(scenario)),
      obstacles(obstacleShapes(scenario), scenario.terrain),
      limits(scenario),
      parked_clearance_m(limits.clearance_m),
      ugv_positions(ugvPositions(scenario)),
      noise_w(wattsFromDbm(scenario.radio.noise_dbm)),
      link_model(scenario.radio, 0),
      fading_link_model(scenario.radio, fadeMarginDb(scenario)),
      handover(scenario),
      uses_exact_positions(map.tracer && !keepsWholeMaps(scenario)) {
    requireMapFits(map, scenario);
}

Problem Problem::onCells(RadioMap cells) const {
    Problem stand_in = *this;
    stand_in.map = std::move(cells);
    stand_in.map.ugv_losses = map.ugv_losses;
    stand_in.uses_exact_positions = false;
    return stand_in;
}

std::shared_ptr<const Problem> Problem::with(Scenario edited, RadioMap maps) const {
    auto other = std::make_shared<Problem>(std::move(edited), std::move(maps));
    other->resumed = resumed;
    return other;
}

void Problem::confine(Paths& paths) const {
    for (Vec3& point : paths.flat()) point = limits.volume.clamp(point);
    for (int m = 0; m < paths.rows(); ++m) {
        const std::span<Vec3> path = paths.row(m);
        if (const std::optional<Vec3> pad = padOf(scenario, m)) std::ranges::fill(path, *pad);
        path.front() = scenario.uavs[m].start.value_or(path.front());
        path.back() = scenario.uavs[m].end.value_or(path.back());
        if (resumed)
            std::ranges::copy(resumed->carrying_on.paths.row(m).first(firstSlot() + 1), path.begin());
    }
    for (const Pin& pin : pins) paths(pin.uav, pin.slot) = pin.position;
}

std::vector<int> Problem::channelsOf(const Plan& plan) const {
    std::vector<int> channels(uavCount());
    for (int m = 0; m < uavCount(); ++m) channels[m] = channelOf(plan, m);
    return channels;
}

Table<double> Problem::powersAt(double share) const {
    Table<double> power_w(ugvCount(), slotCount());
    for (int n = 0; n < ugvCount(); ++n)
        std::ranges::fill(power_w.row(n), maxPowerW(n) * (scenario.radio.power_control ? share : 1));
    return power_w;
}

Plan Problem::idlePlan(Paths paths, double power_w) const {
    return {std::move(paths), Schedule(uavCount(), slotCount(), kIdle),
            Table<double>(ugvCount(), slotCount(), power_w)};
}

State startOf(const Problem& problem) {
    if (problem.resumed) return problem.resumed->state;
    State state;
    for (const Uav& uav : problem.scenario.uavs) state.uavs.push_back({.position = uav.start});
    state.ugvs.resize(problem.ugvCount());
    return state;
}

}  // namespace radiowing
