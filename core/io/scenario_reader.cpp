#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/io/files.h"
#include "core/io/first_release.h"
#include "core/io/json_field.h"
#include "core/io/notice_json.h"
#include "core/io/scenario_json.h"
#include "core/io/text/encoding.h"
#include "core/io/text/escaping.h"
#include "core/scenario/drive.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

std::vector<Vec2> readPoints(const JsonField& field) {
    std::vector<Vec2> points;
    for (const JsonField& element : field.elements()) {
        const std::vector<double> xy = element.numbers(2, "[x, y]");
        points.push_back({xy[0], xy[1]});
    }
    return points;
}

std::optional<Vec3> readPosition(const std::optional<JsonField>& field) {
    if (!field) return std::nullopt;
    const std::vector<double> xyz = field->numbers(3, "[x, y, z] or null");
    return Vec3{xyz[0], xyz[1], xyz[2]};
}

template <class Enum>
void readChoice(const std::optional<JsonField>& field, std::span<const std::string_view> names, Enum& value) {
    if (field) value = static_cast<Enum>(field->choice(names));
}

Prism readPrism(const JsonField& field) {
    Prism prism{.footprint = readPoints(field.at("footprint")), .height_m = field.at("height_m").number()};
    for (const JsonField& hole : field.elementsOf("holes")) prism.holes.push_back(readPoints(hole));
    if (const auto min_height = field.find("min_height_m")) prism.min_height_m = min_height->number();
    return prism;
}

double readBaseM(const JsonField& field) {
    const std::optional<JsonField> base = field.find("base_m");
    return base ? base->number() : 0;
}

Terrain readTerrain(const JsonField& field) {
    field.allowOnly({"corner_m", "cell_m", "level_m"});
    const std::vector<double> corner_m = field.at("corner_m").numbers(2, "[x, y]");
    const std::vector<JsonField> rows = field.at("level_m").elements();
    const int columns = rows.empty() ? 0 : countOf(rows.front().elements());
    if (rows.size() < 2 || columns < 2 || rows.size() * columns > limits::kTerrainNodes)
        throw InputError(fmt::format(
            "terrain.level_m has {} rows of {} levels, but needs at least 2 of 2, and at most {} in all",
            rows.size(), columns, limits::kTerrainNodes));
    Table<double> level_m(countOf(rows), columns);
    const std::string shape = fmt::format("a row of {} levels, as the first is", columns);
    for (int row = 0; row < countOf(rows); ++row)
        std::ranges::copy(rows[row].numbers(columns, shape), level_m.row(row).begin());
    return {{corner_m[0], corner_m[1]}, field.at("cell_m").number(), std::move(level_m)};
}

GroundPicture readPicture(const JsonField& field) {
    field.allowOnly({"name", "x_min", "x_max", "y_min", "y_max", "image_base64"});
    return {.name = field.textOr("name", ""),
            .area = {.x_min = field.at("x_min").number(),
                     .x_max = field.at("x_max").number(),
                     .y_min = field.at("y_min").number(),
                     .y_max = field.at("y_max").number()},
            .image = std::make_shared<const std::string>(fromBase64(field.at("image_base64").text()))};
}

std::vector<Vec3> readPositions(const JsonField& field) {
    std::vector<Vec3> positions;
    for (const JsonField& element : field.elements()) {
        const std::vector<double> xyz = element.numbers(3, "[x, y, z]");
        positions.push_back({xyz[0], xyz[1], xyz[2]});
    }
    return positions;
}

Shells readShells(const JsonField& root) {
    std::vector<Shell> shells;
    for (const JsonField& field : root.elementsOf("shells")) {
        field.allowOnly({"stands_for", "base_m", "vertices_m", "triangles"});
        Shell shell{.stands_for = readPositions(field.at("stands_for")),
                    .base_m = readBaseM(field),
                    .vertices = readPositions(field.at("vertices_m"))};
        for (const JsonField& triangle : field.at("triangles").elements()) {
            const std::vector<double> indices = triangle.numbers(3, "three indices of vertices");
            std::ranges::transform(indices, shell.triangles.emplace_back().begin(), [&](double index) {
                if (index < 0 || index >= countOf(shell.vertices) || index != std::floor(index))
                    throw InputError(
                        fmt::format("shells[{}].triangles names vertex {:g}, but there are {}, from 0",
                                    shells.size(), index, shell.vertices.size()));
                return static_cast<int>(index);
            });
        }
        shells.push_back(std::move(shell));
    }
    return Shells(std::move(shells));
}

