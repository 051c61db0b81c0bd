#include <fmt/core.h>

#include <Eigen/Core>
#include <Eigen/LU>

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/maps/readers.h"
#include "core/io/text/encoding.h"
#include "core/scenario/limits.h"

namespace radiowing::maps {
namespace {

/// Wireless InSite writes -250, or a loss of 250, where no path arrives.
constexpr double kNoSignalDb = 250;

struct InSiteRow {
    LossSample sample;
    double distance_m;
};

/// loss = offset + sign × value.
struct InSiteMeaning {
    double offset_db;
    double sign;
};

std::optional<InSiteMeaning> meaningOf(std::string_view comment, const ImportOptions& options) {
    const std::string text = replaced(lowercase(comment), " ", "");
    const auto mentions = [&](std::string_view word) { return text.find(word) != std::string::npos; };
    if (mentions("pathloss(")) return InSiteMeaning{0, 1};
    if (mentions("pathgain(")) return InSiteMeaning{0, -1};
    if (!mentions("power(dbm")) return std::nullopt;
    if (!options.transmit_power_dbm)
        throw InputError("it holds received power but not the transmit power; give --tx-power-dbm");
    return InSiteMeaning{*options.transmit_power_dbm, -1};
}

std::vector<InSiteRow> parseInSite(std::string_view text, const ImportOptions& options) {
    std::optional<InSiteMeaning> meaning;
    std::vector<InSiteRow> rows;
    for (const std::string_view line : split(text, "\r\n")) {
        const std::vector<std::string_view> words = split(line);
        if (words.empty()) continue;
        if (words[0].starts_with('#')) {
            if (!meaning) meaning = meaningOf(line, options);
            continue;
        }
        if (!meaning)
            throw InputError("no # comment names the value as PathLoss(dB), PathGain(dB) or Power (dBm)");
        std::array<double, 6> numbers{};
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            const std::optional<double> number = i < words.size() ? parseNumber(words[i]) : std::nullopt;
            if (!number)
                throw InputError(
                    fmt::format("the row '{}' is not index, x, y, z, distance and value", excerpt(line)));
            numbers[i] = *number;
        }
        const double loss_db = std::abs(numbers[5]) >= kNoSignalDb
                                   ? std::nan("")
                                   : meaning->offset_db + meaning->sign * numbers[5];
        rows.push_back({{{numbers[1], numbers[2], numbers[3]}, loss_db}, numbers[4]});
    }
    return rows;
}

/// The file does not say where its transmitter is, but each row says how far away. About the mean
/// receiver, |p|² - d² = 2 p·t - |t|² is linear in t.
std::optional<Vec2> trilaterate(const std::vector<InSiteRow>& rows) {
    Vec3 mean;
    for (const InSiteRow& row : rows) mean += row.sample.position * (1.0 / countOf(rows));
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Eigen::Vector3d right = Eigen::Vector3d::Zero();
    for (const InSiteRow& row : rows) {
        const Vec3 offset = row.sample.position - mean;
        const Eigen::Vector3d p(offset.x, offset.y, offset.z);
        normal += 2 * p * p.transpose();
        right += p * (p.squaredNorm() - square(row.distance_m));
    }
    const double spread = normal(0, 0) * normal(1, 1);
    if (!(spread - square(normal(0, 1)) > 1e-6 * spread) || std::min(normal(0, 0), normal(1, 1)) < 1e-6)
        return std::nullopt;
    // Receivers at one height leave the transmitter's own height open, and it is not needed.
    normal(2, 2) += 1e-6;
    const Eigen::Vector3d transmitter = normal.inverse() * right;
    return toCentimetre(mean.xy() + Vec2{transmitter.x(), transmitter.y()});
}

}  // namespace

MapPart listInSite(const std::filesystem::path& file, const ImportOptions& options) {
    const auto whole = [=] {
        return parseInSite(decodeLeniently(readBytes(file, limits::kMapFileBytes)), options);
    };
    const std::string head = decodeLeniently(readHead(file, 1 << 16));
    std::optional<Vec2> transmitter = options.transmitter;
    if (!transmitter)
        transmitter = trilaterate(parseInSite(std::string_view(head).substr(0, head.rfind('\n')), options));
    if (!transmitter) transmitter = trilaterate(whole());
    if (!transmitter && whole().empty()) throw InputError("it holds no values");
    if (!transmitter) throw InputError("its receivers do not span an area, so it is no map");
    return {{*transmitter}, file, [whole] {
                std::vector<LossSample> samples;
                for (const InSiteRow& row : whole()) samples.push_back(row.sample);
                return samples;
            }};
}

}  // namespace radiowing::maps
