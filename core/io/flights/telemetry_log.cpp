// A .tlog is MAVLink frames with a time stamp before each. One message is wanted, so the bytes are searched
// for frames that have its number and a right checksum. That also gets past damage. The layout is that of
// MAVLink's guide to packet serialization.

#include <fmt/core.h>

#include <map>

#include "core/base/error.h"
#include "core/geometry/polyline.h"
#include "core/io/export/flight_log.h"
#include "core/io/flights/log_readers.h"

namespace radiowing {
namespace {

constexpr std::uint32_t kGlobalPositionId = 33;
constexpr std::size_t kGlobalPositionBytes = 28;
/// Stands for the message's layout, and ends its checksum.
constexpr char kGlobalPositionCrcExtra = 104;

std::uint32_t littleEndian(std::string_view bytes) {
    std::uint32_t value = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) value = value << 8U | static_cast<unsigned char>(bytes[i]);
    return value;
}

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

struct PositionFrame {
    int system;
    std::string payload;

    double field(std::size_t offset) const {
        return static_cast<std::int32_t>(littleEndian(std::string_view(payload).substr(offset, 4)));
    }
    double bootS() const { return littleEndian(std::string_view(payload).substr(0, 4)) / 1e3; }
    GeoPoint place() const { return {field(4) / 1e7, field(8) / 1e7}; }
    double aboveHomeM() const { return field(16) / 1e3; }
};

/// If these bytes begin with one.
std::optional<PositionFrame> positionFrameAt(std::string_view bytes) {
    const bool is_version_2 = bytes[0] == '\xfd';
    const std::size_t header = is_version_2 ? 10 : 6;
    if ((!is_version_2 && bytes[0] != '\xfe') || bytes.size() < header) return std::nullopt;
    const std::size_t length = littleEndian(bytes.substr(1, 1));
    const std::uint32_t id = littleEndian(is_version_2 ? bytes.substr(7, 3) : bytes.substr(5, 1));
    if (id != kGlobalPositionId || length > kGlobalPositionBytes || bytes.size() < header + length + 2)
        return std::nullopt;
    const std::string summed = std::string(bytes.substr(1, header + length - 1)) + kGlobalPositionCrcExtra;
    if (mavlinkChecksum(summed) != littleEndian(bytes.substr(header + length, 2))) return std::nullopt;
    PositionFrame frame{static_cast<int>(littleEndian(bytes.substr(is_version_2 ? 5 : 3, 1))),
                        std::string(bytes.substr(header, length))};
    // Version 2 leaves off the zeros at the end.
    frame.payload.resize(kGlobalPositionBytes);
    return frame;
}

double lengthOf(const FlightTrack& track) {
    return polylineLength<Vec3>(track.position);
}

}  // namespace

std::vector<LoggedTrack> parseTelemetryLog(std::string_view bytes, const Scenario& scenario, Report& report) {
    // A radio may repeat or reorder messages. A clock that goes back by more than this has been restarted.
    constexpr double kRebootS = 5;
    const LocalFrame local = requireFrame(scenario, "a telemetry log");
    std::map<int, std::vector<FlightTrack>> boots_of_system;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const std::optional<PositionFrame> frame = positionFrameAt(bytes.substr(at));
        // Before its first fix, a vehicle reports 0, 0.
        if (!frame || frame->place() == GeoPoint() || std::abs(frame->place().latitude_deg) > 90) continue;
        std::vector<FlightTrack>& boots = boots_of_system[frame->system];
        if (boots.empty() || frame->bootS() < boots.back().time_s.back() - kRebootS) boots.emplace_back();
        if (boots.back().time_s.empty() || frame->bootS() > boots.back().time_s.back())
            boots.back().add(frame->bootS(), atHeight(local.toLocal(frame->place()), frame->aboveHomeM()));
    }
    if (boots_of_system.empty())
        throw InputError("this telemetry log has no GLOBAL_POSITION_INT message with a position");
    std::vector<LoggedTrack> tracks;
    for (const auto& [system, boots] : boots_of_system) {
        tracks.push_back({fmt::format("system {}", system), *std::ranges::max_element(boots, {}, lengthOf)});
        if (boots.size() > 1)
            report.push_back(
                fmt::format("system {} was started {} times; the one in which it flew farthest is taken",
                            system, boots.size()));
    }
    return tracks;
}

}  // namespace radiowing
