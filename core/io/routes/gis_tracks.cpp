#include "core/base/text.h"
#include "core/io/geo/gis_reader.h"
#include "core/io/routes/track.h"
#include "core/io/text/time_text.h"

namespace radiowing::routes {
namespace {

struct VertexCollector : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint* point) override { points->push_back({point->getX(), point->getY()}); }

    std::vector<Vec2>* points = nullptr;
};

void addFeature(Track& track, const geo::Feature& feature) {
    VertexCollector collector;
    collector.points = &track.points;
    feature.geometry->accept(&collector);
    const std::size_t timed_before = track.times_s.size();
    for (const auto& [key, value] : feature.tags) {
        if (lowercase(key) == "name" && feature.geometry->getDimension() == 1) track.name = value;
        if (track.times_s.size() > timed_before ||
            !isOneOf(lowercase(key),
                     {"coordtimes", "times", "times_s", "time", "time_s", "timestamp", "timestamps"}))
            continue;
        for (const std::string_view item : split(value, {&geo::kListSeparator, 1})) {
            const std::optional<double> time_s = parseNumber(item) ? parseNumber(item) : parseTimeS(item);
            if (time_s) track.times_s.push_back(*time_s);
        }
    }
}

}  // namespace

std::vector<Track> readGisTracks(const std::filesystem::path& path, const ImportOptions& options,
                                 Report& report) {
    LayerFilter filter(options);
    geo::Layer map;
    for (geo::Layer& layer : geo::readGis(InputFile(path), options, filter, report)) {
        map.geographic = layer.geographic;
        std::ranges::move(layer.features, std::back_inserter(map.features));
    }
    std::vector<Track> lines;
    Track points{.name = "", .geographic = map.geographic};
    for (const geo::Feature& feature : map.features) {
        if (feature.geometry->getDimension() == 0) addFeature(points, feature);
        if (feature.geometry->getDimension() == 1)
            addFeature(lines.emplace_back(Track{.name = "", .geographic = map.geographic}), feature);
    }
    return lines.empty() ? std::vector{points} : lines;
}

}  // namespace radiowing::routes