void readSite(const JsonField& root, Scenario& scenario) {
    if (const auto terrain = root.find("terrain")) scenario.terrain = readTerrain(*terrain);
    if (const auto picture = root.find("picture")) scenario.picture = readPicture(*picture);
    for (const JsonField& field : root.elementsOf("buildings")) {
        field.allowOnly({"footprint", "holes", "height_m", "min_height_m", "base_m", "material", "name",
                         "height_source"});
        Building building{
            .shape = readPrism(field), .name = field.textOr("name", ""), .base_m = readBaseM(field)};
        readChoice(field.find("material"), kMaterialNames, building.material);
        readChoice(field.find("height_source"), kHeightSourceNames, building.height_source);
        scenario.buildings.push_back(std::move(building));
    }
    scenario.shells = readShells(root);
    for (const JsonField& field : root.elementsOf("no_fly_zones")) {
        // A zone is often a copied building; radio ignores it, and so its material.
        field.allowOnly({"footprint", "holes", "height_m", "min_height_m", "base_m", "material", "name"});
        scenario.no_fly_zones.push_back({readPrism(field), field.textOr("name", ""), readBaseM(field)});
    }
    for (const JsonField& field : root.elementsOf("vegetation")) {
        field.allowOnly({"footprint", "holes", "height_m", "min_height_m", "base_m", "material", "name"});
        scenario.vegetation.push_back({readPrism(field), field.textOr("name", ""), readBaseM(field)});
    }
    for (const JsonField& field : root.elementsOf("roads")) {
        field.allowOnly({"points", "width_m", "name"});
        Road road{.points = readPoints(field.at("points")), .name = field.textOr("name", "")};
        if (const auto width = field.find("width_m")) road.width_m = width->number();
        scenario.roads.push_back(std::move(road));
    }
    for (const JsonField& field : root.elementsOf("ground")) {
        field.allowOnly({"outline", "cover"});
        scenario.ground.push_back(
            {readPoints(field.at("outline")), static_cast<Cover>(field.at("cover").choice(kCoverNames))});
    }
}

AntennaPattern readPattern(const JsonField& field) {
    field.allowOnly({"name", "gain_dbi", "horizontal_db", "vertical_db"});
    AntennaPattern pattern{.name = field.textOr("name", ""), .gain_dbi = field.at("gain_dbi").number()};
    for (const JsonField& value : field.at("horizontal_db").elements())
        pattern.horizontal_db.push_back(value.number());
    for (const JsonField& value : field.at("vertical_db").elements())
        pattern.vertical_db.push_back(value.number());
    return pattern;
}

void readAntenna(const JsonField& field, Ugv& ugv) {
    if (const auto azimuth = field.find("antenna_azimuth_deg")) ugv.antenna_azimuth_deg = azimuth->number();
    const std::optional<JsonField> antenna = field.find("antenna");
    if (!antenna) return;
    if (antenna->isObject()) {
        ugv.antenna = AntennaKind::Pattern;
        ugv.pattern = readPattern(*antenna);
    } else {
        ugv.antenna =
            static_cast<AntennaKind>(antenna->choice(std::span(kAntennaNames).first(kBuiltInAntennas)));
    }
}

/// The name of a preset, or the limits themselves.
std::optional<DriveLimits> readDriveLimits(const JsonField& field) {
    if (!field.isObject()) return driveNamed(kDriveNames[field.choice(kDriveNames)]);
    field.allowOnly({"accel_mps2", "corner_speed_mps", "turn_radius_m", "start_delay_s"});
    DriveLimits limits{.accel_mps2 = field.at("accel_mps2").number(),
                       .corner_speed_mps = field.at("corner_speed_mps").number()};
    if (const auto radius = field.find("turn_radius_m")) limits.turn_radius_m = radius->number();
    if (const auto delay = field.find("start_delay_s")) limits.start_delay_s = delay->number();
    return limits;
}

