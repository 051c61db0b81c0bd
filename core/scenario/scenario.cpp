#include "core/scenario/scenario.h"

#include <fmt/core.h>

#include "core/scenario/limits.h"
#include "core/scenario/route.h"

namespace radiowing {

Box flightVolume(const Scenario& scenario) {
    const Area& area = scenario.area;
    return {{area.x_min, area.y_min, scenario.flight.min_altitude_m},
            {area.x_max, area.y_max, scenario.flight.max_altitude_m}};
}

Grid radioGrid(const Scenario& scenario) {
    return Grid::covering(flightVolume(scenario), scenario.radio.cell_m);
}

double cellsInOneMap(const Scenario& scenario) {
    double cells = 1;
    for (int axis = 0; axis < 3; ++axis)
        cells *= Grid::cellsAcross(flightVolume(scenario).size()[axis], scenario.radio.cell_m);
    return cells;
}

double cellsInWholeMaps(const Scenario& scenario) {
    return cellsInOneMap(scenario) * countOf(scenario.ugvs) * scenario.slot_count;
}

bool keepsWholeMaps(const Scenario& scenario) {
    return scenario.radio.maps == MapExtent::Whole && cellsInWholeMaps(scenario) <= limits::kMapCells;
}

double heightAboveGroundM(const Scenario&, Vec3 point) {
    // A scenario's ground is the plane z = 0.
    return point.z;
}

Vec3 ugvPositionAt(const Scenario& scenario, int ugv, double slot) {
    return atHeight(routePositionAt(scenario.ugvs[ugv], slot * scenario.slot_s),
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
    for (const Building& building : scenario.buildings) shapes.push_back(building.shape);
    return shapes;
}

std::vector<Prism> obstacleShapes(const Scenario& scenario) {
    std::vector<Prism> shapes = buildingShapes(scenario);
    for (const NoFlyZone& zone : scenario.no_fly_zones) shapes.push_back(zone.shape);
    return shapes;
}

std::string obstacleName(const Scenario& scenario, int obstacle) {
    const int zone = obstacle - countOf(scenario.buildings);
    const std::string& name = zone < 0 ? scenario.buildings[obstacle].name : scenario.no_fly_zones[zone].name;
    const std::string_view kind = zone < 0 ? "building" : "no-fly zone";
    if (!name.empty()) return fmt::format("{} '{}'", kind, name);
    return fmt::format("{} {}", kind, zone < 0 ? obstacle : zone);
}

}  // namespace radiowing
