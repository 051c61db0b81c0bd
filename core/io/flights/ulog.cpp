// PX4's onboard log, after the page "ULog File Format" of its guide. A header of 16 bytes is followed by
// messages, each with two bytes for its size and a letter for its type. F describes a topic's fields, A gives
// a topic a number, D holds data under such a number, and P holds a parameter.

#include <charconv>
#include <map>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/flights/binary_log.h"

namespace radiowing {
namespace {

constexpr std::string_view kULogMagic = "ULog\x01\x12\x35";
constexpr std::size_t kULogHeaderBytes = 16;
constexpr std::size_t kMessageHeaderBytes = 3;

/// From a text such as "uint64_t timestamp;float[3] velocity;", as far as the first field of a nested type.
/// The ones needed here come before any.
LogFields readFields(std::string_view text) {
    using enum NumberKind;
    static const LogFields kTypes{{"int8_t", {0, 1, Signed}},
                                  {"uint8_t", {0, 1}},
                                  {"int16_t", {0, 2, Signed}},
                                  {"uint16_t", {0, 2}},
                                  {"int32_t", {0, 4, Signed}},
                                  {"uint32_t", {0, 4}},
                                  {"int64_t", {0, 8, Signed}},
                                  {"uint64_t", {0, 8}},
                                  {"float", {0, 4, Real}},
                                  {"double", {0, 8, Real}},
                                  {"bool", {0, 1}},
                                  {"char", {0, 1}}};
    LogFields fields;
    for (std::size_t offset = 0; !text.empty();) {
        const std::string_view declaration = text.substr(0, text.find(';'));
        text.remove_prefix(std::min(declaration.size() + 1, text.size()));
        const std::size_t type_end = declaration.find_first_of("[ ");
        const auto type = kTypes.find(declaration.substr(0, type_end));
        if (type == kTypes.end() || type_end == std::string_view::npos) break;
        std::uint16_t count = 1;
        if (declaration[type_end] == '[')
            std::from_chars(declaration.data() + type_end + 1, declaration.data() + declaration.size(),
                            count);
        LogField field = type->second;
        field.offset = offset;
        offset += count * field.size;
        fields.emplace(declaration.substr(declaration.rfind(' ') + 1), field);
    }
    return fields;
}

class ULogReader {
public:
    explicit ULogReader(const LocalFrame& frame) : track_(frame) {}

    LoggedTrack read(std::string_view bytes, Report& report) && {
        LogDamage damage;
        bool is_in_step = true;
        for (std::size_t at = kULogHeaderBytes; at < bytes.size();) {
            const std::string_view rest = bytes.substr(at);
            const std::size_t size = kMessageHeaderBytes + littleEndian(rest.substr(0, 2));
            // After damage, bytes may look like one message by chance, but hardly like several.
            const bool fits = is_in_step ? beginsWithMessages(rest, 2, /*most_bytes=*/rest.size())
                                         : beginsWithMessages(rest, kMessagesToTrust, kLongestUsualBytes);
            if (is_in_step && size > rest.size() && rest.size() < kLongestUsualBytes) {
                damage.cutOff();
                break;
            }
            is_in_step = fits;
            if (fits) readMessage(rest[2], rest.substr(kMessageHeaderBytes, size - kMessageHeaderBytes));
            if (!fits) damage.skipByte();
            at += fits ? size : 1;
        }
        LoggedTrack logged = std::move(track_).finish(
            damage, "this log has no vehicle_global_position with a position", report);
        const double home_m = home_m_.value_or(logged.track.position.front().z);
        for (Vec3& point : logged.track.position) point.z -= home_m;
        logged.is_on_wheels = is_rover_;
        return logged;
    }

private:
    /// A longer message is taken for a damaged size, if it runs past the end or follows damage.
    static constexpr std::size_t kLongestUsualBytes = 4096;
    static constexpr int kMessagesToTrust = 5;

    struct Topic {
        std::string name;
        LogFields fields;
    };

    /// Whether so many headers follow each other, or as many as the file still holds. The first message must
    /// be whole.
    static bool beginsWithMessages(std::string_view bytes, int count, std::size_t most_bytes) {
        for (int i = 0; i < count; ++i) {
            if (bytes.size() < kMessageHeaderBytes) return i > 0;
            // A later version may bring more types, and a reader is to skip them.
            if (bytes[2] < 'A' || bytes[2] > 'Z') return false;
            const std::size_t size = kMessageHeaderBytes + littleEndian(bytes.substr(0, 2));
            if (i + 1 < count && size > most_bytes) return false;
            if (size > bytes.size()) return i > 0;
            bytes.remove_prefix(size);
        }
        return true;
    }

    void readMessage(char type, std::string_view body) {
        if (const std::size_t colon = body.find(':'); type == 'F' && colon != std::string_view::npos)
            formats_[std::string(body.substr(0, colon))] = readFields(body.substr(colon + 1));
        // Its first byte tells the instances of a topic apart, such as two receivers.
        if (type == 'A' && body.size() > 3) {
            const std::string name(body.substr(3));
            topics_[littleEndian(body.substr(1, 2))] = {.name = body[0] == 0 ? name : "",
                                                        .fields = formats_[name]};
        }
        if (constexpr std::string_view kKey = "\x10int32_t MAV_TYPE"; type == 'P' && body.starts_with(kKey))
            is_rover_ = isSurfaceVehicle(LogField{.offset = kKey.size(), .size = 4}.in(body));
        if (type != 'D' || body.size() < 2) return;
        const auto topic = topics_.find(littleEndian(body.substr(0, 2)));
        if (topic != topics_.end()) readData(topic->second, body.substr(2));
    }

    void readData(const Topic& topic, std::string_view record) {
        const auto number = [&](std::string_view field) { return numberIn(record, topic.fields, field); };
        if (topic.name == "vehicle_global_position")
            track_.addPosition(number("timestamp") / 1e6,
                               {.latitude_deg = number("lat"), .longitude_deg = number("lon")},
                               number("alt"));
        if (topic.name == "vehicle_gps_position" || topic.name == "sensor_gps")
            track_.addUtc(number("timestamp") / 1e6, number("time_utc_usec") / 1e6);
        // Home moves to the place of a landing, and the first is that of the take-off.
        constexpr double kHighestHomeM = 9000;
        if (topic.name == "home_position" && !home_m_ && std::abs(number("alt")) < kHighestHomeM)
            home_m_ = number("alt");
    }

    std::map<std::string, LogFields> formats_;
    std::map<std::uint64_t, Topic> topics_;
    OnboardTrack track_;
    std::optional<double> home_m_;
    std::optional<bool> is_rover_;
};

}  // namespace

std::vector<LoggedTrack> parseULog(std::string_view bytes, const Scenario& scenario, Report& report) {
    if (!bytes.starts_with(kULogMagic))
        throw InputError("this is no log of PX4: it does not begin with 'ULog'");
    // The first message, B, has 8 bytes of flags that a reader may ignore, and 8 that it may not. The first
    // of those only says that data was appended.
    const std::string_view first = bytes.substr(std::min(kULogHeaderBytes, bytes.size()));
    if (first.size() >= kMessageHeaderBytes + 16 && first[2] == 'B' &&
        littleEndian(first.substr(kMessageHeaderBytes + 8, 8)) > 1)
        throw InputError(
            "this log uses a feature of a later version of ULog, without which it cannot be read");
    const LocalFrame frame = requireFrame(scenario, "an onboard log");
    return {ULogReader(frame).read(bytes, report)};
}

}  // namespace radiowing
