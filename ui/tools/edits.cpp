#include "ui/tools/edits.h"

namespace radiowing::ui {
namespace {

constexpr double kNewUgvSpeedMps = 4.5;
constexpr double kNewBuildingHeightM = 20;

/// Calls visit(list) with the list that holds the objects of that kind.
template <class Visit>
decltype(auto) withList(Scenario& scenario, Kind kind, Visit visit) {
    if (kind == Kind::Ugv) return visit(scenario.ugvs);
    if (kind == Kind::Uav) return visit(scenario.uavs);
    return kind == Kind::Building ? visit(scenario.buildings) : visit(scenario.no_fly_zones);
}

ObjectId nameLast(Scenario& scenario, Kind kind, const std::string& prefix) {
    return withList(scenario, kind, [&](auto& list) {
        for (int number = countOf(list); list.back().name.empty(); ++number) {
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
    return object.kind == Kind::Building ? scenario.buildings[object.index].shape
                                         : scenario.no_fly_zones[object.index].shape;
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
    scenario.ugvs.push_back({{}, std::move(route), kNewUgvSpeedMps});
    return nameLast(scenario, Kind::Ugv, "UGV");
}

ObjectId addUav(Scenario& scenario, Vec3 start, std::optional<Vec3> end) {
    scenario.uavs.push_back({{}, start, end});
    return nameLast(scenario, Kind::Uav, "UAV");
}

ObjectId addSolid(Scenario& scenario, Kind kind, Ring footprint) {
    if (kind == Kind::Building) {
        scenario.buildings.push_back({{.footprint = std::move(footprint), .height_m = kNewBuildingHeightM}});
        return nameLast(scenario, kind, "Building");
    }
    // Well above any ceiling that the user may set later.
    scenario.no_fly_zones.push_back(
        {{.footprint = std::move(footprint), .height_m = std::max(scenario.flight.max_altitude_m, 1000.0)}});
    return nameLast(scenario, kind, "Zone");
}

void insertPoint(Scenario& scenario, ObjectId object, int part, Vec2 point) {
    std::vector<Vec2>& points = pointsOf(scenario, object);
    points.insert(points.begin() + part, point);
    if (object.kind != Kind::Ugv) return;
    if (std::vector<double>& times_s = scenario.ugvs[object.index].times_s; !times_s.empty())
        times_s.insert(times_s.begin() + part, (times_s[part - 1] + times_s[part]) / 2);
}

bool removePart(Scenario& scenario, ObjectId object, int part) {
    if (part >= 0 && object.kind == Kind::Uav) {
        (part == 0 ? scenario.uavs[object.index].start : scenario.uavs[object.index].end).reset();
        return true;
    }
    // An undo may have taken the point away since it was selected.
    if (part >= 0 && part >= countOf(pointsOf(scenario, object))) return true;
    if (part >= 0 && countOf(pointsOf(scenario, object)) > (object.kind == Kind::Ugv ? 1 : 3)) {
        pointsOf(scenario, object).erase(pointsOf(scenario, object).begin() + part);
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
        for (std::optional<Vec3>* end :
             {&scenario.uavs[object.index].start, &scenario.uavs[object.index].end}) {
            if (*end) *end = atHeight(toCentimetre((*end)->xy() + by_m), (*end)->z);
        }
        return;
    }
    shift(pointsOf(scenario, object));
    if (object.kind != Kind::Ugv) std::ranges::for_each(shapeOf(scenario, object).holes, shift);
}

}  // namespace radiowing::ui