void readVehicles(const JsonField& root, Scenario& scenario) {
    for (const JsonField& field : root.elementsOf("ugvs")) {
        field.allowOnly({"name", "route", "speed_mps", "times_s", "repeat", "recorded", "antenna",
                         "antenna_azimuth_deg", "max_power_w", "stored_mbit", "stream_mbps", "deadline_s",
                         "weight", "drive", "delays"});
        const JsonField drive = field.find("recorded").value_or(field);
        if (field.find("recorded"))
            drive.allowOnly({"route", "speed_mps", "times_s", "repeat", "drive", "delays"});
        Ugv ugv{field.textOr("name", fmt::format("UGV {}", scenario.ugvs.size() + 1)),
                readPoints(drive.at("route"))};
        for (const JsonField& time : drive.elementsOf("times_s")) ugv.times_s.push_back(time.number());
        if ((ugv.route.size() > 1 && ugv.times_s.empty()) || drive.find("speed_mps"))
            ugv.speed_mps = drive.at("speed_mps").number();
        if (const auto repeat = drive.find("repeat"))
            ugv.repeat = static_cast<RouteRepeat>(repeat->choice(kRouteRepeatNames));
        if (const auto limits = drive.find("drive")) ugv.drive = readDriveLimits(*limits);
        for (const JsonField& delay : drive.elementsOf("delays")) {
            const std::vector<double> times_s = delay.numbers(2, "[at_s, by_s]");
            ugv.delays.push_back({.at_s = times_s[0], .by_s = times_s[1]});
        }
        readAntenna(field, ugv);
        if (const auto power = field.find("max_power_w")) ugv.max_power_w = power->number();
        if (const auto stored = field.find("stored_mbit")) ugv.stored_mbit = stored->number();
        if (const auto stream = field.find("stream_mbps")) ugv.stream_mbps = stream->number();
        if (const auto deadline = field.find("deadline_s")) ugv.deadline_s = deadline->number();
        if (const auto weight = field.find("weight")) ugv.weight = weight->number();
        scenario.ugvs.push_back(std::move(ugv));
    }
    if (const auto pattern = root.find("uav_pattern")) scenario.uav_pattern = readPattern(*pattern);
    for (const JsonField& field : root.elementsOf("uavs")) {
        field.allowOnly({"name", "start", "end", "pad"});
        scenario.uavs.push_back({field.textOr("name", fmt::format("UAV {}", scenario.uavs.size() + 1)),
                                 readPosition(field.find("start")), readPosition(field.find("end"))});
        if (const auto pad = field.find("pad")) {
            const std::vector<double> xy = pad->numbers(2, "[x, y]");
            scenario.uavs.back().pad = {xy[0], xy[1]};
        }
    }
}

Calibration readCalibration(const JsonField& field) {
    field.allowOnly({"source", "frequency_hz", "reach_m", "error_before_db", "error_after_db", "links",
                     "error_near_db", "elevation_db"});
    Calibration calibration{.source = field.textOr("source", ""),
                            .frequency_hz = field.at("frequency_hz").number(),
                            .reach_m = field.at("reach_m").number(),
                            .error_before_db = field.at("error_before_db").number(),
                            .error_after_db = field.at("error_after_db").number()};
    if (const auto near = field.find("error_near_db")) calibration.error_near_db = near->number();
    for (const JsonField& loss : field.elementsOf("elevation_db"))
        calibration.elevation_db.push_back(loss.number());
    for (const JsonField& link : field.elementsOf("links")) {
        const std::vector<double> row = link.numbers(
            10, "[tx_x, tx_y, tx_z, rx_x, rx_y, rx_z, weight_db, measured_db, before_db, after_db]");
        calibration.links.push_back(
            {{row[0], row[1], row[2]}, {row[3], row[4], row[5]}, row[6], row[7], row[8], row[9]});
    }
    return calibration;
}

double readValue(const Parameter& parameter, const JsonField& field) {
    if (parameter.kind() == Parameter::Kind::Flag) return field.flag() ? 1 : 0;
    if (parameter.kind() == Parameter::Kind::Choice) return field.choice(parameter.choices);
    return field.number();
}

void rejectUnknownKeys(const JsonField& root) {
    std::vector<std::string_view> top{"format",      "version",        "name",      "description",
                                      "attribution", "origin",         "buildings", "no_fly_zones",
                                      "roads",       "ground",         "ugvs",      "uavs",
                                      "uav_pattern", "calibration",    "terrain",   "vegetation",
                                      "picture",     "import_notices", "shells"};
    std::map<std::string_view, std::vector<std::string_view>> sections{{"radio", {"rate_table"}}};
    for (const Parameter& parameter : parameters()) {
        std::vector<std::string_view>& keys =
            parameter.section().empty() ? top : sections[parameter.section()];
        keys.push_back(parameter.name());
    }
    for (const auto& section : sections) top.push_back(section.first);
    root.allowOnly(top);
    for (const auto& [section, names] : sections) {
        if (const auto field = root.find(section)) field->allowOnly(names);
    }
}

