// ArduPilot's onboard log is a row of records. Each begins with the bytes A3 95 and a type. Records of the
// type FMT give each other type its length, its name, and its fields with a letter for each one's kind.

#include <map>

#include "core/base/text.h"
#include "core/io/export/flight_log.h"
#include "core/io/flights/binary_log.h"

namespace radiowing {
namespace {

constexpr std::string_view kRecordStart = "\xa3\x95";
constexpr std::size_t kRecordHeaderBytes = 3;
constexpr std::size_t kFormatType = 128;
constexpr std::size_t kFormatBytes = 89;

struct RecordFormat {
    std::size_t bytes = 0;
    std::string name{};
    LogFields fields{};
};

/// Its size is 0 for a letter that is not known. Texts and arrays only need their size.
LogField fieldOfLetter(char letter) {
    using enum NumberKind;
    static const std::map<char, LogField> kFields{{'b', {0, 1, Signed}},
                                                  {'B', {0, 1}},
                                                  {'M', {0, 1}},
                                                  {'h', {0, 2, Signed}},
                                                  {'H', {0, 2}},
                                                  {'g', {0, 2}},
                                                  {'i', {0, 4, Signed}},
                                                  {'I', {0, 4}},
                                                  {'f', {0, 4, Real}},
                                                  {'q', {0, 8, Signed}},
                                                  {'Q', {0, 8}},
                                                  {'d', {0, 8, Real}},
                                                  {'c', {0, 2, Signed, 0.01}},
                                                  {'C', {0, 2, Unsigned, 0.01}},
                                                  {'e', {0, 4, Signed, 0.01}},
                                                  {'E', {0, 4, Unsigned, 0.01}},
                                                  {'L', {0, 4, Signed, 1e-7}},
                                                  {'n', {0, 4}},
                                                  {'N', {0, 16}},
                                                  {'Z', {0, 64}},
                                                  {'a', {0, 64}}};
    const auto found = kFields.find(letter);
    return found == kFields.end() ? LogField() : found->second;
}

std::string_view untilZero(std::string_view text) {
    return text.substr(0, text.find('\0'));
}

/// After its header, an FMT record has the type, the length, and texts of 4, 16 and 64 bytes.
RecordFormat readFormat(std::string_view record) {
    RecordFormat format{.bytes = littleEndian(record.substr(4, 1)),
                        .name = std::string(untilZero(record.substr(5, 4)))};
    std::string_view labels = untilZero(record.substr(25, 64));
    std::size_t offset = kRecordHeaderBytes;
    for (const char letter : untilZero(record.substr(9, 16))) {
        LogField field = fieldOfLetter(letter);
        if (field.size == 0) break;
        field.offset = offset;
        offset += field.size;
        const std::string_view label = labels.substr(0, labels.find(','));
        format.fields.emplace(label, field);
        labels.remove_prefix(std::min(label.size() + 1, labels.size()));
    }
    return format;
}

class DataFlashReader {
public:
    explicit DataFlashReader(const LocalFrame& frame) : track_(frame) {
        formats_[kFormatType] = {.bytes = kFormatBytes, .name = "FMT"};
    }

    LoggedTrack read(std::string_view bytes, Report& report) && {
        // Flash that was never written follows the last record.
        const std::size_t written = bytes.find_last_not_of(std::string_view("\0\xff", 2)) + 1;
        LogDamage damage;
        for (std::size_t at = 0; at < written;) {
            const std::string_view rest = bytes.substr(at);
            const bool begins = kRecordStart.starts_with(rest.substr(0, kRecordStart.size()));
            const std::size_t size = rest.size() < kRecordHeaderBytes
                                         ? kRecordHeaderBytes
                                         : formats_[littleEndian(rest.substr(2, 1))].bytes;
            if (begins && size > rest.size()) {
                damage.cutOff();
                break;
            }
            // A record that has lost some bytes is not followed by the start of another.
            if (begins && size >= kRecordHeaderBytes &&
                (at + size >= written || rest[size] == kRecordStart[0])) {
                readRecord(rest.substr(0, size));
                at += size;
            } else {
                damage.skipByte();
                ++at;
            }
        }
        LoggedTrack logged = std::move(track_).finish(
            damage, "this is no log of ArduPilot, or it has no POS record with a position", report);
        if (!has_home_heights_) {
            const double ground_m = logged.track.position.front().z;
            for (Vec3& point : logged.track.position) point.z -= ground_m;
        }
        logged.is_on_wheels = is_rover_;
        return logged;
    }

private:
    void readRecord(std::string_view record) {
        const std::size_t type = littleEndian(record.substr(2, 1));
        const RecordFormat& format = formats_[type];
        const auto number = [&](std::string_view field) { return numberIn(record, format.fields, field); };
        if (type == kFormatType) {
            if (const std::size_t described = littleEndian(record.substr(3, 1)); described != kFormatType)
                formats_[described] = readFormat(record);
        } else if (format.name == "POS") {
            has_home_heights_ = format.fields.contains("RelHomeAlt");
            track_.addPosition(number("TimeUS") / 1e6,
                               {.latitude_deg = number("Lat"), .longitude_deg = number("Lng")},
                               number(has_home_heights_ ? "RelHomeAlt" : "Alt"));
        } else if (format.name == "GPS") {
            // GPS counts weeks from 6 January 1980, and has been 18 s ahead of UTC since 2017.
            constexpr double kFirstWeekS = 315'964'800;
            constexpr double kWeekS = 604'800;
            constexpr double kLeapS = 18;
            track_.addUtc(number("TimeUS") / 1e6,
                          kFirstWeekS + number("GWk") * kWeekS + number("GMS") / 1e3 - kLeapS);
        } else if (format.name == "MSG" || format.name == "VER") {
            if (containsAny(record, {"ArduRover"})) is_rover_ = true;
            if (containsAny(record, {"ArduCopter", "ArduPlane"})) is_rover_ = false;
        }
    }

    std::array<RecordFormat, 256> formats_;
    OnboardTrack track_;
    bool has_home_heights_ = false;
    std::optional<bool> is_rover_;
};

}  // namespace

std::vector<LoggedTrack> parseDataFlashLog(std::string_view bytes, const Scenario& scenario, Report& report) {
    const LocalFrame frame = requireFrame(scenario, "an onboard log");
    return {DataFlashReader(frame).read(bytes, report)};
}

}  // namespace radiowing
