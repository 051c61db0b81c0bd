#include "core/radio/field_key.h"

#include <xxhash.h>

#include <bit>

#include "core/scenario/parameters.h"

namespace radiowing {
namespace {

FieldKey hashOf(const std::vector<double>& values) {
    constexpr std::string_view kCode = RADIOWING_TRACER_HASH;
    const XXH128_hash_t hash = XXH3_128bits_withSeed(values.data(), values.size() * sizeof(double),
                                                     XXH3_64bits(kCode.data(), kCode.size()));
    return {hash.high64, hash.low64};
}

void addPattern(std::vector<double>& values, const AntennaPattern& pattern) {
    values.insert(values.end(), {pattern.gain_dbi, static_cast<double>(pattern.horizontal_db.size())});
    values.insert(values.end(), pattern.horizontal_db.begin(), pattern.horizontal_db.end());
    values.insert(values.end(), pattern.vertical_db.begin(), pattern.vertical_db.end());
}

}  // namespace

FieldKey sceneKey(const Scenario& scenario) {
    const Box volume = flightVolume(scenario);
    std::vector<double> values{scenario.radio.frequency_hz, scenario.radio.cell_m};
    for (int axis = 0; axis < 3; ++axis)
        values.insert(values.end(),
                      {volume.low[axis], Grid::cellsAcross(volume.size()[axis], scenario.radio.cell_m)});
    for (const Parameter& parameter : parameters()) {
        if (parameter.section() == "tracer") values.push_back(parameter.get(scenario).value_or(kInfinity));
    }
    values.push_back(static_cast<double>(scenario.radio.uav_antenna));
    if (scenario.radio.uav_antenna == AntennaKind::Pattern) addPattern(values, scenario.uav_pattern);
    if (scenario.calibration) {
        values.push_back(scenario.calibration->reach_m);
        for (const SurveyedLink& link : scenario.calibration->links) {
            for (const Vec3 end : {link.transmitter, link.receiver})
                values.insert(values.end(), {end.x, end.y, end.z});
            values.push_back(link.weight_db);
        }
    }
    for (const Building& building : scenario.buildings) {
        values.insert(values.end(), {building.shape.min_height_m, building.shape.height_m,
                                     static_cast<double>(building.material),
                                     static_cast<double>(building.shape.holes.size())});
        forEachRing(building.shape, [&](const Ring& ring) {
            values.push_back(countOf(ring));
            for (const Vec2 point : ring) values.insert(values.end(), {point.x, point.y});
        });
    }
    return hashOf(values);
}

FieldKey fieldKey(const FieldKey& scene, const Transmitter& transmitter) {
    const Vec3 at = transmitter.position;
    std::vector<double> values{std::bit_cast<double>(scene[0]),
                               std::bit_cast<double>(scene[1]),
                               at.x,
                               at.y,
                               at.z,
                               static_cast<double>(transmitter.kind),
                               transmitter.facing.x,
                               transmitter.facing.y};
    if (transmitter.pattern != nullptr) addPattern(values, *transmitter.pattern);
    return hashOf(values);
}

FieldKey mapKey(const Scenario& scenario) {
    FieldKey key = sceneKey(scenario);
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        for (int t = 0; t < scenario.slot_count; ++t) key = fieldKey(key, transmitterInSlot(scenario, n, t));
    }
    return key;
}

}  // namespace radiowing
