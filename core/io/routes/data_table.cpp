#include "core/io/routes/data_table.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/notice.h"
#include "core/base/table.h"
#include "core/base/text.h"
#include "core/io/routes/position_columns.h"
#include "core/io/routes/time_column.h"
#include "core/scenario/limits.h"

namespace radiowing::routes {
namespace {

/// A header cell such as "Stored (MB)" or "stream_mbit_s", parted into its first word and the rest. The unit
/// keeps its case, which tells bits from bytes.
struct DataHeading {
    explicit DataHeading(std::string_view cell) {
        const std::string text = replaced(replaced(std::string(cell), "/", "p"), "_per_", "p");
        for (const std::string_view part : split(text, " _-()[]")) {
            if (isOneOf(lowercase(part), {"stored", "data", "size", "volume", "stream", "rate", "bitrate",
                                          "deadline", "weight", "in"})) {
                if (part != "in") word += lowercase(part);
            } else {
                unit += part == "s" && !unit.empty() ? "ps" : part;
            }
        }
    }

    std::string word;
    std::string unit;
};

/// The Mbit in a unit such as "MB", "kbit" or "Gb". Of the short forms in small letters, "mb" is taken for
/// bytes and "mbps" for bits, as people mean them.
std::optional<double> mbitOfUnit(const std::string& unit, bool is_rate) {
    std::string name = lowercase(unit);
    if (name.ends_with("ps") != is_rate) return std::nullopt;
    if (is_rate) name.resize(name.size() - 2);
    const std::size_t power = name.empty() ? std::string::npos : std::string_view("kmgt").find(name.front());
    const std::string base = name.substr(power == std::string::npos ? 0 : 1);
    const double steps = power == std::string::npos ? 0 : static_cast<double>(power) + 1;
    if (base == "ib") return std::pow(1024, steps) * 8 / 1e6;
    const double million = std::pow(1000, steps) / 1e6;
    if (isOneOf(base, {"bit", "bits"})) return million;
    if (isOneOf(base, {"byte", "bytes"})) return 8 * million;
    if (base != "b") return std::nullopt;
    const bool is_caseless = unit == lowercase(unit) || unit.ends_with("PS");
    const bool is_bytes = is_caseless ? !is_rate : unit[name.size() - 1] == 'B';
    return is_bytes ? 8 * million : million;
}

/// One column of data, and the factor to the scenario's unit.
struct DataColumn {
    int index = -1;
    double factor = 1;
};

struct DataColumns {
    DataColumn stored;
    DataColumn stream;
    DataColumn deadline;
    DataColumn weight;
    /// Whether any is named so plainly that the table can be of nothing else.
    bool is_plain = false;
    Report guesses;
    /// The first column whose unit is not known, or that repeats another.
    std::string fault;
};

DataColumns findDataColumns(const TextTable::Row& header) {
    DataColumns found;
    for (int i = 0; i < countOf(header.cells); ++i) {
        const DataHeading heading(header[i]);
        const auto take = [&](DataColumn& column, std::optional<double> factor, double usual,
                              std::string_view usual_unit) {
            if (heading.unit.empty() && !usual_unit.empty())
                noteWarning(found.guesses, fmt::format("the column '{}' names no unit, so it is read as {}",
                                                       excerpt(header[i]), usual_unit));
            if (!heading.unit.empty() && !factor)
                found.fault = fmt::format("the unit of the column '{}' is not known; use {}",
                                          excerpt(header[i]), usual_unit.empty() ? "none" : usual_unit);
            if (column.index >= 0)
                found.fault = fmt::format("the columns '{}' and '{}' give the same thing",
                                          excerpt(header[column.index]), excerpt(header[i]));
            column = {.index = i, .factor = factor.value_or(usual)};
        };
        const std::optional<double> amount = mbitOfUnit(heading.unit, false);
        const std::optional<double> rate = mbitOfUnit(heading.unit, true);
        if (rate || containsAny(heading.word, {"stream", "rate"})) {
            take(found.stream, rate, 1, "Mbit/s");
            found.is_plain = found.is_plain || heading.word.starts_with("stream");
        } else if (heading.word.starts_with("stored") || (amount && heading.unit.size() > 1) ||
                   (heading.word == "data" && heading.unit.empty())) {
            take(found.stored, amount, 8, "MB");
            // Many write "Mb" for megabytes, and a spreadsheet makes that of "mb".
            if (amount && heading.unit.size() == 2 && heading.unit != lowercase(heading.unit) &&
                heading.unit[1] == 'b')
                noteWarning(found.guesses,
                            fmt::format("the column '{}' is read in bits; for bytes, write {}B",
                                        excerpt(header[i]), heading.unit[0]));
            found.is_plain = found.is_plain || heading.word != "data" || amount;
        } else if (heading.word == "deadline") {
            const std::string unit = lowercase(heading.unit);
            const bool is_known = isOneOf(unit, {"s", "sec", "seconds", "ms", "min"});
            take(found.deadline, is_known ? std::optional(siFactorOfUnit(unit)) : std::nullopt, 1, "s");
            found.is_plain = true;
        } else if (heading.word == "weight") {
            take(found.weight, std::nullopt, 1, "");
        }
    }
    return found;
}

const TextTable::Row* headerOfData(const TextTable& table) {
    const auto header = std::ranges::find_if(table.firstRows(), [](const TextTable::Row& row) {
        return row.cells.size() > 1 && findDataColumns(row).is_plain;
    });
    return header != table.firstRows().end() ? &*header : nullptr;
}

class DataTableReader {
public:
    DataTableReader(const TextTable& table, const ImportOptions& options, Report& report)
        : table_(table), header_(*headerOfData(table)), columns_(findDataColumns(header_)) {
        if (!columns_.fault.empty()) throw InputError(columns_.fault);
        noteAll(report, columns_.guesses);
        name_ =
            chosenColumn(header_, options.vehicle_column)
                .value_or(findColumn(header_, {"name", "sensor", "robot", "ugv", "vehicle", "device", "id"}));
        if (namesPositions(table) || !options.x_column.empty() || name_ < 0)
            positions_ = findPositionColumns(table, options, report);
        std::vector<std::string> unused;
        for (int i = 0; i < countOf(header_.cells); ++i) {
            const std::array used{name_,
                                  positions_.east,
                                  positions_.north,
                                  columns_.stored.index,
                                  columns_.stream.index,
                                  columns_.deadline.index,
                                  columns_.weight.index};
            if (std::ranges::count(used, i) == 0 && !header_[i].empty()) unused.emplace_back(header_[i]);
        }
        if (!unused.empty()) noteWarning(report, "these columns are not read: " + someOf(unused));
    }

