#include <fmt/core.h>

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/maps/readers.h"
#include "core/io/text/encoding.h"
#include "core/scenario/limits.h"

namespace radiowing::maps {
namespace {

struct WinPropHeader {
    std::optional<Vec2> location;
    std::optional<double> power_dbm;
    double height_m = 0;
    std::vector<double> times_s;
};

std::optional<double> numberAt(const std::vector<std::string_view>& words, std::size_t index) {
    return index < words.size() ? parseNumber(replaced(words[index], ",", ".")) : std::nullopt;
}

std::optional<double> powerDbm(const std::vector<std::string_view>& words) {
    const std::optional<double> value = numberAt(words, 3);
    const std::string unit = words.size() > 4 ? lowercase(words[4]) : "";
    if (!value || unit == "dbm") return value;
    if (unit == "dbw") return *value + 30;
    if (*value > 0 && (unit == "w" || unit == "mw")) return -lossFromGain(*value) + (unit == "w" ? 30 : 0);
    return std::nullopt;
}

WinPropHeader parseWinPropHeader(std::string_view text) {
    WinPropHeader header;
    for (const std::string_view line : split(text, "\r\n")) {
        const std::vector<std::string_view> words = split(line);
        if (words.empty()) continue;
        if (words[0] == "Trajectory")
            throw InputError(
                "this WinProp export follows a trajectory, so it is no grid; export an area prediction");
        if (words[0] == "BEGIN_DATA") {
            if (!header.location) throw InputError("ANTENNA 1 LOCATION is missing or is not three numbers");
            if (!header.power_dbm)
                throw InputError("ANTENNA 1 POWER is missing, or is not in dBm, dBW, W or mW");
            if (header.times_s.empty()) header.times_s.push_back(0);
            return header;
        }
        if (words[0] == "HEIGHT") header.height_m = numberAt(words, 1).value_or(0);
        for (std::size_t i = 1; words[0] == "TIME_STEP" && numberAt(words, i); ++i)
            header.times_s.push_back(*numberAt(words, i));
        if (words[0] != "ANTENNA" || words.size() < 3) continue;
        if (words[1] != "1")
            throw InputError("it has several antennas; export one file for each transmitter");
        if (words[2] == "LOCATION" && numberAt(words, 3) && numberAt(words, 4))
            header.location = {*numberAt(words, 3), *numberAt(words, 4)};
        if (words[2] == "POWER") header.power_dbm = powerDbm(words);
    }
    throw InputError("BEGIN_DATA is missing");
}

/// A point's rows follow one another, one for each time step.
std::vector<LossSample> readWinPropStep(const std::filesystem::path& file, const WinPropHeader& header,
                                        int step, bool holds_loss) {
    const std::string text = decodeLeniently(readBytes(file, limits::kMapFileBytes));
    const std::size_t begin = text.find("BEGIN_DATA");
    const std::size_t end = text.find("END_DATA", begin);
    if (end == std::string::npos) throw InputError("END_DATA is missing, so the file is truncated");

    std::vector<LossSample> samples;
    std::optional<Vec3> last;
    int repeat = 0;
    for (const std::string_view line : split(std::string_view(text).substr(begin, end - begin), "\r\n")) {
        const std::vector<std::string_view> words = split(line);
        if (words.empty() || words[0] == "BEGIN_DATA") continue;
        const std::optional<double> z = words.size() == 3 ? header.height_m : numberAt(words, 2);
        if (!numberAt(words, 0) || !numberAt(words, 1) || !z)
            throw InputError(fmt::format("the row '{}' is not x, y, z and a value", excerpt(line)));
        const Vec3 position{*numberAt(words, 0), *numberAt(words, 1), *z};
        repeat = position == last ? repeat + 1 : 0;
        last = position;
        // "N.C." stands where nothing was computed.
        const double value = numberAt(words, words.size() == 3 ? 2 : 3).value_or(std::nan(""));
        if (repeat == step)
            samples.push_back({position, holds_loss ? std::abs(value) : *header.power_dbm - value});
    }
    return samples;
}

}  // namespace

bool isWinProp(std::string_view head) {
    return head.find("ANTENNA") != std::string_view::npos &&
           head.find("LOWER_LEFT") != std::string_view::npos;
}

std::vector<MapPart> listWinProp(const std::filesystem::path& file, Report& report) {
    const WinPropHeader header = parseWinPropHeader(decodeLeniently(readHead(file, 1 << 16)));
    // Nothing in the file tells power from loss; WinProp puts it in the name.
    const bool holds_loss = lowercase(file.stem().string()).ends_with("path loss");
    report.emplace_back(
        holds_loss
            ? "WinProp files named 'Path Loss' are read as loss."
            : "WinProp's values are read as received power, and taken from the header's transmit power.");
    std::vector<MapPart> parts;
    parts.reserve(header.times_s.size());
    const auto shared = std::make_shared<const WinPropHeader>(header);
    for (int step = 0; step < countOf(header.times_s); ++step)
        parts.push_back({{*header.location, header.times_s[step]}, file, [=] {
                             return readWinPropStep(file, *shared, step, holds_loss);
                         }});
    return parts;
}

}  // namespace radiowing::maps
