// A .tlog is MAVLink frames with a time stamp before each. Four messages are wanted, so the bytes are
// searched for frames that have their numbers and a right checksum. That also gets past damage. The layout is
// that of MAVLink's guide to packet serialization.

#include <fmt/core.h>

#include <map>

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/geometry/polyline.h"
#include "core/io/export/flight_log.h"
#include "core/io/flights/binary_log.h"

namespace radiowing {
namespace {

struct MessageKind {
    std::uint32_t id;
    std::size_t bytes;
    /// MAVLink's CRC_EXTRA: a hash of the message's layout, which is the last byte that goes into the
    /// checksum.
    char crc_extra;
};
constexpr MessageKind kHeartbeat{.id = 0, .bytes = 9, .crc_extra = 50};
constexpr MessageKind kSystemTime{.id = 2, .bytes = 12, .crc_extra = '\x89'};
constexpr MessageKind kGlobalPositionInt{.id = 33, .bytes = 28, .crc_extra = 104};
constexpr MessageKind kMissionItemReached{.id = 46, .bytes = 2, .crc_extra = 11};

constexpr std::size_t kStampBytes = 8;

/// CRC-16/MCRF4XX.
std::uint32_t mavlinkChecksum(std::string_view bytes) {
    constexpr std::uint32_t kReversedPolynomial = 0x8408;
    std::uint32_t crc = 0xffff;
    for (const char byte : bytes) {
        crc ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ ((crc & 1U) != 0 ? kReversedPolynomial : 0);
    }
    return crc;
}

struct MavlinkMessage {
    int system;
    std::string payload;

    std::uint32_t unsignedAt(std::size_t offset) const {
        return static_cast<std::uint32_t>(littleEndian(std::string_view(payload).substr(offset, 4)));
    }
    double signedAt(std::size_t offset) const { return static_cast<std::int32_t>(unsignedAt(offset)); }
};

/// Returns the message if these bytes begin with a valid frame of this kind. A frame is a header, the payload
/// and two bytes of checksum. The header begins with a start byte and the payload's length. The sender's
/// system id is its byte 3 in version 1, and byte 5 in version 2. It ends with the message id, of one or
/// three bytes.
std::optional<MavlinkMessage> messageAt(std::string_view bytes, const MessageKind& kind) {
    const bool is_version_2 = bytes[0] == '\xfd';
    const std::size_t header = is_version_2 ? 10 : 6;
    if ((!is_version_2 && bytes[0] != '\xfe') || bytes.size() < header) return std::nullopt;
    const std::size_t length = littleEndian(bytes.substr(1, 1));
    const std::uint64_t id = littleEndian(is_version_2 ? bytes.substr(7, 3) : bytes.substr(5, 1));
    if (id != kind.id || length > kind.bytes || bytes.size() < header + length + 2) return std::nullopt;
    const std::string summed = std::string(bytes.substr(1, header + length - 1)) + kind.crc_extra;
    if (mavlinkChecksum(summed) != littleEndian(bytes.substr(header + length, 2))) return std::nullopt;
    MavlinkMessage message{.system = static_cast<int>(littleEndian(bytes.substr(is_version_2 ? 5 : 3, 1))),
                           .payload = std::string(bytes.substr(header, length))};
    // Version 2 leaves off the zeros at the end.
    message.payload.resize(kind.bytes);
    return message;
}

/// The ground station's time before a frame, in big-endian microseconds since 1970.
double stampBeforeS(std::string_view bytes, std::size_t frame) {
    if (frame < kStampBytes) return 0;
    std::string stamp(bytes.substr(frame - kStampBytes, kStampBytes));
    std::ranges::reverse(stamp);
    return static_cast<double>(littleEndian(stamp)) / 1e6;
}

/// Walks from frame to frame by their lengths. Only the wanted messages' checksums are known.
LogDamage findDamage(std::string_view bytes) {
    constexpr std::size_t kSignatureBytes = 13;
    const auto beginsFrame = [&](std::size_t at) {
        return at + kStampBytes >= bytes.size() || bytes[at + kStampBytes] == '\xfd' ||
               bytes[at + kStampBytes] == '\xfe';
    };
    LogDamage damage;
    for (std::size_t at = 0; at < bytes.size();) {
        const std::string_view frame = bytes.substr(std::min(at + kStampBytes, bytes.size()));
        std::size_t size = kStampBytes + 8;
        if (frame.size() > 2) size += littleEndian(frame.substr(1, 1));
        if (frame.size() > 2 && frame[0] == '\xfd')
            size += 4 + (littleEndian(frame.substr(2, 1)) & 1U) * kSignatureBytes;
        const bool fits = beginsFrame(at) && beginsFrame(at + size);
        if (fits && at + size > bytes.size()) damage.cutOff();
        if (!fits) damage.skipByte();
        at += fits ? size : 1;
    }
    return damage;
}

/// What one vehicle has sent.
class VehicleMessages {
public:
    void addPosition(const MavlinkMessage& message, double stamp_s, const LocalFrame& frame) {
        // A radio may repeat or reorder messages. A clock that goes back by more than this has been
        // restarted.
        constexpr double kRebootS = 5;
        // The fields are time_boot_ms, lat and lon in 1e-7 degrees, and relative_alt in millimetres.
        const double time_s = message.unsignedAt(0) / 1e3;
        const GeoPoint place{.latitude_deg = message.signedAt(4) / 1e7,
                             .longitude_deg = message.signedAt(8) / 1e7};
        const double above_home_m = message.signedAt(16) / 1e3;
        // Before its first fix, a vehicle reports 0, 0.
        if (place == GeoPoint() || std::abs(place.latitude_deg) > 90) return;
        if (boots_.empty() || time_s < boots_.back().logged.track.time_s.back() - kRebootS) {
            boots_.emplace_back();
        } else if (time_s <= boots_.back().logged.track.time_s.back()) {
            return;
        }
        Boot& boot = boots_.back();
        boot.logged.track.add(time_s, atHeight(frame.toLocal(place), above_home_m));
        if (isSince1970(stamp_s)) boot.stamped_zero_s.push_back(stamp_s - time_s);
        if (has_untimed_arrival_) boot.logged.arrivals_s.push_back(time_s);
        has_untimed_arrival_ = false;
    }

