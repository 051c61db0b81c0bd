#include "core/scenario/shells.h"

#include <map>

namespace radiowing {

Vec3 markOf(const Prism& shape) {
    Vec2 sum;
    for (const Vec2 corner : shape.footprint) sum = sum + corner;
    Vec3 mark = atHeight(sum * (1.0 / countOf(shape.footprint)), shape.height_m);
    for (const int axis : {0, 1, 2}) mark[axis] = std::round(mark[axis] * 1000) / 1000;
    return mark;
}

std::vector<StandingShell> standingShells(const Scenario& scenario) {
    if (scenario.shells.all().empty()) return {};
    const auto keyOf = [](Vec3 mark) { return std::array{mark.x, mark.y, mark.z}; };
    std::map<std::array<double, 3>, int> building_of;
    for (int i = 0; i < countOf(scenario.buildings); ++i)
        building_of[keyOf(markOf(scenario.buildings[i].shape))] = i;

    std::vector<StandingShell> standing;
    for (const Shell& shell : scenario.shells.all()) {
        std::vector<int> buildings;
        for (const Vec3 mark : shell.stands_for) {
            if (const auto found = building_of.find(keyOf(mark)); found != building_of.end())
                buildings.push_back(found->second);
        }
        if (buildings.empty() || buildings.size() != shell.stands_for.size()) continue;
        const double rise_m = scenario.buildings[buildings.front()].base_m - shell.base_m;
        standing.push_back({.shell = &shell, .buildings = std::move(buildings), .rise_m = rise_m});
    }
    return standing;
}

void dropFallenShells(Scenario& scenario) {
    std::vector<Shell> kept;
    for (const StandingShell& standing : standingShells(scenario)) kept.push_back(*standing.shell);
    scenario.shells = Shells(std::move(kept));
}

}  // namespace radiowing
