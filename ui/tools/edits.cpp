#include "ui/tools/edits.h"

#include "core/scenario/drive.h"
#include "core/scenario/ground.h"
#include "core/scenario/limits.h"
#include "ui/document/view_state.h"

namespace radiowing::ui {
namespace {

constexpr double kNewUgvSpeedMps = 4.5;
constexpr double kNewRobotSpeedMps = 2;
constexpr double kNewBuildingHeightM = 20;

template <class Visit>
decltype(auto) withSolids(Scenario& scenario, Kind kind, Visit visit) {
    if (kind == Kind::Vegetation) return visit(scenario.vegetation);
    return kind == Kind::Building ? visit(scenario.buildings) : visit(scenario.no_fly_zones);
}

/// Calls visit(list) with the list that holds the objects of that kind.
template <class Visit>
decltype(auto) withList(Scenario& scenario, Kind kind, Visit visit) {
    if (kind == Kind::Ugv) return visit(scenario.ugvs);
    if (kind == Kind::Uav) return visit(scenario.uavs);
    return withSolids(scenario, kind, visit);
}

double roundedToCentimetre(double length_m) {
    return std::round(length_m * 100) / 100;
}

/// Calls `change` on a route or a footprint. A solid's base then follows the lowest ground under it. Trees
/// and zones keep their height above the highest ground under them. A building keeps its height above its
/// base, and grows only if the slope would bury its roof.
template <class Change>
void changePoints(Scenario& scenario, ObjectId object, Change change) {
    const Terrain& terrain = scenario.terrain;
    if (!isSolid(object) || !terrain.hasNodes()) return change(pointsOf(scenario, object));
    Prism& shape = shapeOf(scenario, object);
    const Prism before = shape;
    change(shape.footprint);
    double& base_m = baseOf(scenario, object);
    base_m = roundedToCentimetre(base_m + baseUnderM(terrain, shape) - baseUnderM(terrain, before));

    constexpr double kLeastWallM = 3;
    const double rise_m = terrain.levelsUnder(shape).riseM();
    const double added_rise_m = rise_m - terrain.levelsUnder(before).riseM();
    if (object.kind != Kind::Building) {
        const double height_m = roundedToCentimetre(shape.height_m + added_rise_m);
        if (height_m > shape.min_height_m) shape.height_m = std::min(height_m, limits::kHeightM);
    } else if (added_rise_m > 0) {
        shape.height_m =
            std::max(shape.height_m, roundedToCentimetre(rise_m + std::min(kLeastWallM, shape.height_m)));
    }
}

/// With the first free number from `first_number` on, or else from its place in its list.
ObjectId nameLast(Scenario& scenario, Kind kind, const std::string& prefix,
                  std::optional<int> first_number = {}) {
    return withList(scenario, kind, [&](auto& list) {
        for (int number = first_number.value_or(countOf(list)); list.back().name.empty(); ++number) {
            const std::string name = prefix + " " + std::to_string(number);
            if (std::ranges::none_of(list, [&](const auto& other) { return other.name == name; }))
                list.back().name = name;
        }
        return ObjectId{kind, countOf(list) - 1};
    });
}

}  // namespace

Ring cornersOf(const Area& area) {
    return {{area.x_min, area.y_min},
            {area.x_max, area.y_min},
            {area.x_max, area.y_max},
            {area.x_min, area.y_max}};
}

Prism& shapeOf(Scenario& scenario, ObjectId object) {
    return withSolids(scenario, object.kind, [&](auto& list) -> Prism& { return list[object.index].shape; });
}

double& baseOf(Scenario& scenario, ObjectId object) {
    return withSolids(scenario, object.kind,
                      [&](auto& list) -> double& { return list[object.index].base_m; });
}

std::vector<Vec2>& pointsOf(Scenario& scenario, ObjectId object) {
    return object.kind == Kind::Ugv ? scenario.ugvs[object.index].route : shapeOf(scenario, object).footprint;
}

std::string& nameIn(Scenario& scenario, ObjectId object) {
    if (object.kind == Kind::None) return scenario.name;
    return withList(scenario, object.kind,
                    [&](auto& list) -> std::string& { return list[object.index].name; });
}

ObjectId addUgv(Scenario& scenario, std::vector<Vec2> route) {
    const std::optional<DriveLimits> drive = route.size() > 1 ? usualDriveFor(scenario) : std::nullopt;
    scenario.ugvs.push_back({.name = {},
                             .route = std::move(route),
                             .speed_mps = drive ? kNewRobotSpeedMps : kNewUgvSpeedMps,
                             .drive = drive});
    return nameLast(scenario, Kind::Ugv, "UGV");
}

ObjectId addSensor(Scenario& scenario, Vec2 place) {
    constexpr double kNewSensorMbit = 800;
    const bool had_data = hasData(scenario);
    scenario.ugvs.push_back({.name = {}, .route = {place}, .stored_mbit = kNewSensorMbit});
    if (!had_data) adoptDataObjective(scenario);
    return nameLast(scenario, Kind::Ugv, "Sensor", 1);
}

ObjectId addUav(Scenario& scenario, Vec3 start, std::optional<Vec3> end) {
    scenario.uavs.push_back({.name = {}, .start = start, .end = end});
    return nameLast(scenario, Kind::Uav, "UAV");
}

ObjectId addSolid(Scenario& scenario, Kind kind, Ring footprint) {
    Prism shape{.footprint = std::move(footprint)};
    if (kind == Kind::Vegetation) {
        shape.height_m = kWoodHeightM;
        return addTrees(scenario, shape, "Wood");
    }
    const double base_m = baseUnderM(scenario.terrain, shape);
    const double rise_m = std::ceil(scenario.terrain.levelsUnder(shape).riseM());
    if (kind == Kind::Building) {
        shape.height_m = kNewBuildingHeightM + rise_m;
        scenario.buildings.push_back({.shape = std::move(shape), .base_m = base_m});
        return nameLast(scenario, kind, "Building");
    }
    // Well above any ceiling that the user may set later.
    shape.height_m = std::max(scenario.flight.max_altitude_m, 1000.0) + rise_m;
    scenario.no_fly_zones.push_back({.shape = std::move(shape), .base_m = base_m});
    return nameLast(scenario, kind, "Zone");
}

ObjectId addTrees(Scenario& scenario, const Prism& shape, const std::string& prefix) {
    const std::vector<Vegetation> pieces = plantedOn(scenario.terrain, shape, "");
    scenario.vegetation.push_back(pieces.front());
    const ObjectId first = nameLast(scenario, Kind::Vegetation, prefix);
    for (int i = 1; i < countOf(pieces); ++i) {
        scenario.vegetation.push_back(pieces[i]);
        scenario.vegetation.back().name = scenario.vegetation[first.index].name;
    }
    return first;
}

void movePoint(Scenario& scenario, ObjectId object, int part, Vec2 to) {
    changePoints(scenario, object, [&](std::vector<Vec2>& points) { points[part] = to; });
}

void insertPoint(Scenario& scenario, ObjectId object, int part, Vec2 point) {
    changePoints(scenario, object,
                 [&](std::vector<Vec2>& points) { points.insert(points.begin() + part, point); });
    if (object.kind != Kind::Ugv) return;
    if (std::vector<double>& times_s = scenario.ugvs[object.index].times_s; !times_s.empty())
        times_s.insert(times_s.begin() + part, (times_s[part - 1] + times_s[part]) / 2);
}

bool removePart(Scenario& scenario, ObjectId object, int part) {
    if (part >= 0 && object.kind == Kind::Uav) {
        Uav& uav = scenario.uavs[object.index];
        std::optional<Vec3>& point = part == 0 ? uav.start : uav.end;
        point.reset();
        uav.pad.reset();
        return true;
    }
    // An undo may have taken the point away since it was selected.
    if (part >= 0 && part >= countOf(pointsOf(scenario, object))) return true;
    if (part >= 0 && countOf(pointsOf(scenario, object)) > (object.kind == Kind::Ugv ? 1 : 3)) {
        changePoints(scenario, object,
                     [&](std::vector<Vec2>& points) { points.erase(points.begin() + part); });
        if (object.kind == Kind::Ugv && !scenario.ugvs[object.index].times_s.empty())
            scenario.ugvs[object.index].times_s.erase(scenario.ugvs[object.index].times_s.begin() + part);
        return true;
    }
    withList(scenario, object.kind, [&](auto& list) { list.erase(list.begin() + object.index); });
    return false;
}

void shiftObject(Scenario& scenario, ObjectId object, Vec2 by_m) {
    const auto shift = [&](std::vector<Vec2>& points) {
        for (Vec2& point : points) point = toCentimetre(point + by_m);
    };
    if (object.kind == Kind::Uav) {
        if (std::optional<Vec2>& pad = scenario.uavs[object.index].pad) pad = toCentimetre(*pad + by_m);
        for (std::optional<Vec3>* end :
             {&scenario.uavs[object.index].start, &scenario.uavs[object.index].end}) {
            if (*end)
                *end = scenario.terrain.above(toCentimetre((*end)->xy() + by_m),
                                              scenario.terrain.heightOf(**end));
        }
        return;
    }
    changePoints(scenario, object, [&](std::vector<Vec2>& points) {
        shift(points);
        if (isSolid(object)) std::ranges::for_each(shapeOf(scenario, object).holes, shift);
    });
}

ObjectId addZoneOver(Scenario& scenario, Ring outline, const std::string& name) {
    const ObjectId zone = addSolid(scenario, Kind::Zone, std::move(outline));
    if (!name.empty()) nameIn(scenario, zone) = name;
    return zone;
}

void removeObjects(Scenario& scenario, std::vector<ObjectId> objects) {
    // From the back, so that the indices of the others stay right.
    std::ranges::sort(objects, std::greater(), &ObjectId::index);
    for (const ObjectId object : objects) removePart(scenario, object, -1);
}

void swapObjects(Scenario& scenario, ObjectId one, ObjectId other) {
    withList(scenario, one.kind, [&](auto& list) { std::swap(list[one.index], list[other.index]); });
}

Scenario copyOfObjects(const Scenario& scenario, const std::vector<ObjectId>& objects) {
    Scenario copy;
    copy.terrain = scenario.terrain;
    for (const auto [kind, index] : objects) {
        if (kind == Kind::Ugv) copy.ugvs.push_back(scenario.ugvs[index]);
        if (kind == Kind::Uav) copy.uavs.push_back(scenario.uavs[index]);
        if (kind == Kind::Building) copy.buildings.push_back(scenario.buildings[index]);
        if (kind == Kind::Zone) copy.no_fly_zones.push_back(scenario.no_fly_zones[index]);
        if (kind == Kind::Vegetation) copy.vegetation.push_back(scenario.vegetation[index]);
    }
    if (copy.terrain.hasNodes()) moveOntoTerrain(copy, {});
    return copy;
}

std::vector<ObjectId> pasteObjects(Scenario& scenario, Scenario copy, Vec2 by_m) {
    const bool had_data = hasData(scenario);
    for (const ObjectId object : allObjects(copy)) shiftObject(copy, object, by_m);
    if (scenario.terrain.hasNodes()) moveOntoTerrain(copy, scenario.terrain);
    std::vector<ObjectId> pasted;
    const auto append = [&](Kind kind, auto& list, auto& added) {
        for (auto& object : added) {
            const std::string name = object.name;
            const bool is_taken = !name.empty() && std::ranges::any_of(list, [&](const auto& other) {
                return other.name == name;
            });
            if (is_taken) object.name.clear();
            list.push_back(std::move(object));
            // "Sensor 2" is followed by "Sensor 3", and not by "Sensor 2 3".
            const std::string stem = name.substr(0, name.find_last_not_of("0123456789 ") + 1);
            pasted.push_back(is_taken ? nameLast(scenario, kind, stem.empty() ? name : stem, 2)
                                      : ObjectId{kind, countOf(list) - 1});
        }
    };
    append(Kind::Ugv, scenario.ugvs, copy.ugvs);
    append(Kind::Uav, scenario.uavs, copy.uavs);
    append(Kind::Building, scenario.buildings, copy.buildings);
    append(Kind::Zone, scenario.no_fly_zones, copy.no_fly_zones);
    append(Kind::Vegetation, scenario.vegetation, copy.vegetation);
    if (!had_data) adoptDataObjective(scenario);
    return pasted;
}

std::vector<ObjectId> allObjects(const Scenario& scenario) {
    std::vector<ObjectId> objects;
    for (const Kind kind : {Kind::Ugv, Kind::Uav, Kind::Building, Kind::Zone, Kind::Vegetation}) {
        for (int index = 0; index < countObjects(scenario, kind); ++index) objects.push_back({kind, index});
    }
    return objects;
}

}  // namespace radiowing::ui
