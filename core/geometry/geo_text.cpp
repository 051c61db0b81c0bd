#include "core/geometry/geo_text.h"

#include <fmt/core.h>

#include <cmath>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"

namespace radiowing {
namespace {

using GeoWords = std::span<const std::string_view>;

bool isHemisphere(std::string_view word) {
    return isOneOf(word, {"n", "s", "e", "w"});
}

/// Degrees, and perhaps minutes and seconds, with a hemisphere before or after them.
struct TypedAngle {
    double degrees = 0;
    std::string_view hemisphere{};

    bool isLatitude() const { return isOneOf(hemisphere, {"n", "s"}); }
    bool isLongitude() const { return isOneOf(hemisphere, {"e", "w"}); }
};

std::optional<TypedAngle> angleOfWords(GeoWords words) {
    TypedAngle angle;
    if (!words.empty() && isHemisphere(words.front())) {
        angle.hemisphere = words.front();
        words = words.subspan(1);
    } else if (!words.empty() && isHemisphere(words.back())) {
        angle.hemisphere = words.back();
        words = words.first(words.size() - 1);
    }
    if (words.empty() || words.size() > 3) return std::nullopt;
    const bool has_minus = words.front().starts_with('-');
    if (has_minus && !angle.hemisphere.empty()) return std::nullopt;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::optional<double> number = parseNumber(words[i]);
        if (!number || (i > 0 && (std::signbit(*number) || *number >= 60))) return std::nullopt;
        angle.degrees += std::abs(*number) / std::pow(60, i);
    }
    if (has_minus || isOneOf(angle.hemisphere, {"s", "w"})) angle.degrees = -angle.degrees;
    return angle;
}

}  // namespace

std::optional<GeoPoint> parseGeoPoint(std::string_view text) {
    std::string spaced = replaced(lowercase(text), "−", "-");
    for (const std::string_view sign : {"°", "º", "'", "′", "’", "\"", "″", "”", ",", ";", "(", ")"})
        spaced = replaced(spaced, sign, " ");
    for (const std::string_view letter : {"n", "s", "e", "w"})
        spaced = replaced(spaced, letter, fmt::format(" {} ", letter));
    const std::vector<std::string_view> words = split(spaced);
    // Both angles are written alike. Without a degree sign, further numbers are more likely decimal commas.
    const std::size_t half = words.size() / 2;
    const std::optional<TypedAngle> first = angleOfWords(GeoWords(words).first(half));
    const std::optional<TypedAngle> second = angleOfWords(GeoWords(words).subspan(half));
    if (!first || !second || words.size() % 2 != 0) return std::nullopt;
    if (half > (first->hemisphere.empty() ? 1 : 2) && !containsAny(text, {"°", "º"})) return std::nullopt;

    const bool is_swapped = first->isLongitude();
    const TypedAngle& latitude = is_swapped ? *second : *first;
    const TypedAngle& longitude = is_swapped ? *first : *second;
    if (latitude.isLongitude() || longitude.isLatitude()) return std::nullopt;
    if (std::abs(latitude.degrees) > 90 || std::abs(longitude.degrees) > 180)
        throw InputError(
            fmt::format("'{}' is not on Earth: the latitude comes first, and is from -90 to 90, and the "
                        "longitude from -180 to 180",
                        excerpt(text)));
    return GeoPoint{.latitude_deg = latitude.degrees, .longitude_deg = longitude.degrees};
}

std::string geoText(GeoPoint point) {
    return fmt::format("{:.7f}, {:.7f}", point.latitude_deg, point.longitude_deg);
}

}  // namespace radiowing
