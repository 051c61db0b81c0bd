#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "core/io/json_field.h"
#include "core/io/notice_json.h"
#include "core/io/scenario_json.h"
#include "core/io/text/escaping.h"
#include "core/scenario/parameters.h"

namespace radiowing {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// Whole numbers are written without a fraction, as people type them.
OrderedJson number(double value) {
    constexpr double kExactlyInteger = 1e15;
    if (value == std::floor(value) && std::abs(value) < kExactlyInteger)
        return static_cast<std::int64_t>(value);
    return value;
}

OrderedJson toJson(const std::vector<Vec2>& points) {
    OrderedJson list = OrderedJson::array();
    for (const Vec2 point : points) list.push_back({number(point.x), number(point.y)});
    return list;
}

OrderedJson toJson(const std::optional<Vec3>& point) {
    return point ? OrderedJson{number(point->x), number(point->y), number(point->z)} : OrderedJson();
}

void putText(OrderedJson& object, const char* key, const std::string& text) {
    if (!text.empty()) object[key] = text;
}

OrderedJson toJson(const Prism& prism, const std::string& name, double base_m) {
    OrderedJson object;
    putText(object, "name", name);
    if (base_m != 0) object["base_m"] = number(base_m);
    object["height_m"] = number(prism.height_m);
    if (prism.min_height_m != 0) object["min_height_m"] = number(prism.min_height_m);
    object["footprint"] = toJson(prism.footprint);
    for (const Ring& hole : prism.holes) object["holes"].push_back(toJson(hole));
    return object;
}

void putParameters(OrderedJson& root, const Scenario& scenario, bool (*only)(const Parameter&)) {
    const Scenario defaults;
    for (const Parameter& parameter : parameters()) {
        const Parameter::Value value = parameter.get(scenario);
        if (!value || (only != nullptr && !only(parameter))) continue;
        if (!parameter.is_always_saved && value == parameter.get(defaults)) continue;
        OrderedJson& owner = parameter.section().empty() ? root : root[std::string(parameter.section())];
        OrderedJson& member = owner[std::string(parameter.name())];
        switch (parameter.kind()) {
            case Parameter::Kind::Flag: member = *value != 0; break;
            case Parameter::Kind::Choice: member = parameter.text(scenario); break;
            default: member = number(*value);
        }
    }
    for (const RateStep& step : scenario.radio.rate_table)
        root["radio"]["rate_table"].push_back({number(step.sinr_db), number(step.bps_hz)});
}

OrderedJson driveToJson(const Ugv& ugv) {
    OrderedJson object{{"speed_mps", number(ugv.speed_mps)}, {"route", toJson(ugv.route)}};
    for (const double time_s : ugv.times_s) object["times_s"].push_back(number(time_s));
    if (ugv.repeat != RouteRepeat::Once)
        object["repeat"] = kRouteRepeatNames[static_cast<std::size_t>(ugv.repeat)];
    // A preset is written out, so that a later fit of it does not move the UGVs of a stored scenario.
    if (ugv.drive)
        object["drive"] = {{"accel_mps2", number(ugv.drive->accel_mps2)},
                           {"corner_speed_mps", number(ugv.drive->corner_speed_mps)},
                           {"turn_radius_m", number(ugv.drive->turn_radius_m)},
                           {"start_delay_s", number(ugv.drive->start_delay_s)}};
    for (const UgvDelay& delay : ugv.delays)
        object["delays"].push_back({number(delay.at_s), number(delay.by_s)});
    return object;
}

/// A drive at one speed that has the same position in every slot: a short step overshoots and comes back.
Ugv atConstantSpeed(const Scenario& scenario, int ugv) {
    std::vector<Vec2> stops;
    double longest_m = 0;
    for (int t = 0; t < scenario.slot_count; ++t) {
        stops.push_back(ugvPositionAt(scenario, ugv, t).xy());
        if (t > 0) longest_m = std::max(longest_m, distance(stops[t - 1], stops[t]));
    }
    Ugv steady{{}, {stops.front()}, longest_m / scenario.slot_s};
    for (int t = 1; t < scenario.slot_count; ++t) {
        const Vec2 step = stops[t] - stops[t - 1];
        const Vec2 onward = norm(step) > 0 ? unit(step) : Vec2{1, 0};
        if (norm(step) < longest_m)
            steady.route.push_back(stops[t] + onward * ((longest_m - norm(step)) / 2));
        steady.route.push_back(stops[t]);
    }
    return steady;
}

OrderedJson toJson(const AntennaPattern& pattern) {
    OrderedJson object;
    putText(object, "name", pattern.name);
    object["gain_dbi"] = number(pattern.gain_dbi);
    for (const double below_db : pattern.horizontal_db) object["horizontal_db"].push_back(number(below_db));
    for (const double below_db : pattern.vertical_db) object["vertical_db"].push_back(number(below_db));
    return object;
}

void putAntenna(OrderedJson& object, const Ugv& ugv) {
    if (ugv.antenna_azimuth_deg != 0) object["antenna_azimuth_deg"] = number(ugv.antenna_azimuth_deg);
    if (ugv.antenna == AntennaKind::Pattern) {
        object["antenna"] = toJson(ugv.pattern);
    } else if (ugv.antenna) {
        object["antenna"] = kAntennaNames[static_cast<std::size_t>(*ugv.antenna)];
    }
}

void putVehicles(OrderedJson& root, const Scenario& scenario, TimedRoutes timed) {
    root["uavs"] = OrderedJson::array();
    for (const Uav& uav : scenario.uavs) {
        if (uav.pad) {
            root["uavs"].push_back({{"name", uav.name}, {"pad", {number(uav.pad->x), number(uav.pad->y)}}});
        } else {
            root["uavs"].push_back(
                {{"name", uav.name}, {"start", toJson(uav.start)}, {"end", toJson(uav.end)}});
        }
    }
    root["ugvs"] = OrderedJson::array();
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const Ugv& ugv = scenario.ugvs[n];
        const bool doubled =
            timed == TimedRoutes::AlsoAtConstantSpeed &&
            (!ugv.times_s.empty() || ugv.repeat != RouteRepeat::Once || ugv.drive || !ugv.delays.empty());
        OrderedJson object{{"name", ugv.name}};
        object.update(driveToJson(doubled ? atConstantSpeed(scenario, n) : ugv));
        if (doubled) object["recorded"] = driveToJson(ugv);
        putAntenna(object, ugv);
        if (ugv.max_power_w) object["max_power_w"] = number(*ugv.max_power_w);
        if (ugv.stored_mbit != 0) object["stored_mbit"] = number(ugv.stored_mbit);
        if (ugv.stream_mbps != 0) object["stream_mbps"] = number(ugv.stream_mbps);
        if (ugv.deadline_s) object["deadline_s"] = number(*ugv.deadline_s);
        if (ugv.weight != 1) object["weight"] = number(ugv.weight);
        root["ugvs"].push_back(std::move(object));
    }
    if (!scenario.uav_pattern.empty()) root["uav_pattern"] = toJson(scenario.uav_pattern);
}

