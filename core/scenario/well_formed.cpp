#include <fmt/core.h>

#include "core/base/error.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

/// `part` says which number of the field is meant, as in "a coordinate of ".
void requireRange(double value, double low, double high, std::string_view field, std::string_view part = {}) {
    if (value >= low && value <= high) return;
    throw InputError(
        fmt::format("{}⟦{}⟧ is {:g}, but must be from {:g} to {:g}", part, field, value, low, high));
}

void requireBelow(std::string_view low_key, double low, std::string_view high_key, double high) {
    if (low < high) return;
    throw InputError(fmt::format("⟦{}⟧ ({:g}) must be above ⟦{}⟧ ({:g})", high_key, high, low_key, low));
}

void requireNotAbove(std::string_view low_key, double low, std::string_view high_key, double high) {
    if (low <= high) return;
    throw InputError(fmt::format("⟦{}⟧ ({:g}) must be at least ⟦{}⟧ ({:g})", high_key, high, low_key, low));
}

void requirePoints(const std::vector<Vec2>& points, int at_least, const std::string& field) {
    if (countOf(points) < at_least) {
        throw InputError(
            fmt::format("⟦{}⟧ has {} points, but needs at least {}", field, points.size(), at_least));
    }
    for (const Vec2 point : points) {
        for (const double value : {point.x, point.y})
            requireRange(value, -limits::kCoordinateM, limits::kCoordinateM, field, "a coordinate of ");
    }
}

void requirePrism(const Prism& prism, double base_m, const std::string& field) {
    requireRange(base_m, -limits::kHeightM, limits::kHeightM, field + ".base_m");
    requirePoints(prism.footprint, 3, field + ".footprint");
    if (signedArea(prism.footprint) == 0) {
        throw InputError(asTerm(field + ".footprint") +
                         " encloses no area: its points are in a line, or it crosses itself");
    }
    for (int i = 0; i < countOf(prism.holes); ++i)
        requirePoints(prism.holes[i], 3, fmt::format("{}.holes[{}]", field, i));
    requireRange(prism.height_m, 0, limits::kHeightM, field + ".height_m");
    requireRange(prism.min_height_m, 0, limits::kHeightM, field + ".min_height_m");
    requireBelow("min_height_m", prism.min_height_m, field + ".height_m", prism.height_m);
}

void requireRateTable(const RadioSettings& radio) {
    const std::vector<RateStep>& table = radio.rate_table;
    if (table.empty()) return;
    requireRange(countOf(table), 1, limits::kRateSteps, "radio.rate_table", "the number of rows of ");
    for (int row = 0; row < countOf(table); ++row) {
        const std::string field = fmt::format("radio.rate_table[{}]", row);
        const RateStep& step = table[row];
        requireRange(step.sinr_db, -limits::kLossDb, limits::kLossDb, field, "the SINR of ");
        requireRange(step.bps_hz, 0, limits::kRateBpsHz, field, "the bps/Hz of ");
        if (row == 0) continue;
        const RateStep& before = table[row - 1];
        if (step.sinr_db <= before.sinr_db || step.bps_hz < before.bps_hz)
            throw InputError(fmt::format(
                "⟦{}⟧ has {:g} bps/Hz at {:g} dB, after {:g} bps/Hz at {:g} dB; the rows must rise", field,
                step.bps_hz, step.sinr_db, before.bps_hz, before.sinr_db));
    }
    if (table.back().bps_hz == 0) throw InputError("⟦radio.rate_table⟧ has no row with a rate above 0");
    if (radio.min_rate_bps_hz > table.back().bps_hz)
        throw InputError(
            fmt::format("⟦radio.min_rate_bps_hz⟧ is {:g}, but the highest row of ⟦radio.rate_table⟧ has {:g}",
                        radio.min_rate_bps_hz, table.back().bps_hz));
}

