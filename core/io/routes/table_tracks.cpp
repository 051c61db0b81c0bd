#include <fmt/core.h>

#include <map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/geo/gis_reader.h"
#include "core/io/routes/track.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text_table.h"
#include "core/io/text/time_text.h"

namespace radiowing::routes {
namespace {

using Row = TextTable::Row;

/// Which column holds what; -1 for none.
struct RouteColumns {
    explicit RouteColumns(Row header_in) : header(std::move(header_in)) {
        east = findColumn(header, {"longitude", "lon", "long", "lng", "gpslongitude", "gpslon",
                                   "fieldlongitude", "länge", "längengrad", "laenge", "经度", "долгота"});
        north = findColumn(header, {"latitude", "lat", "gpslatitude", "gpslat", "fieldlatitude", "breite",
                                    "breitengrad", "纬度", "широта"});
        geographic = isComplete();
        if (!geographic) {
            east = findColumn(header,
                              {"x", "east", "easting", "xcoordinate", "posx", "positionx", "e", "x坐标"});
            north = findColumn(header,
                               {"y", "north", "northing", "ycoordinate", "posy", "positiony", "n", "y坐标"});
        }
        time = findColumn(header, {"time", "timestamp", "datetime", "t", "stamp", "seconds", "utc", "zeit",
                                   "zeitstempel", "时间", "время"});
        name =
            findColumn(header, {"ugv", "vehicle", "robot", "track", "route", "name", "id", "名称", "车辆"});
    }

    bool isComplete() const { return east >= 0 && north >= 0; }

    Row header;
    int east;
    int north;
    bool geographic;
    int time;
    int name;
};

/// A few hundred metres in degrees span far less than any route in metres.
bool looksLikeDegrees(const std::vector<Vec2>& points) {
    constexpr double kWidestRouteDeg = 0.2;
    Box box;
    for (const Vec2 point : points) box.include(atHeight(point, 0));
    const double span = norm(box.size());
    return span > 0 && span < kWidestRouteDeg && Box{{-180, -180, 0}, {180, 180, 0}}.depth(box.centre()) >= 0;
}

/// For a table of two bare columns.
RouteColumns guessColumns(const TextTable& table, Report& report) {
    std::vector<Vec2> points;
    int first_line = 0;
    for (const Row& row : table.firstRows()) {
        const RouteColumns named(row);
        const bool is_partial_header =
            std::max({named.east, named.north, named.time,
                      findColumn(row, {"lat", "latitude", "lon", "longitude"})}) >= 0;
        if (!is_partial_header && (!table.number(row[0]) || !table.number(row[1]))) continue;
        if (is_partial_header || !row[2].empty()) {
            points.clear();
            break;
        }
        if (points.empty()) first_line = row.line;
        points.push_back({*table.number(row[0]), *table.number(row[1])});
    }
    if (points.empty()) {
        throw InputError(
            "no header names the columns x and y, or latitude and longitude; add one, or list them, as in "
            "--columns time,lat,lon");
    }
    Row header{first_line - 1, {"x", "y"}};
    if (looksLikeDegrees(points)) {
        if (std::max(std::abs(points[0].x), std::abs(points[0].y)) <= 90) {
            throw InputError(
                "the numbers look like degrees, but is latitude or longitude first? Add a header row, or "
                "give --columns lat,lon or --columns lon,lat");
        }
        header.cells = {"longitude", "latitude"};
        if (std::abs(points[0].y) > 90) std::swap(header.cells[0], header.cells[1]);
    }
    report.push_back(
        fmt::format("There is no header; the columns are taken as {} and {}.", header[0], header[1]));
    return RouteColumns(header);
}

RouteColumns findRouteColumns(const TextTable& table, const ImportOptions& options, Report& report) {
    if (!options.columns.empty()) {
        RouteColumns given(Row{0, options.columns});
        if (!given.isComplete()) throw InputError("--columns must name x and y, or lat and lon");
        for (const Row& row : table.firstRows()) {
            if (table.number(row[given.east]) && table.number(row[given.north])) break;
            given.header.line = row.line;
        }
        return given;
    }
    for (const Row& row : table.firstRows()) {
        if (RouteColumns columns(row); columns.isComplete()) return columns;
    }
    return guessColumns(table, report);
}

double coordinateIn(const TextTable& table, const Row& row, const RouteColumns& columns, int column) {
    if (columns.geographic) return table.requireDegrees(row, column, columns.header[column]);
    // Columns named x and y may hold degrees too, which the user says by naming their coordinate system.
    return table.requireNumber({row.line, {replaced(row[column], "°", "")}}, 0, columns.header[column]);
}

void addRow(Track& track, const TextTable& table, const Row& row, const RouteColumns& columns) {
    track.points.push_back(
        {coordinateIn(table, row, columns, columns.east), coordinateIn(table, row, columns, columns.north)});
    if (row[columns.time].empty()) return;
    const std::optional<double> time_s = parseTimeS(row[columns.time]);
    track.times_s.push_back(time_s ? *time_s
                                   : table.requireNumber(row, columns.time, columns.header[columns.time]) *
                                         ColumnName(columns.header[columns.time]).scale());
}

}  // namespace

std::vector<Track> parseRouteTable(const std::string& bytes, const ImportOptions& options, Report& report) {
    const TextTable table(decodeTable(bytes, options.encoding, report));
    if (table.firstRows().empty()) throw InputError("the file is empty");
    const RouteColumns columns = findRouteColumns(table, options, report);

    Track whole;
    std::vector<int> skipped;
    std::vector<Track> tracks;
    std::map<std::string, std::size_t, std::less<>> index_of;
    table.forEachRow(columns.header.line, [&](const Row& row) {
        // A row of units or of remarks, or the header again.
        const auto hasDigit = [&](int column) {
            return row[column].find_first_of("0123456789") != std::string_view::npos;
        };
        if (!hasDigit(columns.east) && !hasDigit(columns.north)) return skipped.push_back(row.line);
        const auto [entry, is_new] = index_of.emplace(row[columns.name], tracks.size());
        if (is_new) tracks.push_back({entry->first});
        addRow(tracks[entry->second], table, row, columns);
        addRow(whole, table, row, columns);
    });
    if (!skipped.empty())
        report.push_back(
            fmt::format("Skipped {} line(s) without a position, from line {}.", skipped.size(), skipped[0]));
    // Names that never repeat are those of the points.
    if (tracks.size() > 1 && tracks.size() == whole.points.size()) tracks = {whole};

    if (!columns.geographic && options.crs.empty() && options.columns.empty() &&
        looksLikeDegrees(whole.points)) {
        throw InputError(
            "x and y look like degrees, not metres; name them longitude and latitude, or give --crs "
            "EPSG:4326");
    }
    for (Track& track : tracks) {
        track.geographic = columns.geographic || !options.crs.empty();
        if (columns.geographic) continue;
        if (track.geographic) {
            geo::toLongitudeLatitude(options.crs, track.points);
        } else {
            for (Vec2& point : track.points)
                point = {point.x * ColumnName(columns.header[columns.east]).scale(),
                         point.y * ColumnName(columns.header[columns.north]).scale()};
        }
    }
    return tracks;
}

}  // namespace radiowing::routes