void putSite(OrderedJson& root, const Scenario& scenario) {
    root["buildings"] = OrderedJson::array();
    for (const Building& building : scenario.buildings) {
        OrderedJson object = toJson(building.shape, building.name, building.base_m);
        object["material"] = kMaterialNames[static_cast<std::size_t>(building.material)];
        if (building.height_source != HeightSource::Stated)
            object["height_source"] = kHeightSourceNames[static_cast<std::size_t>(building.height_source)];
        root["buildings"].push_back(std::move(object));
    }
    for (const NoFlyZone& zone : scenario.no_fly_zones)
        root["no_fly_zones"].push_back(toJson(zone.shape, zone.name, zone.base_m));
    for (const Vegetation& trees : scenario.vegetation)
        root["vegetation"].push_back(toJson(trees.shape, trees.name, trees.base_m));
    for (const Road& road : scenario.roads) {
        OrderedJson object;
        putText(object, "name", road.name);
        object["width_m"] = number(road.width_m);
        object["points"] = toJson(road.points);
        root["roads"].push_back(std::move(object));
    }
    for (const GroundPatch& patch : scenario.ground) {
        root["ground"].push_back({{"cover", kCoverNames[static_cast<std::size_t>(patch.cover)]},
                                  {"outline", toJson(patch.outline)}});
    }
}

