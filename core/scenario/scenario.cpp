#include "core/scenario/scenario.h"

#include <fmt/core.h>

#include "core/geometry/polyline.h"
#include "core/scenario/limits.h"

namespace radiowing {

namespace {

Vec2 positionAt(const Ugv& ugv, double time_s) {
    if (ugv.times_s.empty()) return pointAlong<Vec2>(ugv.route, time_s * ugv.speed_mps);
    const auto next = std::ranges::upper_bound(ugv.times_s, time_s) - ugv.times_s.begin();
    if (next == 0) return ugv.route.front();
    if (next == countOf(ugv.route)) return ugv.route.back();
    const double since_s = ugv.times_s[next - 1];
    return mix(ugv.route[next - 1], ugv.route[next], (time_s - since_s) / (ugv.times_s[next] - since_s));
}

}  // namespace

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

Vec3 ugvPositionAt(const Scenario& scenario, int ugv, double slot) {
    return atHeight(positionAt(scenario.ugvs[ugv], slot * scenario.slot_s),
                    scenario.radio.ugv_antenna_height_m);
}

Vec2 ugvHeadingAt(const Scenario& scenario, int ugv, double slot) {
    const Ugv& driver = scenario.ugvs[ugv];
    const double time_s = slot * scenario.slot_s;
    std::optional<Vec2> direction;
    double driven_m = 0;
    for (int i = 1; i < countOf(driver.route); ++i) {
        const bool has_begun =
            driver.times_s.empty() ? driven_m <= time_s * driver.speed_mps : driver.times_s[i - 1] <= time_s;
        if (direction && !has_begun) break;
        const Vec2 leg = driver.route[i] - driver.route[i - 1];
        if (norm(leg) > 0) direction = unit(leg);
        driven_m += norm(leg);
    }
    return direction.value_or(Vec2{0, 1});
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
