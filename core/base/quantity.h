#pragma once

// Numbers with units, as people type and read them.

#include <optional>
#include <string>
#include <string_view>

namespace radiowing {

/// From one unit to another of its kind, such as "W" to "dBm". Nothing if they are of different kinds.
std::optional<double> converted(double value, std::string_view from, std::string_view to);

/// The value in `unit` of a text such as "20 dBm" or "2.4GHz". A bare number is in `bare_unit`, and a time
/// may also be minutes and seconds, as in "14:56". Nothing if the text is none of these, or is of another
/// kind.
std::optional<double> parseQuantity(std::string_view text, std::string_view unit, std::string_view bare_unit);

/// What parseQuantity() takes, as the end of a sentence: "a number such as 2.5, in W, mW, dBm or dBW".
std::string quantityRule(std::string_view unit);

/// In whole seconds, as in "14:56" or "1:02:03".
std::string clockText(double time_s);

}  // namespace radiowing
