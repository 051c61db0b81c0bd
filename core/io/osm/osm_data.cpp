#include "core/io/osm/osm_data.h"

#include <fmt/core.h>

#include "core/base/error.h"

namespace radiowing::geo {
namespace {

/// A packed file within the limit on size can still hold more than there is memory for.
constexpr std::size_t kMostOsmObjects = 30'000'000;

void requireRoomFor(const OsmData& data) {
    if (data.places.size() + data.ways.size() + data.relations.size() > kMostOsmObjects)
        throw InputError(fmt::format("it has over {} objects; cut out the site first", kMostOsmObjects));
}

template <class Object>
void keepTheTagged(std::map<OsmId, Object>& objects, OsmId id, Object object) {
    const auto known = objects.find(id);
    if (known == objects.end() || (known->second.tags.empty() && !object.tags.empty()))
        objects[id] = std::move(object);
}

}  // namespace

void OsmData::addNode(OsmId id, Vec2 place, Tags tags) {
    requireRoomFor(*this);
    places.emplace(id, place);
    if (!tags.empty()) node_tags.emplace(id, std::move(tags));
}

void OsmData::addWay(OsmId id, OsmWay way) {
    requireRoomFor(*this);
    keepTheTagged(ways, id, std::move(way));
}

void OsmData::addRelation(OsmId id, OsmRelation relation) {
    requireRoomFor(*this);
    keepTheTagged(relations, id, std::move(relation));
}

void OsmData::addBounds(Vec2 south_west, Vec2 north_east) {
    // Across the 180th meridian, the east edge has the lower longitude.
    if (south_west.x - north_east.x > 180) north_east.x += 360;
    bounds.include(atHeight(south_west, 0));
    bounds.include(atHeight(north_east, 0));
}

std::optional<Vec2> placeOnEarth(std::optional<double> longitude_deg, std::optional<double> latitude_deg) {
    if (std::abs(longitude_deg.value_or(kInfinity)) > 180 || std::abs(latitude_deg.value_or(kInfinity)) > 90)
        return std::nullopt;
    return Vec2{*longitude_deg, *latitude_deg};
}

}  // namespace radiowing::geo
