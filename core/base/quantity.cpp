#include "core/base/quantity.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/text.h"
#include "core/base/units.h"

namespace radiowing {
namespace {

enum class Dimension { Power, Frequency, Time, Speed, Length, Data, DataRate, Mass, Energy, Angle };

struct NamedUnit {
    /// Separated by spaces. The first is the one that is shown.
    std::string_view spellings;
    Dimension dimension;
    /// In the first unit of its dimension. For decibels, that of 0 dB.
    double size;
    bool is_decibel = false;

    std::string_view name() const { return spellings.substr(0, spellings.find(' ')); }
};

/// Where only the case tells two apart, as in MB and Mb, a word in another case means the earlier one.
constexpr std::array<NamedUnit, 37> kNamedUnits{{
    {"W", Dimension::Power, 1},
    {"mW", Dimension::Power, 1e-3},
    {"dBm", Dimension::Power, 1e-3, true},
    {"dBW", Dimension::Power, 1, true},
    {"Hz", Dimension::Frequency, 1},
    {"kHz", Dimension::Frequency, 1e3},
    {"MHz", Dimension::Frequency, 1e6},
    {"GHz", Dimension::Frequency, 1e9},
    {"s sec second seconds", Dimension::Time, 1},
    {"ms", Dimension::Time, 1e-3},
    {"min mins minute minutes", Dimension::Time, 60},
    {"h hour hours", Dimension::Time, 3600},
    {"m/s", Dimension::Speed, 1},
    {"km/h kph", Dimension::Speed, 1 / 3.6},
    {"mph", Dimension::Speed, 0.44704},
    {"kn kt knots", Dimension::Speed, 1852.0 / 3600},
    {"m", Dimension::Length, 1},
    {"cm", Dimension::Length, 0.01},
    {"km", Dimension::Length, 1e3},
    {"ft feet", Dimension::Length, kFootM},
    {"MB", Dimension::Data, 1},
    {"kB", Dimension::Data, 1e-3},
    {"GB", Dimension::Data, 1e3},
    {"Mbit Mb", Dimension::Data, 1.0 / 8},
    {"kbit kb", Dimension::Data, 1e-3 / 8},
    {"Gbit Gb", Dimension::Data, 1e3 / 8},
    {"Mbit/s Mbps Mb/s", Dimension::DataRate, 1},
    {"kbit/s kbps kb/s", Dimension::DataRate, 1e-3},
    {"MB/s MBps", Dimension::DataRate, 8},
    {"kB/s kBps", Dimension::DataRate, 8e-3},
    {"kg", Dimension::Mass, 1},
    {"g", Dimension::Mass, 1e-3},
    {"lb", Dimension::Mass, 0.45359237},
    {"Wh", Dimension::Energy, 1},
    {"kWh", Dimension::Energy, 1e3},
    {"deg °", Dimension::Angle, 1},
    {"rad", Dimension::Angle, toDegrees(1)},
}};

const NamedUnit* unitSpelt(std::string_view word) {
    for (const bool ignores_case : {false, true}) {
        for (const NamedUnit& unit : kNamedUnits) {
            for (const std::string_view spelling : split(unit.spellings)) {
                if (ignores_case ? lowercase(spelling) == lowercase(word) : spelling == word) return &unit;
            }
        }
    }
    return nullptr;
}

/// "14:56" or "1:02:03".
std::optional<double> parseClockS(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, ":");
    if (parts.size() < 2 || parts.size() > 3 || std::ssize(parts) != std::ranges::count(text, ':') + 1)
        return std::nullopt;
    double time_s = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const std::optional<double> number = parseNumber(parts[i]);
        if (!number || std::signbit(*number) || (i > 0 && *number >= 60)) return std::nullopt;
        time_s = 60 * time_s + *number;
    }
    return time_s;
}

}  // namespace

std::optional<double> converted(double value, std::string_view from, std::string_view to) {
    if (lowercase(from) == lowercase(to) && unitSpelt(from) == unitSpelt(to)) return value;
    const NamedUnit* source = unitSpelt(from);
    const NamedUnit* target = unitSpelt(to);
    if (source == nullptr || target == nullptr || source->dimension != target->dimension) return std::nullopt;
    const double ratio = (source->is_decibel ? gainFromLoss(-value) : value) * source->size / target->size;
    // Rounding to 12 digits makes 20 dBm exactly 0.1 W. It also turns away what is not finite.
    return parseNumber(fmt::format("{:.12g}", target->is_decibel ? 10 * std::log10(ratio) : ratio));
}

std::optional<double> parseQuantity(std::string_view text, std::string_view unit,
                                    std::string_view bare_unit) {
    text = trimmed(text);
    if (const std::optional<double> time_s = parseClockS(text)) return converted(*time_s, "s", unit);
    // The number is the longest start of the text that is one.
    constexpr std::size_t kLongestNumber = 64;
    for (std::size_t length = std::min(text.size(), kLongestNumber); length > 0; --length) {
        const std::optional<double> number = parseNumber(text.substr(0, length));
        if (!number) continue;
        const std::string_view word = trimmed(text.substr(length));
        return converted(*number, word.empty() ? bare_unit : word, unit);
    }
    return std::nullopt;
}

std::string quantityRule(std::string_view unit) {
    const NamedUnit* own = unitSpelt(unit);
    std::vector<std::string_view> names;
    for (const NamedUnit& other : kNamedUnits) {
        if (own != nullptr && other.dimension == own->dimension) names.push_back(other.name());
    }
    if (names.empty()) return "a number such as 2.5";
    return fmt::format("a number such as 2.5, in {} or {}", fmt::join(names.begin(), names.end() - 1, ", "),
                       names.back());
}

std::string clockText(double time_s) {
    const long long seconds = std::llround(time_s);
    if (seconds < 3600) return fmt::format("{}:{:02}", seconds / 60, seconds % 60);
    return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace radiowing