void requireSettings(const Scenario& scenario) {
    for (const Parameter& parameter : parameters()) parameter.check(parameter.get(scenario));
    requireBelow("area.x_min", scenario.area.x_min, "area.x_max", scenario.area.x_max);
    requireBelow("area.y_min", scenario.area.y_min, "area.y_max", scenario.area.y_max);
    requireNotAbove("flight.min_altitude_m", scenario.flight.min_altitude_m, "flight.max_altitude_m",
                    scenario.flight.max_altitude_m);
    requireNotAbove("radio.min_rate_bps_hz", scenario.radio.min_rate_bps_hz, "radio.max_rate_bps_hz",
                    scenario.radio.max_rate_bps_hz.value_or(kInfinity));
    requireRateTable(scenario.radio);
    if (scenario.origin) {
        requireRange(scenario.origin->latitude_deg, -90, 90, "origin.latitude");
        requireRange(scenario.origin->longitude_deg, -180, 180, "origin.longitude");
    }
}

void requireSite(const Scenario& scenario) {
    requireRange(countOf(scenario.buildings), 0, limits::kBuildings, "buildings", "the number of ");
    for (int i = 0; i < countOf(scenario.buildings); ++i)
        requirePrism(scenario.buildings[i].shape, scenario.buildings[i].base_m,
                     fmt::format("buildings[{}]", i));
    for (int i = 0; i < countOf(scenario.no_fly_zones); ++i)
        requirePrism(scenario.no_fly_zones[i].shape, scenario.no_fly_zones[i].base_m,
                     fmt::format("no_fly_zones[{}]", i));
    requireRange(countOf(scenario.vegetation), 0, limits::kBuildings, "vegetation",
                 "the number of prisms of ");
    for (int i = 0; i < countOf(scenario.vegetation); ++i)
        requirePrism(scenario.vegetation[i].shape, scenario.vegetation[i].base_m,
                     fmt::format("vegetation[{}]", i));
    for (int i = 0; i < countOf(scenario.roads); ++i) {
        requirePoints(scenario.roads[i].points, 2, fmt::format("roads[{}].points", i));
        requireRange(scenario.roads[i].width_m, 0.1, 200, fmt::format("roads[{}].width_m", i));
    }
    for (int i = 0; i < countOf(scenario.ground); ++i)
        requirePoints(scenario.ground[i].outline, 3, fmt::format("ground[{}].outline", i));
    for (const Shell& shell : scenario.shells.all()) {
        Box bounds = Box::around({0, 0, shell.base_m}, {});
        for (const Vec3 vertex : shell.vertices) bounds.include(vertex);
        for (const int axis : {0, 1, 2}) {
            for (const double value : {bounds.low[axis], bounds.high[axis]})
                requireRange(value, -limits::kCoordinateM, limits::kCoordinateM, "shells",
                             "a coordinate of ");
        }
    }
}

void requireTerrain(const Terrain& terrain) {
    requirePoints({terrain.cornerM()}, 1, "terrain.corner_m");
    requireRange(terrain.cellM(), 0.01, limits::kCoordinateM, "terrain.cell_m");
    for (const double level_m : {terrain.levels().lowest_m, terrain.levels().highest_m})
        requireRange(level_m, -limits::kHeightM, limits::kHeightM, "terrain.level_m", "a value in ");
}

void requirePicture(const GroundPicture& picture) {
    const Area& area = picture.area;
    requirePoints({{area.x_min, area.y_min}, {area.x_max, area.y_max}}, 2, "picture");
    requireBelow("picture.x_min", area.x_min, "picture.x_max", area.x_max);
    requireBelow("picture.y_min", area.y_min, "picture.y_max", area.y_max);
    if (!picture.image->starts_with("\x89PNG") && !picture.image->starts_with("\xFF\xD8"))
        throw InputError("picture.image_base64 holds neither a PNG nor a JPEG file");
}

