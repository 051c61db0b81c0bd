#include "core/download/place_search.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/download/client.h"
#include "core/geometry/geo_text.h"
#include "core/io/files.h"
#include "core/io/json_field.h"

namespace radiowing::download {
namespace {

constexpr int kMostMatches = 8;
constexpr std::size_t kMostSearchBytes = 1 << 20;
/// For a point, and for a place as large as a town.
constexpr Vec2 kUsualSizeM{600, 600};

/// Nominatim writes its numbers as texts.
double degreesIn(const JsonField& field, double most_deg) {
    const std::optional<double> degrees = field.isText() ? parseNumber(field.text()) : field.number();
    if (!degrees || std::abs(*degrees) > most_deg) throw InputError("a coordinate is not on Earth");
    return *degrees;
}

/// `edges` are south, north, west and east.
void frameByOutline(Place& place, const std::vector<JsonField>& edges) {
    constexpr double kRoomM = 100;
    constexpr double kLeastSideM = 300;
    constexpr double kMostSideM = 2000;
    const LocalFrame frame(place.centre);
    const Vec2 low = frame.toLocal({degreesIn(edges[0], 90), degreesIn(edges[2], 180)});
    const Vec2 high = frame.toLocal({degreesIn(edges[1], 90), degreesIn(edges[3], 180)});
    const auto side = [&](double length_m) {
        return std::max(std::ceil((length_m + kRoomM) / 50) * 50, kLeastSideM);
    };
    const Vec2 size_m{side(high.x - low.x), side(high.y - low.y)};
    if (std::max(size_m.x, size_m.y) > kMostSideM) return;
    place.centre = frame.toGeographic(mix(low, high, 0.5));
    place.size_m = size_m;
}

std::vector<Place> placesIn(const std::string& answer) {
    const nlohmann::json json = parseJson(answer);
    std::vector<Place> places;
    for (const JsonField& match : JsonField(json).elements()) {
        const std::string address = excerpt(match.at("display_name").text(), 200);
        Place& place = places.emplace_back(
            Place{.name = address.substr(0, address.find(',')),
                  .address = address,
                  .centre = {degreesIn(match.at("lat"), 90), degreesIn(match.at("lon"), 180)},
                  .size_m = kUsualSizeM});
        if (const std::string name = match.textOr("name", ""); !name.empty()) place.name = excerpt(name);
        if (const std::vector<JsonField> edges = match.elementsOf("boundingbox"); edges.size() == 4)
            frameByOutline(place, edges);
    }
    return places;
}

std::string checkedMatches(std::string answer) {
    try {
        placesIn(answer);
    } catch (const InputError&) {
        throw InputError("sent something that is no list of places");
    }
    return answer;
}

}  // namespace

std::vector<Place> findPlaces(std::string_view text, const Settings& settings) {
    constexpr std::size_t kLongestName = 255;
    text = trimmed(text);
    if (text.empty() || text.size() > kLongestName)
        throw InputError(fmt::format("give a place's name of up to {} letters, or its latitude and longitude",
                                     kLongestName));
    if (const std::optional<GeoPoint> point = parseGeoPoint(text))
        return {
            {.name = geoText(*point), .address = geoText(*point), .centre = *point, .size_m = kUsualSizeM}};

    if (settings.on_status) settings.on_status("searching for the place");
    const std::string url = settings.urlOf(Service::Nominatim);
    const HttpRequest request{
        .url = fmt::format("{}{}q={}&format=jsonv2&limit={}", url, containsAny(url, {"?"}) ? '&' : '?',
                           percentEncoded(text), kMostMatches),
        .most_bytes = kMostSearchBytes};
    const std::filesystem::path file = ask(Service::Nominatim, request, checkedMatches, settings).file;
    std::vector<Place> places = namingFile(file, [&] { return placesIn(readBytes(file, kMostSearchBytes)); });
    if (places.empty())
        failToDownload(
            fmt::format("no place is called '{}'; try its town's name too, or its latitude and longitude",
                        excerpt(text)));
    return places;
}

}  // namespace radiowing::download