OrderedJson toJson(const Calibration& calibration) {
    OrderedJson object{{"source", calibration.source},
                       {"frequency_hz", number(calibration.frequency_hz)},
                       {"reach_m", number(calibration.reach_m)},
                       {"error_before_db", number(calibration.error_before_db)},
                       {"error_after_db", number(calibration.error_after_db)}};
    if (calibration.error_near_db) object["error_near_db"] = number(*calibration.error_near_db);
    for (const double loss_db : calibration.elevation_db) object["elevation_db"].push_back(number(loss_db));
    for (const SurveyedLink& link : calibration.links) {
        OrderedJson row = OrderedJson::array();
        for (const double value :
             {link.transmitter.x, link.transmitter.y, link.transmitter.z, link.receiver.x, link.receiver.y,
              link.receiver.z, link.weight_db, link.measured_db, link.before_db, link.after_db})
            row.push_back(number(value));
        object["links"].push_back(std::move(row));
    }
    return object;
}

OrderedJson toJson(const Terrain& terrain) {
    OrderedJson rows = OrderedJson::array();
    for (int row = 0; row < terrain.nodeLevelsM().rows(); ++row) {
        OrderedJson& levels = rows.emplace_back(OrderedJson::array());
        for (const double level_m : terrain.nodeLevelsM().row(row)) levels.push_back(number(level_m));
    }
    return {{"corner_m", {number(terrain.cornerM().x), number(terrain.cornerM().y)}},
            {"cell_m", number(terrain.cellM())},
            {"level_m", std::move(rows)}};
}

OrderedJson toJson(const Shell& shell) {
    const auto listOf = [](const std::vector<Vec3>& points) {
        OrderedJson list = OrderedJson::array();
        for (const Vec3 point : points) list.push_back(toJson(point));
        return list;
    };
    return {{"stands_for", listOf(shell.stands_for)},
            {"base_m", number(shell.base_m)},
            {"vertices_m", listOf(shell.vertices)},
            {"triangles", shell.triangles}};
}

OrderedJson toJson(const GroundPicture& picture) {
    return {{"name", picture.name},
            {"x_min", number(picture.area.x_min)},
            {"x_max", number(picture.area.x_max)},
            {"y_min", number(picture.area.y_min)},
            {"y_max", number(picture.area.y_max)},
            {"image_base64", toBase64(*picture.image)}};
}

/// One line for each section, vehicle and building: short enough to read, and to diff.
std::string layOut(const OrderedJson& root) {
    std::string text;
    for (const auto& member : root.items()) {
        text += (text.empty() ? "{\n  \"" : ",\n  \"") + member.key() + "\": ";
        if (!member.value().is_array() || member.value().empty()) {
            text += jsonLine(member.value());
            continue;
        }
        const char* separator = "[\n    ";
        for (const OrderedJson& element : member.value()) {
            text += separator + jsonLine(element);
            separator = ",\n    ";
        }
        text += "\n  ]";
    }
    return text + "\n}\n";
}

}  // namespace

std::string scenarioToJson(const Scenario& scenario, TimedRoutes timed, bool (*only)(const Parameter&)) {
    OrderedJson root{{"format", kScenarioFormat}, {"version", kScenarioVersion}, {"name", scenario.name}};
    putText(root, "description", scenario.description);
    putText(root, "attribution", scenario.attribution);
    if (!scenario.import_notices.empty()) root["import_notices"] = noticesToJson(scenario.import_notices);
    if (scenario.origin)
        root["origin"] = {{"latitude", scenario.origin->latitude_deg},
                          {"longitude", scenario.origin->longitude_deg}};
    putParameters(root, scenario, only);
    putVehicles(root, scenario, timed);
    putSite(root, scenario);
    if (scenario.calibration) root["calibration"] = toJson(*scenario.calibration);
    if (scenario.terrain.hasNodes()) root["terrain"] = toJson(scenario.terrain);
    for (const Shell& shell : scenario.shells.all()) root["shells"].push_back(toJson(shell));
    if (scenario.picture) root["picture"] = toJson(*scenario.picture);
    return layOut(root);
}

void saveScenario(const Scenario& scenario, const std::filesystem::path& path) {
    saveBytes(path, scenarioToJson(scenario));
}

}  // namespace radiowing