void requireTimes(const Ugv& ugv, const std::string& field) {
    if (!ugv.times_s.empty() && ugv.times_s.size() != ugv.route.size()) {
        throw InputError(fmt::format("⟦{}⟧ has {} times, but the route has {} points", field,
                                     ugv.times_s.size(), ugv.route.size()));
    }
    for (const double time_s : ugv.times_s) requireRange(time_s, 0, limits::kTimeS, field);
    if (!std::ranges::is_sorted(ugv.times_s)) throw InputError(asTerm(field) + " goes back in time");
}

void requirePattern(const AntennaPattern& pattern, const std::string& field) {
    requireRange(pattern.gain_dbi, -limits::kAntennaGainDb, limits::kAntennaGainDb, field + ".gain_dbi");
    for (const auto& [cut, name] : {std::pair(&pattern.horizontal_db, ".horizontal_db"),
                                    std::pair(&pattern.vertical_db, ".vertical_db")}) {
        requireRange(countOf(*cut), 1, limits::kPatternSteps, field + name, "the number of values in ");
        for (const double below_db : *cut) requireRange(below_db, 0, limits::kLossDb, field + name);
    }
}

void requireAntennas(const Scenario& scenario) {
    if (scenario.uav_pattern != AntennaPattern()) {
        requirePattern(scenario.uav_pattern, "uav_pattern");
    } else if (scenario.radio.uav_antenna == AntennaKind::Pattern) {
        throw InputError(
            "⟦radio.uav_antenna⟧ is pattern, but there is no uav_pattern; import a Planet file for the UAVs");
    }
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const Ugv& ugv = scenario.ugvs[n];
        requireRange(ugv.antenna_azimuth_deg, -360, 360, fmt::format("ugvs[{}].antenna_azimuth_deg", n));
        if (ugv.antenna == AntennaKind::Pattern)
            requirePattern(ugv.pattern, fmt::format("ugvs[{}].antenna", n));
    }
}

void requireCalibration(const Calibration& calibration) {
    constexpr double kWeightDb = 1e6;
    requireRange(calibration.reach_m, 0.1, limits::kCoordinateM, "calibration.reach_m");
    requireRange(countOf(calibration.links), 0, limits::kSurveyedLinks, "calibration.links",
                 "the number of ");
    if (!calibration.elevation_db.empty())
        requireRange(countOf(calibration.elevation_db), kElevationKnots, kElevationKnots,
                     "calibration.elevation_db", "the number of values in ");
    for (const double loss_db : calibration.elevation_db)
        requireRange(loss_db, -limits::kLossDb, limits::kLossDb, "calibration.elevation_db", "a value in ");
    for (const SurveyedLink& link : calibration.links) {
        for (const Vec3 end : {link.transmitter, link.receiver})
            requireRange(norm(end), 0, 4 * limits::kCoordinateM, "calibration.links", "a position in ");
        for (const double value_db : {link.weight_db, link.measured_db, link.before_db, link.after_db})
            requireRange(value_db, -kWeightDb, kWeightDb, "calibration.links", "a value in ");
    }
}

void requireData(const Ugv& ugv, const std::string& field) {
    requireRange(ugv.stored_mbit, 0, limits::kStoredMbit, field + ".stored_mbit");
    requireRange(ugv.stream_mbps, 0, limits::kStreamMbps, field + ".stream_mbps");
    requireRange(ugv.deadline_s.value_or(0), 0, limits::kTimeS, field + ".deadline_s");
    requireRange(ugv.weight, limits::kLeastWeight, limits::kMostWeight, field + ".weight");
}

void requireDrive(const Ugv& ugv, const std::string& field) {
    if (const std::optional<DriveLimits>& drive = ugv.drive) {
        requireRange(drive->accel_mps2, 0.01, 100, field + ".drive.accel_mps2");
        requireRange(drive->corner_speed_mps, 0, 500, field + ".drive.corner_speed_mps");
        requireRange(drive->turn_radius_m, 0, 100, field + ".drive.turn_radius_m");
        requireRange(drive->start_delay_s, 0, limits::kTimeS, field + ".drive.start_delay_s");
    }
    requireRange(countOf(ugv.delays), 0, limits::kSlots, field + ".delays", "the number of ");
    for (const UgvDelay& delay : ugv.delays) {
        requireRange(delay.at_s, 0, limits::kTimeS, field + ".delays", "a time of ");
        requireRange(delay.by_s, -limits::kTimeS, limits::kTimeS, field + ".delays", "a length of ");
    }
}

