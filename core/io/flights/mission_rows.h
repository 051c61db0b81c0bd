#pragma once

// The two ground stations' mission files, as they stand: nothing is interpreted yet.

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace radiowing {

/// MAVLink's MISSION_ITEM.
struct MissionRow {
    /// For messages, such as "line 4".
    std::string place;
    /// What a jump names it by.
    int id = 0;
    int command = 0;
    int frame = 0;
    /// Four of the command's own, then latitude, longitude and altitude. NaN where a file leaves one open.
    std::array<double, 7> parameters{};
};

struct MissionRows {
    /// Latitude, longitude, and altitude above sea level.
    std::optional<std::array<double, 3>> home;
    std::vector<MissionRow> rows;
};

/// A .plan or a .waypoints file, told apart by its contents. Throws InputError naming the line or the field.
MissionRows parseMissionRows(const std::string& text);

}  // namespace radiowing
