#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/table.h"
#include "core/base/text.h"
#include "core/io/geo/xml_tree.h"
#include "core/io/routes/track.h"
#include "core/io/text/time_text.h"

namespace radiowing::routes {
namespace {

using geo::descendants;
using geo::valueOf;

double requireDegrees(std::string_view text, std::string_view what) {
    if (const std::optional<double> degrees = parseNumber(replaced(text, ",", "."))) return *degrees;
    throw InputError(fmt::format("a {} is '{}', but must be a number", what, excerpt(text)));
}

void addTime(Track& track, std::string_view text) {
    if (const std::optional<double> time_s = parseTimeS(text)) track.times_s.push_back(*time_s);
}

Track gpxTrack(const CPLXMLNode* owner, std::string_view point_name) {
    Track track{std::string(valueOf(owner, "name"))};
    for (const CPLXMLNode* point : descendants(owner, point_name)) {
        track.points.push_back(
            {requireDegrees(valueOf(point, "lon"), "lon"), requireDegrees(valueOf(point, "lat"), "lat")});
        addTime(track, valueOf(point, "time"));
    }
    return track;
}

void addTuple(Track& track, const std::vector<std::string_view>& numbers) {
    if (numbers.size() < 2) throw InputError("a coordinate needs a longitude and a latitude");
    track.points.push_back({requireDegrees(numbers[0], "longitude"), requireDegrees(numbers[1], "latitude")});
}

/// "lon,lat[,alt]" tuples between blanks; people also put blanks after the commas.
void addCoordinates(Track& track, const CPLXMLNode* shape) {
    std::string text;
    for (const char letter : valueOf(shape, "coordinates")) {
        if (!text.ends_with(',') || std::isspace(static_cast<unsigned char>(letter)) == 0) text += letter;
    }
    for (const std::string_view tuple : split(text)) addTuple(track, split(tuple, ","));
}

}  // namespace

std::vector<Track> parseGpx(const std::string& bytes) {
    const geo::XmlTree tree(bytes, "gpx");
    std::vector<Track> tracks;
    for (const auto& [owner, point] : {std::pair("trk", "trkpt"), {"rte", "rtept"}}) {
        for (const CPLXMLNode* element : descendants(tree.root(), owner))
            tracks.push_back(gpxTrack(element, point));
        std::erase_if(tracks, [](const Track& track) { return track.points.empty(); });
        if (!tracks.empty()) return tracks;
    }
    // A waypoint's time is when it was marked, not when it is to be reached.
    Track waypoints = gpxTrack(tree.root(), "wpt");
    waypoints.times_s.clear();
    return {waypoints};
}

std::vector<Track> parseKml(const std::string& bytes) {
    const geo::XmlTree tree(bytes, "kml");
    std::vector<Track> tracks;
    Track points;
    for (const CPLXMLNode* placemark : descendants(tree.root(), "Placemark")) {
        Track track{std::string(valueOf(placemark, "name"))};
        for (const CPLXMLNode* recorded : descendants(placemark, "Track")) {
            for (const CPLXMLNode* coord : descendants(recorded, "coord"))
                addTuple(track, split(valueOf(coord, "")));
            for (const CPLXMLNode* when : descendants(recorded, "when")) addTime(track, valueOf(when, ""));
        }
        if (track.points.empty()) {
            for (const CPLXMLNode* line : descendants(placemark, "LineString")) addCoordinates(track, line);
        }
        if (!track.points.empty()) tracks.push_back(std::move(track));
        for (const CPLXMLNode* point : descendants(placemark, "Point")) {
            addCoordinates(points, point);
            addTime(points, valueOf(placemark, "TimeStamp.when"));
        }
    }
    return tracks.empty() ? std::vector{points} : tracks;
}

}  // namespace radiowing::routes
