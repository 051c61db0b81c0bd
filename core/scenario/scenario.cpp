#include "core/scenario/scenario.h"

#include <fmt/core.h>

#include "core/scenario/limits.h"
#include "core/scenario/route.h"

namespace radiowing {

Airspace airspaceOf(const Scenario& scenario) {
    const Area& area = scenario.area;
    return {{{area.x_min, area.y_min, scenario.flight.min_altitude_m},
             {area.x_max, area.y_max, scenario.flight.max_altitude_m}},
            scenario.terrain};
}

Box flightVolume(const Scenario& scenario) {
    return airspaceOf(scenario).bounds();
}

Grid radioGrid(const Scenario& scenario) {
    return Grid::covering(flightVolume(scenario), scenario.radio.cell_m);
}

double cellsInOneMap(const Scenario& scenario) {
    double cells = 1;
    const Vec3 size_m = flightVolume(scenario).size();
    for (int axis = 0; axis < 3; ++axis) cells *= Grid::cellsAcross(size_m[axis], scenario.radio.cell_m);
    return cells;
}

double cellsInWholeMaps(const Scenario& scenario) {
    return cellsInOneMap(scenario) * countOf(scenario.ugvs) * scenario.slot_count;
}

bool keepsWholeMaps(const Scenario& scenario) {
    return scenario.radio.maps == MapExtent::Whole && cellsInWholeMaps(scenario) <= limits::kMapCells;
}

bool hasData(const Scenario& scenario) {
    return std::ranges::any_of(scenario.ugvs, &Ugv::hasData);
}

int countMovers(const Scenario& scenario) {
    return static_cast<int>(std::ranges::count_if(scenario.ugvs, &Ugv::moves));
}

bool adoptDataObjective(Scenario& scenario) {
    if (!hasData(scenario) || scenario.objective != ObjectiveKind::MinRate) return false;
    scenario.objective = ObjectiveKind::Data;
    return true;
}

double fadeMarginDb(const Scenario& scenario) {
    const std::optional<double> own_db = scenario.radio.fade_margin_db;
    if (scenario.objective == ObjectiveKind::MinRate) return own_db.value_or(kUsualFadeMarginDb);
    return std::max(own_db.value_or(0), scenario.joint.robust ? scenario.errors.map_db : 0);
}

double highestPowerW(const Scenario& scenario) {
    double power_w = scenario.ugvs.empty() ? scenario.radio.max_power_w : 0;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) power_w = std::max(power_w, maxPowerW(scenario, n));
    return power_w;
}

double heightAboveGroundM(const Scenario& scenario, Vec3 point) {
    return scenario.terrain.heightOf(point);
}

Vec3 ugvPositionAt(const Scenario& scenario, int ugv, double slot) {
    return scenario.terrain.above(routePositionAt(scenario.ugvs[ugv], slot * scenario.slot_s),
                                  scenario.radio.ugv_antenna_height_m);
}

Vec2 ugvHeadingAt(const Scenario& scenario, int ugv, double slot) {
    return routeHeadingAt(scenario.ugvs[ugv], slot * scenario.slot_s);
}

Table<Vec3> ugvPositions(const Scenario& scenario) {
    Table<Vec3> positions(countOf(scenario.ugvs), scenario.slot_count);
    for (int n = 0; n < positions.rows(); ++n) {
        for (int t = 0; t < scenario.slot_count; ++t) positions(n, t) = ugvPositionAt(scenario, n, t);
    }
    return positions;
}

std::vector<Prism> buildingShapes(const Scenario& scenario) {
    std::vector<Prism> shapes;
    shapes.reserve(scenario.buildings.size());
    for (const Building& building : scenario.buildings) shapes.push_back(solidOf(building));
    return shapes;
}

std::vector<Prism> vegetationShapes(const Scenario& scenario) {
    std::vector<Prism> shapes;
    shapes.reserve(scenario.vegetation.size());
    for (const Vegetation& trees : scenario.vegetation) shapes.push_back(solidOf(trees));
    return shapes;
}

std::vector<Prism> obstacleShapes(const Scenario& scenario) {
    std::vector<Prism> shapes = buildingShapes(scenario);
    for (const NoFlyZone& zone : scenario.no_fly_zones) shapes.push_back(solidOf(zone));
    for (const Vegetation& trees : scenario.vegetation) shapes.push_back(solidOf(trees));
    return shapes;
}

std::string obstacleName(const Scenario& scenario, int obstacle) {
    const auto named = [](std::string_view kind, const std::string& name, int index) {
        return name.empty() ? fmt::format("{} {}", kind, index) : fmt::format("{} '{}'", kind, name);
    };
    const int zone = obstacle - countOf(scenario.buildings);
    const int trees = zone - countOf(scenario.no_fly_zones);
    if (zone < 0) return named("building", scenario.buildings[obstacle].name, obstacle);
    if (trees < 0) return named("no-fly zone", scenario.no_fly_zones[zone].name, zone);
    if (trees < countOf(scenario.vegetation))
        return named("vegetation", scenario.vegetation[trees].name, trees);
    return "the ground";
}

}  // namespace radiowing