void requireVehicles(const Scenario& scenario) {
    requireRange(countOf(scenario.ugvs), 0, limits::kUgvs, "ugvs", "the number of ");
    requireRange(countOf(scenario.uavs), 0, limits::kUavs, "uavs", "the number of ");
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        requirePoints(scenario.ugvs[n].route, 1, fmt::format("ugvs[{}].route", n));
        requireRange(scenario.ugvs[n].speed_mps, 0, 500, fmt::format("ugvs[{}].speed_mps", n));
        requireTimes(scenario.ugvs[n], fmt::format("ugvs[{}].times_s", n));
        const Parameter& power = findParameter("radio.max_power_w");
        requireRange(maxPowerW(scenario, n), power.min, power.max, fmt::format("ugvs[{}].max_power_w", n));
        requireData(scenario.ugvs[n], fmt::format("ugvs[{}]", n));
        requireDrive(scenario.ugvs[n], fmt::format("ugvs[{}]", n));
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const Uav& uav = scenario.uavs[m];
        if (uav.pad && (uav.start || uav.end))
            throw InputError(fmt::format(
                "uavs[{}] has a pad, which takes the place of its start and its end; give one or the other",
                m));
        for (const auto& point :
             {uav.start, uav.end, uav.pad ? std::optional(atHeight(*uav.pad, 0)) : std::nullopt}) {
            if (!point) continue;
            for (int axis = 0; axis < 3; ++axis) {
                requireRange((*point)[axis], -limits::kCoordinateM, limits::kCoordinateM,
                             fmt::format("uavs[{}]", m), "a coordinate of ");
            }
        }
    }
}

}  // namespace

void requireWellFormed(const Scenario& scenario) {
    requireSettings(scenario);
    requireTerrain(scenario.terrain);
    requireSite(scenario);
    if (scenario.picture) requirePicture(*scenario.picture);
    requireVehicles(scenario);
    requireAntennas(scenario);
    if (scenario.calibration) requireCalibration(*scenario.calibration);
}

void requireTraceable(const Scenario& scenario) {
    if (scenario.ugvs.empty()) throw InputError("the scenario has no UGV; add one, or import with ⟦--fleet⟧");
    if (scenario.radio.carrier_sense_dbm && scenario.uavs.size() > 1 &&
        1.0 * countMovers(scenario) * countOf(scenario.ugvs) * scenario.slot_count > limits::kUgvLosses)
        throw InputError(
            fmt::format("⟦radio.carrier_sense_dbm⟧ needs the loss from each moving UGV to every other in "
                        "every slot, and the limit is {:g} of them; use fewer UGVs or slots",
                        limits::kUgvLosses));
    if (cellsInWholeMaps(scenario) > limits::kMapCells && cellsInOneMap(scenario) > limits::kOneMapCells) {
        throw InputError(
            fmt::format("each radio map would hold {:.3g} cells, and the limit is {:g}; use a larger "
                        "⟦radio.cell_m⟧ or a smaller area",
                        cellsInOneMap(scenario), limits::kOneMapCells));
    }
}

void requireWholeMapsFit(const Scenario& scenario) {
    requireTraceable(scenario);
    if (const double cells = cellsInWholeMaps(scenario); cells > limits::kMapCells) {
        throw InputError(
            fmt::format("whole radio maps would hold {:.3g} cells ({:.1f} GB), and the limit is {:g}; use a "
                        "larger ⟦radio.cell_m⟧, a smaller area or fewer slots",
                        cells, cells * sizeof(float) / 1e9, limits::kMapCells));
    }
}

}  // namespace radiowing
