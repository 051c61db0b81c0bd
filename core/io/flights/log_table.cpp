#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/base/text.h"
#include "core/io/export/flight_log.h"
#include "core/io/flights/binary_log.h"
#include "core/io/text/degree_range.h"
#include "core/io/text/text_table.h"
#include "core/io/text/time_text.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

/// MAVLink and ROS put the name of the message before that of its field, as in GLOBAL_POSITION_INT.lat.
TextTable::Row withoutMessageNames(TextTable::Row header) {
    for (std::string& cell : header.cells) {
        const std::size_t dot = cell.rfind('.');
        const auto isLetter = [&](std::size_t at) {
            return std::isalpha(static_cast<unsigned char>(cell[at])) != 0;
        };
        if (dot != std::string::npos && dot > 0 && dot + 1 < cell.size() && isLetter(dot + 1))
            cell.erase(0, dot + 1);
    }
    return header;
}

/// For a column that names no unit: the factor to seconds by which its rows come several to a minute.
double guessTimeScale(const FlightTrack& track) {
    constexpr double kLongestFlightS = 4 * 3600;
    constexpr double kLongestStepS = 10;
    if (track.time_s.back() - track.time_s.front() <= kLongestFlightS) return 1;
    std::vector<double> steps(track.time_s.size() - 1);
    for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = track.time_s[i + 1] - track.time_s[i];
    const double step = quantile(steps, 0.5);
    for (const double scale : {1.0, 1e-3, 1e-6, 1e-9}) {
        if (step * scale < kLongestStepS) return scale;
    }
    return 1;
}

class LogTable {
public:
    LogTable(std::string text, const Scenario& scenario) : table_(std::move(text)) {
        const std::vector<TextTable::Row>& rows = table_.firstRows();
        const bool is_found = std::ranges::any_of(rows, [&](const TextTable::Row& row) {
            return readHeader(row) || readHeader(withoutMessageNames(row));
        });
        if (!is_found)
            throw InputError(
                "a flight's table needs a header with time_s, and either x_m, y_m and z_m, or latitude, "
                "longitude and altitude");
        if (is_geographic_) frame_ = requireFrame(scenario, "a log in degrees");
    }

    std::vector<LoggedTrack> read(Report& report) const {
        std::vector<LoggedTrack> tracks;
        // For each track: what another column says is the UTC of its first row.
        std::vector<std::optional<double>> first_utc_s;
        int skipped = 0;
        table_.forEachRow(header_.line, [&](const TextTable::Row& row) {
            const std::optional<Vec3> position = positionOf(row);
            if (!position) {
                ++skipped;
                return;
            }
            const std::string vehicle(vehicle_ >= 0 ? row[vehicle_] : "");
            auto own = std::ranges::find(tracks, vehicle, &LoggedTrack::vehicle);
            if (own == tracks.end() && countOf(tracks) == kMostVehicles)
                throw InputError(
                    fmt::format("line {}: the table names over {} vehicles", row.line, kMostVehicles));
            if (own == tracks.end()) {
                own = tracks.insert(own, {.vehicle = vehicle});
                first_utc_s.push_back(utcOf(row));
            }
            const double time_s = timeOf(row);
            const std::vector<double>& times_s = own->track.time_s;
            if (!times_s.empty() && time_s < times_s.back())
                throw InputError(fmt::format(
                    "line {}: the time goes back; a table of several vehicles needs a column 'uav'",
                    row.line));
            if (times_s.empty() || time_s > times_s.back()) own->track.add(time_s, *position);
        });
        if (tracks.empty()) throw InputError("the table has no row with a position");
        if (skipped > 0) report.push_back(fmt::format("{} rows have no position, and are left out", skipped));
        for (int i = 0; i < countOf(tracks); ++i) {
            LoggedTrack& logged = tracks[i];
            logged.counts_from_home = is_geographic_ && axes_[2] >= 0;
            if (axes_[2] < 0) logged.is_on_wheels = true;
            if (counts_from_first_row_) countFromFirstRow(logged.track, report);
            if (ColumnName(header_[time_]).unit.empty()) scaleTimes(logged.track, report);
            const double first_s = logged.track.time_s.front();
            if (isSince1970(first_s) || first_utc_s[i])
                logged.utc_of_zero_s = isSince1970(first_s) ? 0 : *first_utc_s[i] - first_s;
        }
        return tracks;
    }

private:
    static constexpr double kNearSiteM = 100'000;
    static constexpr int kMostVehicles = limits::kUavs + limits::kUgvs;