/// Such a file states every parameter of that release's tracer, and none of the later ones.
bool wasSavedByFirstRelease(const JsonField& root) {
    const std::optional<JsonField> tracer = root.find("tracer");
    return tracer && std::ranges::all_of(parameters(), [&](const Parameter& parameter) {
               return parameter.section() != "tracer" ||
                      tracer->find(parameter.name()).has_value() == isInFirstRelease(parameter);
           });
}

void readParameters(const JsonField& root, Scenario& scenario) {
    if (wasSavedByFirstRelease(root)) useFirstReleaseModel(scenario);
    for (const Parameter& parameter : parameters()) {
        const std::optional<JsonField> owner =
            parameter.section().empty() ? root : root.find(parameter.section());
        std::optional<JsonField> field = owner ? owner->find(parameter.name()) : std::nullopt;
        // No default could suit somebody else's site.
        if (parameter.section() == "area") field = root.at("area").at(parameter.name());
        if (field) parameter.set(scenario, readValue(parameter, *field));
    }
}

/// What the section "radio" holds beside its parameters. Those must have been read.
void readRadio(const JsonField& field, RadioSettings& radio) {
    const std::optional<JsonField> noise = field.find("noise_dbm");
    if (noise && radio.noise_figure_db) {
        // Another program may round the noise otherwise.
        constexpr double kSameDb = 0.1;
        if (std::abs(noise->number() - radio.noise_dbm) > kSameDb)
            throw InputError(fmt::format(
                "⟦radio.noise_dbm⟧ is {:g}, but ⟦radio.noise_figure_db⟧ and ⟦radio.bandwidth_hz⟧ give "
                "{:g}; leave out the noise or the figure",
                noise->number(), radio.noise_dbm));
    }
    const std::optional<JsonField> table = field.find("rate_table");
    if (!table) return;
    for (const JsonField& row : table->elements()) {
        const std::vector<double> step = row.numbers(2, "[SINR in dB, goodput in bps/Hz]");
        radio.rate_table.push_back({.sinr_db = step[0], .bps_hz = step[1]});
    }
    if (radio.rate_table.empty())
        throw InputError("⟦radio.rate_table⟧ has no rows; leave it out for Shannon's rate");
}

}  // namespace

void requireFormat(std::string_view format, double version, std::string_view wanted_format,
                   int newest_version) {
    if (format != wanted_format)
        throw InputError(fmt::format("format is '{:.80}', but must be '{}'", format, wanted_format));
    if (version > newest_version) {
        throw InputError(fmt::format(
            "this is {} version {:g}, and this Radiowing reads up to version {}; use a newer Radiowing",
            format, version, newest_version));
    }
    if (version < 1 || version != std::floor(version))
        throw InputError(fmt::format("version is {:g}, but must be a whole number from 1", version));
}

Scenario parseScenario(std::string_view json) {
    const nlohmann::json document = parseJson(json);
    const JsonField root(document);
    requireFormat(root.at("format").text(), root.at("version").number(), kScenarioFormat, kScenarioVersion);
    rejectUnknownKeys(root);

    Scenario scenario;
    scenario.name = root.textOr("name", "");
    scenario.description = root.textOr("description", "");
    scenario.attribution = root.textOr("attribution", "");
    if (const auto notices = root.find("import_notices"))
        scenario.import_notices = namingFile("import_notices", [&] { return parseNotices(notices->dump()); });
    if (const auto origin = root.find("origin")) {
        origin->allowOnly({"latitude", "longitude"});
        scenario.origin = {origin->at("latitude").number(), origin->at("longitude").number()};
    }
    readParameters(root, scenario);
    if (const auto radio = root.find("radio")) readRadio(*radio, scenario.radio);
    readSite(root, scenario);
    readVehicles(root, scenario);
    if (const auto calibration = root.find("calibration"))
        scenario.calibration = readCalibration(*calibration);
    requireWellFormed(scenario);
    return scenario;
}

Scenario loadScenario(const std::filesystem::path& path) {
    return namingFile(path,
                      [&] { return parseScenario(decodeText(readBytes(path, limits::kScenarioBytes))); });
}

}  // namespace radiowing
