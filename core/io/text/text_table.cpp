#include "core/io/text/text_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/error.h"
#include "core/base/table.h"
#include "core/base/text.h"
#include "core/base/units.h"

namespace radiowing {
namespace {

constexpr int kSampledRows = 100;
constexpr int kMostColumns = 16'384;

/// Whether `mark` stands where a thousands separator would, as in 1,234 or 12,345,678.
bool isGrouped(std::string_view cell, char mark) {
    if (cell.starts_with('-')) cell.remove_prefix(1);
    const std::size_t first = cell.find(mark);
    if (first == 0 || first > 3 || cell.starts_with('0') || (cell.size() - first) % 4 != 0) return false;
    for (std::size_t at = first; at < cell.size(); at += 4) {
        if (cell[at] != mark) return false;
    }
    return true;
}

/// Reads a number as any locale writes it, such as 1,234.5, 1.234,5 or 1'234.5. The last point or comma is
/// the decimal mark, unless `decimal_mark` is the other one and the digits are grouped in threes.
/// `decimal_mark` is 0 if it is not known.
std::optional<double> parseLocalNumber(std::string_view cell, char decimal_mark) {
    if (const auto plain = parseNumber(cell); plain && (decimal_mark != ',' || !isGrouped(cell, '.')))
        return plain;
    std::string text = replaced(cell, "−", "-");
    for (const std::string_view gap : {"\u00a0", "\u202f", "'"}) text = replaced(text, gap, "");
    const std::size_t last = text.find_last_of(".,");
    if (last == std::string::npos) return parseNumber(text);
    if (last + 1 == text.size()) return std::nullopt;
    const char mark = text[last];
    const char other = mark == ',' ? '.' : ',';
    const bool groups = decimal_mark == other && isGrouped(text, mark);
    if (text.find(other) != std::string::npos && !isGrouped(std::string_view(text).substr(0, last), other))
        return std::nullopt;
    std::erase(text, groups ? mark : other);
    std::ranges::replace(text, ',', '.');
    return parseNumber(text);
}

std::optional<double> parseDegrees(std::string_view cell, char decimal_mark) {
    std::string text(trimmed(cell));
    double sign = 1;
    const std::size_t compass_at = text.find_first_of("NSEWnsew");
    const bool has_compass =
        compass_at == 0 || (compass_at != std::string::npos && compass_at + 1 == text.size());
    if (has_compass) {
        if (isOneOf(lowercase(text.substr(compass_at, 1)), {"s", "w"})) sign = -1;
        text.erase(compass_at, 1);
    }
    for (const std::string_view mark : {"°", "º", "′", "″", "’", "”"}) text = replaced(text, mark, " ");
    // Degrees, and perhaps minutes and seconds. In them a comma or a point is always the decimal mark.
    // Without a compass point, 09:30:00 is a time in the wrong column.
    const std::vector<std::string_view> parts = split(text, has_compass ? " :'\"" : " '\"");
    bool is_angle = !parts.empty() && parts.size() <= 3;
    double angle_deg = 0;
    for (int i = 0; is_angle && i < countOf(parts); ++i) {
        const std::optional<double> part = parts.size() == 1 ? parseLocalNumber(parts[0], decimal_mark)
                                                             : parseNumber(replaced(parts[i], ",", "."));
        is_angle = part && (i == 0 || (*part >= 0 && *part <= 60));
        if (is_angle && std::signbit(*part)) sign = -1;
        angle_deg += std::abs(part.value_or(0)) / std::pow(60, i);
    }
    return is_angle ? std::optional(sign * angle_deg) : std::nullopt;
}

/// Whether a cell is an angle such as 33 30 15 S. The blanks in such an angle do not separate columns.
bool isMarkedAngle(std::string_view cell) {
    return containsAny(cell, {"N", "S", "E", "W", "°"}) && parseDegrees(cell, 0);
}

/// Scores a separator by the rows that it gives: the sum of each row's share of cells that are numbers. With
/// a wrong separator few cells are numbers, so the highest score wins.
double separatorScore(const std::vector<TextTable::Row>& rows) {
    // A row with fewer than two numbers, such as a header, only breaks ties.
    constexpr double kTextRowScore = 1e-3;
    double score = 0;
    for (const TextTable::Row& row : rows) {
        const auto numbers = std::ranges::count_if(row.cells, [](const std::string& cell) {
            return parseLocalNumber(cell, 0) || isMarkedAngle(cell);
        });
        const auto filled = countOf(row.cells) - std::ranges::count(row.cells, std::string());
        if (numbers > 1) {
            score += static_cast<double>(numbers) / static_cast<double>(filled);
        } else if (filled > 1) {
            score += kTextRowScore;
        }
    }
    return score;
}

/// The mark of a number in which it cannot be a thousands separator, with the comma preferred; else 0.
char decimalMarkOf(const std::vector<TextTable::Row>& rows) {
    for (const char mark : {',', '.'}) {
        for (const TextTable::Row& row : rows) {
            for (const std::string& cell : row.cells) {
                const std::size_t last = cell.find_last_of(".,");
                if (last != std::string::npos && cell[last] == mark && !isGrouped(cell, mark) &&
                    parseLocalNumber(cell, 0))
                    return mark;
            }
        }
    }
    return 0;
}

/// A comment begins with #. A spreadsheet's errors, such as #N/A and #DIV/0!, are not comments.
bool isComment(std::string_view cell) {
    return cell.starts_with('#') &&
           (cell.size() < 4 ||
            cell.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") != std::string_view::npos);
}

/// Reads the quoted cell whose opening quote is at `at`, and returns the place of its closing one.
std::size_t readQuoted(std::string_view text, std::size_t at, std::string& cell, int& line) {
    cell.clear();
    for (++at; at < text.size(); ++at) {
        // A doubled quote stands for one quote, and a single one ends the cell.
        if (text[at] == '"') {
            if (text.substr(at, 2) != "\"\"") break;
            ++at;
        }
        if (text[at] == '\n') ++line;
        cell += text[at];
    }
    return at;
}

}  // namespace

std::string_view TextTable::Row::operator[](int column) const {
    return column >= 0 && column < countOf(cells) ? std::string_view(cells[column]) : std::string_view();
}

TextTable::TextTable(std::string text) : text_(std::move(text)) {
    double best_score = -1;
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
        std::vector<Row> rows = sample(separator);
        const double score = separatorScore(rows);
        if (score <= best_score) continue;
        best_score = score;
        separator_ = separator;
        first_rows_ = std::move(rows);
    }
    decimal_mark_ = decimalMarkOf(first_rows_);
}

void TextTable::scan(char separator, const std::function<bool(const Row&)>& visit) const {
    Row row{.line = 1, .cells = {}};
    std::string cell;
    int line = 1;
    for (std::size_t at = 0; at <= text_.size(); ++at) {
        const char letter = at < text_.size() ? text_[at] : '\n';
        const bool ends_row = letter == '\n' || letter == '\r';
        if (letter == '"' && trimmed(cell).empty()) {
            at = std::min(readQuoted(text_, at, cell, line), text_.size() - 1);
        } else if (!ends_row && letter != separator && (separator != ' ' || letter != '\t')) {
            cell += letter;
        } else {
            if ((separator != ' ' || !cell.empty()) && countOf(row.cells) < kMostColumns)
                row.cells.emplace_back(trimmed(cell));
            cell.clear();
        }
        if (!ends_row) continue;
        const bool filled =
            std::ranges::any_of(row.cells, [](const std::string& text) { return !text.empty(); });
        if (filled && !visit(row)) return;
        if (letter == '\r' && text_[at + 1] == '\n') ++at;
        ++line;
        row.line = line;
        row.cells.clear();
    }
}

std::vector<TextTable::Row> TextTable::sample(char separator) const {
    std::vector<Row> rows;
    scan(separator, [&](const Row& row) {
        rows.push_back(row);
        return countOf(rows) < kSampledRows;
    });
    return rows;
}

void TextTable::forEachRow(int after_line, const std::function<void(const Row&)>& visit) const {
    scan(separator_, [&](const Row& row) {
        if (row.line > after_line && !isComment(row[0])) visit(row);
        return true;
    });
}

std::optional<double> TextTable::number(std::string_view cell) const {
    return parseLocalNumber(cell, decimal_mark_);
}

double TextTable::requireNumber(const Row& row, int column, std::string_view what) const {
    if (const std::optional<double> value = number(row[column])) return *value;
    throw InputError(
        fmt::format("line {}: {} is '{}', but must be a number", row.line, what, excerpt(row[column])));
}

std::optional<double> TextTable::degrees(std::string_view cell) const {
    return parseDegrees(cell, decimal_mark_);
}

double TextTable::requireDegrees(const Row& row, int column, std::string_view what) const {
    if (const std::optional<double> angle_deg = degrees(row[column])) return *angle_deg;
    throw InputError(
        fmt::format("line {}: {} is '{}', but must be a number", row.line, what, excerpt(row[column])));
}

double siFactorOfUnit(const std::string& unit) {
    static const std::map<std::string, double> scales{
        {"cm", 0.01}, {"mm", 1e-3},   {"km", 1e3},  {"ft", kFootM},        {"feet", kFootM},
        {"ms", 1e-3}, {"msec", 1e-3}, {"us", 1e-6}, {"usec", 1e-6},        {"µs", 1e-6},
        {"μs", 1e-6}, {"ns", 1e-9},   {"min", 60},  {"millisecond", 1e-3}, {"milliseconds", 1e-3}};
    const auto found = scales.find(unit);
    return found == scales.end() ? 1 : found->second;
}

double ColumnName::scale() const {
    // ArduPilot's logs join the unit to the word, as in TimeUS.
    return siFactorOfUnit(unit.empty() && word == "timeus" ? "us" : unit);
}

ColumnName::ColumnName(std::string_view cell) {
    std::vector<std::string> parts(1);
    for (const char letter :
         replaced(replaced(replaced(lowercase(cell), "（", " "), "）", " "), "°", " deg")) {
        if (std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
            static_cast<unsigned char>(letter) > 127) {
            parts.back() += letter;
        } else if (!parts.back().empty()) {
            parts.emplace_back();
        }
    }
    std::erase(parts, std::string());
    if (parts.size() > 1 &&
        isOneOf(parts.back(),
                {"m",     "cm",      "mm", "km", "ft",          "feet",        "metres", "meters",
                 "deg",   "degrees", "dd", "s",  "sec",         "ms",          "msec",   "us",
                 "usec",  "µs",      "μs", "ns", "min",         "db",          "dbm",    "utc",
                 "wgs84", "米",      "度", "秒", "millisecond", "milliseconds"})) {
        unit = parts.back();
        parts.pop_back();
    }
    for (const std::string& part : parts) word += part;
}

int findNamedColumn(const TextTable::Row& header, std::string_view name) {
    for (int column = 0; column < countOf(header.cells); ++column) {
        if (lowercase(header[column]) == lowercase(trimmed(name))) return column;
    }
    return -1;
}

bool isMissingValue(std::string_view cell) {
    return isOneOf(lowercase(cell), {"", "nan", "inf", "+inf", "infinity", "na", "n/a", "#n/a", "null", "-"});
}

int findColumn(const TextTable::Row& header, std::initializer_list<std::string_view> words) {
    int found = -1;
    const auto* best = words.end();
    for (int column = 0; column < countOf(header.cells); ++column) {
        const auto* const word = std::find(words.begin(), best, ColumnName(header[column]).word);
        if (word == best) continue;
        best = word;
        found = column;
    }
    return found;
}

}  // namespace radiowing
