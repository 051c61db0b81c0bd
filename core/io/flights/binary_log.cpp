#include "core/io/flights/binary_log.h"

#include <fmt/core.h>

#include <bit>

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

/// Whether a row lies so far from both of its neighbours that no vehicle could get there and back in time.
bool isSpike(const FlightTrack& rows, std::size_t before, std::size_t row, std::size_t after) {
    constexpr double kNoiseM = 1;
    constexpr double kMostAccelMps2 = 20;
    const auto apartM = [&](std::size_t one, std::size_t other) {
        return distance(rows.position[one], rows.position[other]);
    };
    const double half_span_s = (rows.time_s[after] - rows.time_s[before]) / 2;
    return std::min(apartM(before, row), apartM(row, after)) >
           apartM(before, after) + kNoiseM + kMostAccelMps2 * square(half_span_s) / 2;
}

}  // namespace

std::uint64_t littleEndian(std::string_view bytes) {
    std::uint64_t value = 0;
    for (std::size_t i = bytes.size(); i > 0; --i)
        value = value << 8U | static_cast<unsigned char>(bytes[i - 1]);
    return value;
}

double LogField::in(std::string_view record) const {
    if (size == 0 || size > 8 || offset + size > record.size())
        return std::numeric_limits<double>::quiet_NaN();
    const std::uint64_t bits = littleEndian(record.substr(offset, size));
    if (kind == NumberKind::Real)
        return scale * (size == 8 ? std::bit_cast<double>(bits)
                                  : std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
    if (kind == NumberKind::Unsigned) return scale * static_cast<double>(bits);
    // Two's complement: the highest bit counts negatively.
    const std::uint64_t sign = std::uint64_t{1} << (8 * size - 1);
    return scale * static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
}

void LogDamage::describe(double last_s, Report& report) const {
    const std::string end = fmt::format("its last position is at its time {:.1f} s", last_s);
    if (skipped_bytes_ > 0 || skipped_rows_ > 0)
        noteWarning(report,
                    fmt::format("it is damaged: {} bytes and {} impossible positions are left out, and {}",
                                skipped_bytes_, skipped_rows_, end));
    if (is_cut_off_) noteWarning(report, "it is cut off within a record, and " + end);
}

void OnboardTrack::addPosition(double time_s, GeoPoint place, double height_m) {
    // Before its first fix, a vehicle reports 0, 0.
    if (place == GeoPoint()) return;
    const bool is_on_earth = std::abs(place.latitude_deg) <= 90 && std::abs(place.longitude_deg) <= 180 &&
                             std::abs(height_m) <= 2 * limits::kHeightM;
    rows_.add(is_on_earth ? time_s : std::numeric_limits<double>::quiet_NaN(),
              is_on_earth ? atHeight(frame_.toLocal(place), height_m) : Vec3{});
}

void OnboardTrack::addUtc(double time_s, double since_1970_s) {
    if (isSince1970(since_1970_s) && std::isfinite(time_s)) utc_of_zero_s_.push_back(since_1970_s - time_s);
}

LoggedTrack OnboardTrack::finish(LogDamage damage, std::string_view lack, Report& report) && {
    const auto canFollow = [&](std::size_t earlier, std::size_t later) {
        constexpr double kFastestMps = 100;
        constexpr double kLargestJumpM = 10;
        constexpr double kLongestGapS = 3600;
        const double gap_s = rows_.time_s[later] - rows_.time_s[earlier];
        return gap_s >= 0 && gap_s < kLongestGapS &&
               distance(rows_.position[earlier], rows_.position[later]) <=
                   kLargestJumpM + kFastestMps * gap_s;
    };
    LoggedTrack logged{.vehicle = {}};
    const std::size_t count = rows_.time_s.size();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_first = logged.track.time_s.empty();
        const bool follows = !is_first && canFollow(kept, i);
        // The next rows vote, since one of them may be damaged too.
        constexpr std::size_t kVotingRows = 5;
        int in_favour = 0;
        int against = 0;
        for (std::size_t next = i + 1; next < std::min(i + 1 + kVotingRows, count); ++next) {
            if (canFollow(i, next)) {
                ++in_favour;
            } else if (is_first || canFollow(kept, next)) {
                ++against;
            }
        }
        const bool is_stray =
            against > in_favour || (!is_first && i + 1 < count && isSpike(rows_, kept, i, i + 1));
        const bool leads_on = in_favour > against;
        // An estimator may really jump, and then goes on from its new place.
        const bool is_later = is_first || rows_.time_s[i] > rows_.time_s[kept];
        if (is_stray || !(follows || (leads_on && is_later))) {
            damage.skipRow();
        } else if (is_later) {
            logged.track.add(rows_.time_s[i], rows_.position[i]);
            kept = i;
        }
    }
    if (logged.track.time_s.empty()) throw InputError(std::string(lack));
    if (!utc_of_zero_s_.empty()) logged.utc_of_zero_s = quantile(utc_of_zero_s_, 0.5);
    damage.describe(logged.track.time_s.back(), report);
    return logged;
}

}  // namespace radiowing
