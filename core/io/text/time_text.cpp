#include "core/io/text/time_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <vector>

#include "core/base/error.h"
#include "core/base/text.h"

namespace radiowing {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// Each number starts at a digit and runs over `letters`. One that cannot be read is infinite.
std::vector<double> numbersIn(std::string_view text, std::string_view letters) {
    std::vector<double> numbers;
    for (std::size_t at = text.find_first_of(kDigits); at != std::string_view::npos;
         at = text.find_first_of(kDigits, at)) {
        const std::size_t end = std::min(text.find_first_not_of(letters, at), text.size());
        numbers.push_back(parseNumber(replaced(text.substr(at, end - at), ",", ".")).value_or(HUGE_VAL));
        at = end;
    }
    return numbers;
}

/// The date's midnight in seconds since 1970. It is 0 if the date does not begin with its year, and nothing
/// if there is no such day.
std::optional<double> midnightS(std::string_view date) {
    const std::vector<double> parts = numbersIn(date, kDigits);
    if (parts.size() != 3 || parts[0] < 1000) return 0;
    if (parts[0] > 9999 || parts[1] > 12 || parts[2] > 31) return std::nullopt;
    const std::chrono::year_month_day day = std::chrono::year(static_cast<int>(parts[0])) /
                                            static_cast<int>(parts[1]) / static_cast<int>(parts[2]);
    if (!day.ok()) return std::nullopt;
    return static_cast<double>(std::chrono::sys_days(day).time_since_epoch().count()) * 86400;
}

/// The offset in text such as "+2", "-05:30" or "+0800".
std::optional<double> signedOffsetS(std::string_view text) {
    constexpr double kFarthestZoneHours = 14;
    if (text.empty() || (text[0] != '+' && text[0] != '-')) return std::nullopt;
    const std::string digits = replaced(trimmed(text.substr(1)), ":", "");
    if (digits.empty() || digits.size() > 4 || digits.find_first_not_of(kDigits) != std::string::npos)
        return std::nullopt;
    const int number = std::stoi(digits);
    const auto [hours, minutes] = digits.size() > 2 ? std::div(number, 100) : std::div(number * 100, 100);
    if (hours > kFarthestZoneHours || minutes >= 60) return std::nullopt;
    return (text[0] == '-' ? -60 : 60) * (hours * 60 + minutes);
}

/// How far a clock is ahead of UTC, from the lower-case text after its time. Nothing if that is not known.
std::optional<double> zoneOffsetS(std::string_view zone) {
    // Names such as CST, IST and BST each stand for several zones, and so are left out.
    constexpr std::array<std::pair<std::string_view, double>, 16> kHoursAhead{{{"", 0},
                                                                               {"z", 0},
                                                                               {"utc", 0},
                                                                               {"gmt", 0},
                                                                               {"wet", 0},
                                                                               {"west", 1},
                                                                               {"cet", 1},
                                                                               {"cest", 2},
                                                                               {"eet", 2},
                                                                               {"eest", 3},
                                                                               {"jst", 9},
                                                                               {"est", -5},
                                                                               {"edt", -4},
                                                                               {"mdt", -6},
                                                                               {"pst", -8},
                                                                               {"pdt", -7}}};
    // GPS time has had no leap seconds since 1980. UTC had its last at the end of 2016.
    constexpr double kGpsAheadS = 18;
    if (zone == "gps" || zone == "gpst") return kGpsAheadS;
    for (const auto& [name, hours] : kHoursAhead) {
        if (zone == name) return hours * 3600;
    }
    if (zone.starts_with("utc") || zone.starts_with("gmt")) zone = trimmed(zone.substr(3));
    return signedOffsetS(zone);
}

/// A time as its text has it, and what follows that.
struct ClockReading {
    /// 0 without a date that begins with its year.
    double midnight_s;
    double since_midnight_s;
    std::string zone;
};

std::optional<ClockReading> readClock(std::string_view text) {
    const std::size_t colon_at = text.find(':');
    if (colon_at == std::string_view::npos || colon_at == 0) return std::nullopt;
    const std::size_t begin = text.find_last_not_of(kDigits, colon_at - 1) + 1;
    const std::size_t end = std::min(text.find_first_not_of("0123456789:.,", colon_at), text.size());
    const std::string_view clock_text = text.substr(begin, end - begin);
    std::vector<double> clock = numbersIn(clock_text, "0123456789.,");
    if (clock.size() < 2 || clock.size() > 3) return std::nullopt;
    if (clock.size() == 2) {
        // 12:34 lacks the seconds. But 12:34.5 lacks the hour: spreadsheets show fractions of a second like
        // that.
        const bool has_fraction = clock_text.find_first_of(".,") != std::string_view::npos;
        clock.insert(has_fraction ? clock.begin() : clock.end(), 0);
    }
    std::string rest = lowercase(trimmed(text.substr(end)));
    if (rest.starts_with("am") || rest.starts_with("pm")) {
        clock[0] = std::fmod(clock[0], 12) + (rest[0] == 'p' ? 12 : 0);
        rest = std::string(trimmed(std::string_view(rest).substr(2)));
    }
    const std::optional<double> midnight_s = midnightS(text.substr(0, begin));
    if (!midnight_s || !(clock[0] < 1000) || clock[1] >= 60 || clock[2] > 61) return std::nullopt;
    return ClockReading{.midnight_s = *midnight_s,
                        .since_midnight_s = clock[0] * 3600 + clock[1] * 60 + clock[2],
                        .zone = rest};
}

}  // namespace