    /// Looks for the columns in this row, and returns whether it names all that are needed.
    bool readHeader(const TextTable::Row& row) {
        header_ = row;
        time_ = findColumn(row, {"time", "t", "timeboot", "timeus", "timestamp", "datetime"});
        stamp_ = findColumn(row, {"timestamp", "timeunix"});
        vehicle_ = findColumn(row, {"uav", "vehicle", "drone", "sysid", "ugv", "robot", "rover"});
        axes_ = {findColumn(row, {"x"}), findColumn(row, {"y"}), findColumn(row, {"z"})};
        is_geographic_ = axes_[0] < 0 || axes_[1] < 0;
        counts_from_first_row_ = false;
        if (is_geographic_) {
            const int above_home = findColumn(row, {"relativealt", "relativealtitude", "relalt", "relhomealt",
                                                    "heightabovetakeoff", "height", "z"});
            axes_ = {findColumn(row, {"latitude", "lat"}),
                     findColumn(row, {"longitude", "lon", "lng", "long"}),
                     above_home >= 0 ? above_home : findColumn(row, {"altitude", "alt"})};
            counts_from_first_row_ = above_home < 0 && axes_[2] >= 0;
        }
        return time_ >= 0 && axes_[0] >= 0 && axes_[1] >= 0;
    }

    std::optional<double> utcOf(const TextTable::Row& row) const {
        if (stamp_ < 0) return std::nullopt;
        const std::optional<double> number = table_.number(row[stamp_]);
        const double stamp_s =
            number ? *number * ColumnName(header_[stamp_]).scale() : parseTimeS(row[stamp_]).value_or(0);
        return isSince1970(stamp_s) ? std::optional(stamp_s) : std::nullopt;
    }

    void scaleTimes(FlightTrack& track, Report& report) const {
        const double scale = guessTimeScale(track);
        if (scale == 1) return;
        for (double& time_s : track.time_s) time_s *= scale;
        noteGuess(report,
                  fmt::format("the column '{}' is taken to count in units of {:g} s", header_[time_], scale),
                  "a unit in its name, as in time_ms");
    }

    double timeOf(const TextTable::Row& row) const {
        const double scale = ColumnName(header_[time_]).scale();
        if (const std::optional<double> number = table_.number(row[time_])) return *number * scale;
        if (const std::optional<double> time_s = parseTimeS(row[time_])) return *time_s;
        throw InputError(fmt::format("line {}: the time is '{}', but must be a number or a date and time",
                                     row.line, excerpt(row[time_])));
    }

    /// `unstated_m` is the unit of a column that names none.
    double lengthM(const TextTable::Row& row, int axis, double unstated_m = 1) const {
        if (axes_[axis] < 0) return 0;
        const std::string_view name = header_[axes_[axis]];
        const ColumnName column(name);
        const double length_m = table_.requireNumber(row, axes_[axis], name) *
                                (column.unit.empty() ? unstated_m : column.scale());
        if (std::abs(length_m) <= (axis == 2 ? limits::kHeightM : limits::kCoordinateM)) return length_m;
        throw InputError(
            fmt::format("line {}: {} is {:g} m, which no flight reaches", row.line, name, length_m));
    }

    std::optional<Vec3> positionOf(const TextTable::Row& row) const {
        if (std::ranges::any_of(axes_,
                                [&](int column) { return column >= 0 && isMissingValue(row[column]); }))
            return std::nullopt;
        if (!is_geographic_) return Vec3{lengthM(row, 0), lengthM(row, 1), lengthM(row, 2)};
        GeoPoint place{.latitude_deg = table_.requireDegrees(row, axes_[0], "the latitude"),
                       .longitude_deg = table_.requireDegrees(row, axes_[1], "the longitude")};
        if (place == GeoPoint()) return std::nullopt;
        // MAVLink has whole numbers of 1e-7 degrees, and its heights are then in millimetres.
        const GeoPoint scaled{.latitude_deg = place.latitude_deg / 1e7,
                              .longitude_deg = place.longitude_deg / 1e7};
        const bool is_mavlink = std::abs(place.latitude_deg) > 90 && std::abs(scaled.latitude_deg) <= 90 &&
                                norm(frame_->toLocal(scaled)) < kNearSiteM;
        if (is_mavlink) place = scaled;
        requireDegreesInRange(place, fmt::format("line {}", row.line));
        return atHeight(frame_->toLocal(place), lengthM(row, 2, is_mavlink ? 1e-3 : 1));
    }

    static void countFromFirstRow(FlightTrack& track, Report& report) {
        const double ground_m = track.position.front().z;
        for (Vec3& point : track.position) point.z -= ground_m;
        report.push_back(
            fmt::format("the first row's altitude, {:g} m, is taken for the ground; name the column "
                        "'height' if it is above the ground already",
                        ground_m));
    }

    TextTable table_;
    TextTable::Row header_;
    int time_ = -1;
    int stamp_ = -1;
    int vehicle_ = -1;
    /// x, y and z, or latitude, longitude and altitude. The last is -1 if there are no heights.
    std::array<int, 3> axes_{};
    bool is_geographic_ = false;
    bool counts_from_first_row_ = false;
    std::optional<LocalFrame> frame_;
};

}  // namespace

std::vector<LoggedTrack> parseLogTable(std::string text, const Scenario& scenario, Report& report) {
    return LogTable(std::move(text), scenario).read(report);
}

}  // namespace radiowing
