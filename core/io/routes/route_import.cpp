#include "core/io/routes/route_import.h"

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/geometry/polyline.h"
#include "core/io/files.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/routes/track.h"
#include "core/scenario/limits.h"
#include "core/scenario/route.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

using routes::Track;

/// Logged points that the route passes this near to anyway are dropped, so that it can be edited.
constexpr double kSameRouteM = 0.05;
/// Longer stretches are halved first, since thinning one can take quadratic time.
constexpr int kMostPointsInAStretch = 1000;

std::string lengthText(double length_m) {
    return length_m < 2000 ? fmt::format("{:.0f} m", length_m) : fmt::format("{:.1f} km", length_m / 1000);
}

std::vector<Track> readTracks(const std::filesystem::path& path, const ImportOptions& options,
                              Report& report) {
    const geo::ConfinedGdal gdal;
    const std::string extension = extensionOf(path);
    const auto bytes = [&] { return readBytes(path, limits::kMapFileBytes); };
    std::vector<Track> tracks = extension == ".gpx"   ? routes::parseGpx(bytes())
                                : extension == ".kml" ? routes::parseKml(bytes())
                                : isOneOf(extension, {".geojson", ".json", ".shp", ".gpkg"})
                                    ? routes::readGisTracks(path, options, report)
                                    : routes::parseRouteTable(bytes(), options, report);
    std::erase_if(tracks, [](const Track& track) { return track.points.empty(); });
    if (tracks.empty()) throw InputError("the file holds no route");
    for (const Track& track : tracks) {
        for (const Vec2 point : track.points) {
            if (track.geographic && (std::abs(point.y) > 90 || std::abs(point.x) > 360))
                throw InputError(
                    fmt::format("latitude {:g}, longitude {:g} is no place on Earth; are the two swapped?",
                                point.y, point.x));
            if (!(norm(point) < limits::kCoordinateM))
                throw InputError(
                    fmt::format("the point ({:g}, {:g}) is impossibly far away", point.x, point.y));
        }
    }
    return tracks;
}

/// From 0, in seconds. Empty, with the reason in the report, if the times are of no use.
std::vector<double> elapsedTimesS(const Track& track, const std::string& name, Report& report) {
    constexpr double kDayS = 86400;
    std::vector<double> times_s = track.times_s;
    if (times_s.empty() || track.points.size() < 2) return {};
    const double first = times_s.front();
    // Loggers count from 1970 in milli-, micro- or nanoseconds, and spreadsheets from 1900 in days.
    double unit_s = first > 30'000 && first < 80'000 && times_s.back() - first < 0.5 ? kDayS : 1;
    while (first * unit_s > 1e11) unit_s /= 1000;
    double midnights_s = 0;
    for (std::size_t i = 0; i < times_s.size(); ++i) {
        if (i > 0 && first < kDayS && track.times_s[i] < track.times_s[i - 1] - kDayS / 2)
            midnights_s += kDayS;
        times_s[i] = std::round(((times_s[i] - first) * unit_s + midnights_s) * 1000) / 1000;
    }
    const char* fault = times_s.size() != track.points.size() ? "some points have none"
                        : !std::ranges::is_sorted(times_s)    ? "they go back in time"
                        : times_s.back() == 0                 ? "they are all the same"
                                                              : nullptr;
    if (fault == nullptr) return times_s;
    report.push_back(fmt::format("The timestamps of {} are not used: {}.", name, fault));
    return {};
}

Ugv ugvOf(const Track& track, const std::string& name, const std::vector<Vec2>& points, double speed_mps,
          Report& report) {
    const std::vector<double> times_s = elapsedTimesS(track, name, report);
    Ugv ugv{name, {}, points.size() > 1 ? speed_mps : 0};
    for (const int i : pointsToKeep(countOf(points), [&](int at, int from, int to) {
             if (to - from > kMostPointsInAStretch) return at == (from + to) / 2 ? 1.0 : 0.0;
             const bool timed = !times_s.empty() && times_s[to] > times_s[from];
             const Vec2 instead = timed ? mix(points[from], points[to],
                                              (times_s[at] - times_s[from]) / (times_s[to] - times_s[from]))
                                        : nearestOnSegment(points[at], points[from], points[to]);
             return distance(points[at], instead) - kSameRouteM;
         })) {
        ugv.route.push_back(points[i]);
        if (!times_s.empty()) ugv.times_s.push_back(times_s[i]);
    }
    if (times_s.empty()) return ugv;

    const double length_m = polylineLength<Vec2>(ugv.route);
    ugv.speed_mps = length_m / times_s.back();
    double along_m = 0;
    bool steady = true;
    for (int i = 1; i < countOf(ugv.route); ++i) {
        along_m += distance(ugv.route[i - 1], ugv.route[i]);
        steady = steady && std::abs(along_m - ugv.times_s[i] * ugv.speed_mps) <= kSameRouteM;
    }
    if (steady) ugv.times_s.clear();
    return ugv;
}

