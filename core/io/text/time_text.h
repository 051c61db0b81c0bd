#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace radiowing {

/// Seconds since 1970 for a date that starts with its year, as in ISO 8601. Seconds since midnight for a
/// time alone, and for dates such as 01/02/2024, whose day and month cannot be told apart.
std::optional<double> parseTimeS(std::string_view text);

/// The same for a moment that must be right: it needs a date, and a zone that is known. Without a zone it is
/// in UTC. Throws InputError, which begins with `subject`.
double parseMomentS(std::string_view text, std::string_view subject);

/// Such as 2000-01-01T00:00:01.500Z.
std::string isoTime(double since_1970_s);
/// Its hours, minutes and whole seconds alone.
std::string timeOfDayText(double since_1970_s);
/// For people: "09:30:00 UTC on 2030-05-17".
std::string dateAndTimeText(double since_1970_s);

}  // namespace radiowing
