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

FieldKey fieldKey(const FieldKey& scene, Vec3 transmitter) {
    return hashOf({std::bit_cast<double>(scene[0]), std::bit_cast<double>(scene[1]), transmitter.x,
                   transmitter.y, transmitter.z});
}

}  // namespace radiowing
