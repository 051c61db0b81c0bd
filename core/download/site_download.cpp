#include "core/download/site_download.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/download/client.h"
#include "core/download/elevation_tiles.h"
#include "core/geometry/geo_text.h"
#include "core/io/files.h"
#include "core/io/json_field.h"
#include "core/io/raster/raster_import.h"

namespace radiowing::download {
namespace {

constexpr std::size_t kMostMapBytes = 64 << 20;
/// What stands this near the area can still be in a UAV's way, or the radio's.
constexpr double kSurroundingsM = 100;

/// To a millionth of a degree, as it goes into a query.
GeoBox boxAround(const Place& place, double margin_m) {
    const LocalFrame frame(place.centre);
    const Vec2 half_m = place.size_m * 0.5 + Vec2{margin_m, margin_m};
    const auto rounded = [](double degrees) { return std::round(degrees * 1e6) / 1e6; };
    const auto corner = [&](double sign) {
        return GeoPoint{.latitude_deg = rounded(frame.toGeographic({0, sign * half_m.y}).latitude_deg),
                        .longitude_deg = rounded(frame.toGeographic({sign * half_m.x, 0}).longitude_deg)};
    };
    return {.south_west = corner(-1), .north_east = corner(1)};
}

void requireDownloadable(const Place& place) {
    for (const double side_m : {place.size_m.x, place.size_m.y}) {
        if (!(side_m >= kShortestSideM && side_m <= kLongestSideM))
            failToDownload(
                fmt::format("each side of a download must be from {:g} to {:g} m long, and not {:g}",
                            kShortestSideM, kLongestSideM, side_m));
    }
    // Web Mercator ends at 85.05°.
    constexpr double kFarthestLatitudeDeg = 85;
    const GeoBox box = boxAround(place, kSurroundingsM);
    if (std::abs(place.centre.latitude_deg) > kFarthestLatitudeDeg ||
        box.south_west.longitude_deg > box.north_east.longitude_deg)
        failToDownload("an area near a pole, or across the 180th meridian, cannot be downloaded");
}

/// Asks for all the tags that the site's importer makes something of.
std::string overpassQuery(const Place& place) {
    const GeoBox box = boxAround(place, kSurroundingsM);
    const std::string within =
        fmt::format("({:.6f},{:.6f},{:.6f},{:.6f});", box.south_west.latitude_deg,
                    box.south_west.longitude_deg, box.north_east.latitude_deg, box.north_east.longitude_deg);
    // Overpass admits a query sooner if it declares less than the usual 180 s and 512 MiB.
    std::string query =
        fmt::format("[out:json][timeout:90][maxsize:268435456];is_in({:.6f},{:.6f})->.around;(",
                    place.centre.latitude_deg, place.centre.longitude_deg);
    for (const std::string_view key :
         {"building", "building:part", "man_made", "tower:type", "power", "aerialway", "height", "est_height",
          "building:height", "natural", "landuse", "landcover", "leisure"})
        query +=
            fmt::format(R"(node["{0}"]{1}way["{0}"]{1}rel["type"="multipolygon"]["{0}"]{1})", key, within);
    query +=
        fmt::format(R"(way["highway"]{0}way["amenity"="parking"]{0}rel["amenity"="parking"]{0})", within);
    // A box finds only what has an edge in it, and would miss a forest that lies all round the site.
    for (const std::string_view tag : {R"(["natural"="wood"])", R"(["landuse"="forest"])"})
        query += fmt::format("way(pivot.around){0};rel(pivot.around){0};", tag);
    return query + ");out geom;";
}

/// Gives the answer the bounds that were asked for, which become the site's area.
std::string framedMap(const std::string& answer, const GeoBox& box) {
    nlohmann::json json;
    std::string remark;
    try {
        json = parseJson(answer);
        remark = JsonField(json).textOr("remark", "");
    } catch (const InputError&) {
        throw InputError("sent something that is no map, or only a part of one");
    }
    // A query that runs out of time or memory still has the status 200, and all that was found until then.
    if (containsAny(remark, {"error"}))
        throw InputError(
            fmt::format("sent only a part of the map, and says '{}'; try a smaller area, or later",
                        excerpt(remark, 160)));
    if (!json.contains("elements") || !json["elements"].is_array())
        throw InputError("sent something that is no map");
    if (json["elements"].empty())
        throw InputError("has nothing in this area; check the place, or take a larger area");
    return jsonLine(nlohmann::json{{"bounds",
                                    {{"minlat", box.south_west.latitude_deg},
                                     {"minlon", box.south_west.longitude_deg},
                                     {"maxlat", box.north_east.latitude_deg},
                                     {"maxlon", box.north_east.longitude_deg}}},
                                   {"elements", std::move(json["elements"])}});
}

}  // namespace

DownloadedSite downloadSite(const Place& place, bool with_terrain, const Settings& settings) {
    requireDownloadable(place);
    if (settings.on_status) settings.on_status("downloading buildings, roads and trees");
    const CachedAnswer map = ask(
        Service::Overpass,
        {.url = settings.urlOf(Service::Overpass),
         .form = "data=" + percentEncoded(overpassQuery(place)),
         .most_bytes = kMostMapBytes},
        [&](const std::string& answer) { return framedMap(answer, boxAround(place, 0)); }, settings);
    DownloadedSite site{.place = place, .map_file = map.file};
    if (map.is_reused)
        site.report.emplace_back("The map is from a download of the last week; ⟦--refresh⟧ gets it anew.");
    noteWarning(site.report,
                "the map is OpenStreetMap's, which can lack buildings, masts, trees and wires; look at the "
                "site before you fly");
    if (!with_terrain) return site;

    const bool is_by_the_sea =
        containsAny(readBytes(map.file, 2 * kMostMapBytes), {R"("natural":"coastline")"});
    try {
        site.terrain_file = downloadElevation(boxAround(place, kSurroundingsM), is_by_the_sea, settings);
    } catch (const InputError& error) {
        throw InputError(error.message().marked() +
                         ". The map itself came; for flat ground, ⟦use --no-terrain⟧");
    }
    return site;
}

ImportedSite importDownloadedSite(const DownloadedSite& downloaded, const ImportOptions& options) {
    ImportedSite site;
    try {
        site = importSite(downloaded.map_file, options);
    } catch (const InputError& error) {
        failToDownload(
            replaced(error.message().marked(), downloaded.map_file.string(), "the downloaded map"));
    }
    site.scenario.name = downloaded.place.name;
    noteAll(site.report, downloaded.report);
    if (downloaded.terrain_file.empty()) return site;

    // The importer's guesses are about what a file leaves open, which is known here.
    const Report of_terrain = importTerrain(downloaded.terrain_file, site.scenario);
    noteAll(site.report, noticesOfKind(of_terrain, NoticeKind::Fact));
    noteAll(site.report, noticesOfKind(of_terrain, NoticeKind::Warning));
    noteWarning(site.report,
                "in much of the world the downloaded terrain is from satellites, which see roofs and "
                "treetops as ground. It can be 10 m "
                "or more off, so leave room in ⟦flight.min_altitude_m⟧");
    site.scenario.attribution += fmt::format("; {}", kElevationCredit);
    return site;
}

ImportedSite siteOfPlace(const SiteRequest& request, const ImportOptions& options, const Settings& settings) {
    const std::vector<Place> places = findPlaces(request.place, settings);
    if (request.match < 1 || request.match > countOf(places))
        throw InputError(fmt::format("⟦--match⟧ is {}, but '{}' has {} match(es)", request.match,
                                     excerpt(request.place), places.size()));
    Place place = places[request.match - 1];
    place.size_m = request.size_m.value_or(place.size_m);
    ImportedSite site = importDownloadedSite(downloadSite(place, request.with_terrain, settings), options);

    Report found{fmt::format("The site is {}, around {}.", place.address, geoText(place.centre))};
    for (int i = 0; i < countOf(places); ++i) {
        if (i + 1 != request.match)
            found.emplace_back(fmt::format("⟦--match⟧ {} would be {}.", i + 1, places[i].address));
    }
    site.report.insert(site.report.begin(), found.begin(), found.end());
    return site;
}

}  // namespace radiowing::download