    /// This message has no time of its own, and gets that of the next position. PX4 sends it several times.
    void addItemReached(const MavlinkMessage& message) {
        const std::uint32_t item = message.unsignedAt(0);
        if (last_item_ != item) has_untimed_arrival_ = true;
        last_item_ = item;
    }

    /// The fields are time_unix_usec and time_boot_ms.
    void addSystemTime(const MavlinkMessage& message) {
        const double since_1970_s = LogField{.size = 8, .scale = 1e-6}.in(message.payload);
        if (!boots_.empty() && isSince1970(since_1970_s))
            boots_.back().own_zero_s.push_back(since_1970_s - message.unsignedAt(8) / 1e3);
    }

    /// After custom_mode come the type and the autopilot. A camera or a gimbal has none of the latter.
    void addHeartbeat(const MavlinkMessage& message) {
        constexpr char kNoAutopilot = 8;
        if (message.payload[5] != kNoAutopilot) is_rover_ = isSurfaceVehicle(message.payload[4]);
    }

    /// How often the vehicle was switched on.
    int bootCount() const { return countOf(boots_); }

    /// That of the time in which it went farthest.
    LoggedTrack longestTrack(Report& report) const {
        const Boot& boot = *std::ranges::max_element(
            boots_, {}, [](const Boot& each) { return polylineLength<Vec3>(each.logged.track.position); });
        LoggedTrack logged = boot.logged;
        logged.is_on_wheels = is_rover_;
        if (!boot.ranInRealTime()) {
            report.emplace_back(
                "it was not recorded in real time, as in a simulator, so its UTC is not used");
            return logged;
        }
        // A message is stamped when it arrives, so the least offsets are the truest.
        constexpr double kPromptShare = 0.1;
        if (!boot.stamped_zero_s.empty()) logged.utc_of_zero_s = quantile(boot.stamped_zero_s, kPromptShare);
        if (boot.own_zero_s.empty()) return logged;
        // The vehicle's own UTC is from its satellites, and so better than a laptop's, unless it is far off.
        constexpr double kMostDisagreementS = 120;
        const double own_s = quantile(boot.own_zero_s, 0.5);
        if (std::abs(own_s - logged.utc_of_zero_s.value_or(own_s)) <= kMostDisagreementS)
            logged.utc_of_zero_s = own_s;
        return logged;
    }

private:
    struct Boot {
        LoggedTrack logged;
        /// The UTC of its time 0, by each of the ground station's stamps, and by each of its own reports.
        std::vector<double> stamped_zero_s;
        std::vector<double> own_zero_s;

        /// Whether the stamps keep pace with the vehicle's clock over most tenths of the log. A laptop that
        /// sets its clock spoils only one.
        bool ranInRealTime() const {
            constexpr int kParts = 10;
            constexpr double kMostDriftShare = 0.1;
            constexpr double kJitterS = 0.5;
            const std::size_t step = stamped_zero_s.size() / (kParts + 1);
            if (step == 0) return true;
            std::vector<double> drifts_s(kParts);
            for (int i = 0; i < kParts; ++i)
                drifts_s[i] = stamped_zero_s[(i + 1) * step] - stamped_zero_s[i * step];
            const double part_s = (logged.track.time_s.back() - logged.track.time_s.front()) / kParts;
            return std::abs(quantile(drifts_s, 0.5)) <= kJitterS + kMostDriftShare * part_s;
        }
    };

    std::vector<Boot> boots_;
    std::optional<bool> is_rover_;
    std::optional<std::uint32_t> last_item_;
    bool has_untimed_arrival_ = false;
};

}  // namespace

std::vector<LoggedTrack> parseTelemetryLog(std::string_view bytes, const Scenario& scenario, Report& report) {
    const LocalFrame frame = requireFrame(scenario, "a telemetry log");
    std::map<int, VehicleMessages> vehicles;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const std::string_view rest = bytes.substr(at);
        if (const auto position = messageAt(rest, kGlobalPositionInt))
            vehicles[position->system].addPosition(*position, stampBeforeS(bytes, at), frame);
        if (const auto reached = messageAt(rest, kMissionItemReached))
            vehicles[reached->system].addItemReached(*reached);
        if (const auto time = messageAt(rest, kSystemTime)) vehicles[time->system].addSystemTime(*time);
        if (const auto heartbeat = messageAt(rest, kHeartbeat))
            vehicles[heartbeat->system].addHeartbeat(*heartbeat);
    }
    std::vector<LoggedTrack> tracks;
    for (const auto& [system, vehicle] : vehicles) {
        if (vehicle.bootCount() == 0) continue;
        tracks.push_back(vehicle.longestTrack(report));
        tracks.back().vehicle = fmt::format("system {}", system);
        if (vehicle.bootCount() > 1)
            report.push_back(
                fmt::format("system {} was started {} times; the one in which it flew farthest is taken",
                            system, vehicle.bootCount()));
    }
    if (tracks.empty())
        throw InputError("this telemetry log has no GLOBAL_POSITION_INT message with a position");
    findDamage(bytes).describe(tracks.front().track.time_s.back(), report);
    return tracks;
}

}  // namespace radiowing