std::vector<Vec2> localPoints(const Track& track, const Scenario& scenario) {
    if (!track.geographic) return track.points;
    if (!scenario.origin)
        throw InputError(
            "the route is in degrees, but the scenario has no origin to place it by; set one, or give x and "
            "y in metres");
    const LocalFrame frame(*scenario.origin);
    std::vector<Vec2> points;
    points.reserve(track.points.size());
    for (const Vec2 point : track.points) points.push_back(toCentimetre(frame.toLocal({point.y, point.x})));
    return points;
}

/// How far outside the area the nearest and the farthest of the points are.
std::pair<double, double> outsideM(const Scenario& scenario, const std::vector<Vec2>& points) {
    const Box volume = flightVolume(scenario);
    std::pair<double, double> range_m{kInfinity, 0};
    for (const Vec2 point : points) {
        const double own_m = distance(point, volume.clamp(atHeight(point, 0)).xy());
        range_m = {std::min(range_m.first, own_m), std::max(range_m.second, own_m)};
    }
    return range_m;
}

std::string describeMiss(Track track, const std::string& name, double away_m, const Scenario& scenario) {
    for (Vec2& point : track.points) point = {point.y, point.x};
    return fmt::format("{} lies {} outside the area{}", name, lengthText(away_m),
                       track.geographic && outsideM(scenario, localPoints(track, scenario)).first == 0
                           ? "; with latitude and longitude swapped it would lie inside"
                           : "");
}

void describeUgv(const Ugv& ugv, const Track& track, Report& report) {
    const double length_m = polylineLength<Vec2>(ugv.route);
    const double drive_s = routeDurationS(ugv);
    report.push_back(fmt::format(
        "{}: {} points, {} {}, which takes {:.0f} s.", ugv.name, track.points.size(), lengthText(length_m),
        ugv.times_s.empty() ? fmt::format("at {:.3g} m/s", ugv.speed_mps) : "by its timestamps", drive_s));
}

void addTracks(const std::vector<Track>& tracks, const ImportOptions& options, Scenario& scenario,
               Report& report) {
    if (!(options.speed_mps > 0)) throw InputError("the speed must be above 0");
    const std::size_t ugvs_before = scenario.ugvs.size();
    std::string miss;
    for (const Track& track : tracks) {
        const std::vector<Vec2> points = localPoints(track, scenario);
        const auto [nearest_m, farthest_m] = outsideM(scenario, points);
        if (nearest_m > 0) {
            miss = describeMiss(track, track.name.empty() ? "the route" : "the route '" + track.name + "'",
                                nearest_m, scenario);
            report.push_back("Skipped: " + miss + ".");
            continue;
        }
        const std::string name =
            track.name.empty() ? fmt::format("UGV {}", scenario.ugvs.size() + 1) : track.name;
        scenario.ugvs.push_back(ugvOf(track, name, points, options.speed_mps, report));
        describeUgv(scenario.ugvs.back(), track, report);
        if (farthest_m > 0)
            report.push_back(fmt::format("It runs up to {} outside the area.", lengthText(farthest_m)));
    }
    if (scenario.ugvs.size() == ugvs_before) throw InputError(miss);
    requireWellFormed(scenario);
}

}  // namespace

Report importRoutes(const std::filesystem::path& path, Scenario& scenario, const ImportOptions& options) {
    return namingFile(path, [&] {
        Report report;
        Scenario extended = scenario;
        addTracks(readTracks(path, options, report), options, extended, report);
        scenario = std::move(extended);
        return report;
    });
}

ImportedSite importRoutesAlone(const std::filesystem::path& path, const ImportOptions& options) {
    return namingFile(path, [&] {
        constexpr double kRoomAroundRoutesM = 50;
        ImportedSite site;
        site.scenario.name = path.stem().string();
        const std::vector<Track> tracks = readTracks(path, options, site.report);
        if (const Track& first = tracks.front(); first.geographic)
            site.scenario.origin = {first.points[0].y, std::remainder(first.points[0].x, 360)};
        Box box;
        for (const Track& track : tracks) {
            for (const Vec2 point : localPoints(track, site.scenario)) box.include(atHeight(point, 0));
        }
        fitArea(site.scenario, box.grown(kRoomAroundRoutesM), site.report);
        addTracks(tracks, options, site.scenario, site.report);
        return site;
    });
}

}  // namespace radiowing
