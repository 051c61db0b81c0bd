#pragma once

// What the readers of binary logs share.

#include <cstdint>

#include <map>

#include "core/io/flights/log_readers.h"

namespace radiowing {

/// Of at most 8 bytes.
std::uint64_t littleEndian(std::string_view bytes);

enum class NumberKind { Unsigned, Signed, Real };

/// Where a number is in a record.
struct LogField {
    std::size_t offset = 0;
    std::size_t size = 0;
    NumberKind kind = NumberKind::Unsigned;
    double scale = 1;

    /// NaN if the record is too short, or the log has no such field and its size is 0.
    double in(std::string_view record) const;
};

/// The fields of one kind of record, by name.
using LogFields = std::map<std::string, LogField, std::less<>>;

/// NaN if there is no such field.
inline double numberIn(std::string_view record, const LogFields& fields, std::string_view name) {
    const auto found = fields.find(name);
    return (found == fields.end() ? LogField() : found->second).in(record);
}

/// Whether this MAV_TYPE is a rover or a boat.
inline bool isSurfaceVehicle(double mav_type) {
    return mav_type == 10 || mav_type == 11;
}

/// Whether a clock has been set: from 2001 to 2100.
inline bool isSince1970(double time_s) {
    return time_s > 1e9 && time_s < 4.1e9;
}

/// The parts of a log that could not be read.
class LogDamage {
public:
    void skipByte() { ++skipped_bytes_; }
    void skipRow() { ++skipped_rows_; }
    /// The file ends within a record.
    void cutOff() { is_cut_off_ = true; }

    /// `last_s` is the time of the last position.
    void describe(double last_s, Report& report) const;

private:
    std::size_t skipped_bytes_ = 0;
    int skipped_rows_ = 0;
    bool is_cut_off_ = false;
};

/// Gathers the positions of an onboard log. Its records have no checksum, so a damaged one shows only by
/// being impossible.
class OnboardTrack {
public:
    explicit OnboardTrack(const LocalFrame& frame) : frame_(frame) {}

    void addPosition(double time_s, GeoPoint place, double height_m);
    void addUtc(double time_s, double since_1970_s);

    /// Leaves out the rows that do not fit between their neighbours. Throws InputError with `lack` if none
    /// are left.
    LoggedTrack finish(LogDamage damage, std::string_view lack, Report& report) &&;

private:
    const LocalFrame& frame_;
    FlightTrack rows_;
    std::vector<double> utc_of_zero_s_;
};

}  // namespace radiowing