    std::vector<Track> read(const ImportOptions& options) const {
        std::vector<Track> tracks;
        table_.forEachRow(header_.line, [&](const TextTable::Row& row) {
            const std::string name(row[name_]);
            auto track = name.empty() ? tracks.end() : std::ranges::find(tracks, name, &Track::name);
            if (track == tracks.end()) {
                if (countOf(tracks) == limits::kUgvs)
                    throw InputError(
                        fmt::format("line {}: a scenario has at most {} UGVs", row.line, limits::kUgvs));
                track = tracks.insert(
                    track, {.name = name, .geographic = positions_.geographic, .data = TrackData()});
            }
            if (!row[positions_.east].empty() || !row[positions_.north].empty() || name.empty())
                track->points.push_back(
                    {coordinateIn(row, positions_.east), coordinateIn(row, positions_.north)});
            TrackData& data = track->data.value();
            readCell(row, columns_.stored, limits::kStoredMbit, data.stored_mbit);
            readCell(row, columns_.stream, limits::kStreamMbps, data.stream_mbps);
            readCell(row, columns_.deadline, limits::kTimeS, data.deadline_s);
            readCell(row, columns_.weight, limits::kMostWeight, data.weight);
        });
        for (Track& track : tracks) {
            if (!track.geographic && !track.points.empty())
                placeTrack(track, options,
                           {ColumnName(header_[positions_.east]).scale(),
                            ColumnName(header_[positions_.north]).scale()});
        }
        return tracks;
    }

private:
    double coordinateIn(const TextTable::Row& row, int column) const {
        if (column < 0) throw InputError(fmt::format("line {} has neither a name nor a position", row.line));
        return positions_.geographic ? table_.requireDegrees(row, column, header_[column])
                                     : table_.requireNumber(row, column, header_[column]);
    }

    void readCell(const TextTable::Row& row, const DataColumn& column, double most,
                  std::optional<double>& value) const {
        if (isOneOf(lowercase(row[column.index]), {"", "-", "na", "n/a", "none"})) return;
        const std::string_view heading = header_[column.index];
        const double number = table_.requireNumber(row, column.index, heading) * column.factor;
        if (!(number >= 0 && number <= most))
            throw InputError(fmt::format("line {}: {} is {}, but must be from 0 to {:g}", row.line, heading,
                                         excerpt(row[column.index]), most / column.factor));
        if (value && *value != number)
            throw InputError(fmt::format(
                "line {}: '{}' already has another {}; rows of one name are the points of one route",
                row.line, excerpt(row[name_]), heading));
        value = number;
    }

    const TextTable& table_;
    const TextTable::Row& header_;
    DataColumns columns_;
    PositionColumns positions_;
    int name_ = -1;
};

}  // namespace

bool holdsData(const TextTable& table) {
    const TextTable::Row* header = headerOfData(table);
    return header != nullptr && std::ranges::none_of(header->cells, [](const std::string& cell) {
               return isNamedLikeTime(cell) && DataHeading(cell).word.empty();
           });
}

std::vector<Track> parseDataTable(const TextTable& table, const ImportOptions& options, Report& report) {
    return DataTableReader(table, options, report).read(options);
}

}  // namespace radiowing::routes