std::optional<double> parseTimeS(std::string_view text) {
    const std::optional<ClockReading> read = readClock(text);
    if (!read) return std::nullopt;
    // A log may write more after its offset, as in "+0200 (CEST)". Its times count from its first, so an
    // unknown zone does no harm.
    const std::string_view zone = read->zone;
    const std::string_view first_word = zone.substr(0, zone.find_first_of(" [("));
    return read->midnight_s + read->since_midnight_s -
           zoneOffsetS(zone).value_or(zoneOffsetS(first_word).value_or(0));
}

double parseMomentS(std::string_view text, std::string_view subject) {
    constexpr double kWholeDayS = 24 * 3600;
    const std::optional<ClockReading> read = readClock(text);
    const std::string_view date = text.substr(0, text.find(':'));
    if (!read || read->midnight_s <= 0 || read->since_midnight_s > kWholeDayS ||
        date.find_first_not_of("0123456789-/. Tt_,") != std::string_view::npos)
        throw InputError(fmt::format("{} must be a date and time such as 2030-05-17T09:30:00Z", subject));
    const std::optional<double> offset_s = zoneOffsetS(read->zone);
    if (!offset_s)
        throw InputError(fmt::format(
            "{} has the time zone '{}', which is unknown or stands for several; give its offset, as in UTC+2",
            subject, excerpt(read->zone)));
    return read->midnight_s + read->since_midnight_s - *offset_s;
}

std::string isoTime(double since_1970_s) {
    const std::chrono::sys_time<std::chrono::milliseconds> time(
        std::chrono::milliseconds(std::llround(since_1970_s * 1000)));
    const auto midnight = std::chrono::floor<std::chrono::days>(time);
    const std::chrono::year_month_day day(midnight);
    const auto ms = (time - midnight).count();
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", int(day.year()), unsigned(day.month()),
                       unsigned(day.day()), ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60, ms % 1000);
}

std::string dateAndTimeText(double since_1970_s) {
    return timeOfDayText(since_1970_s) + " UTC on " +
           isoTime(since_1970_s).substr(0, std::size("2000-01-01") - 1);
}

std::string timeOfDayText(double since_1970_s) {
    return isoTime(since_1970_s).substr(std::size("2000-01-01"), std::size("00:00:00") - 1);
}

}  // namespace radiowing
