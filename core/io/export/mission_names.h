#pragma once

#include <filesystem>

#include "core/mission/autopilot_parameters.h"

namespace radiowing {

/// The names of the files of one export of missions, for an OUT.plan or an OUT.waypoints. They are numbered,
/// so that no vehicle's name reaches the file system.
class MissionNames {
public:
    explicit MissionNames(std::filesystem::path path) : path_(std::move(path)) {}

    /// Otherwise they are for Mission Planner.
    bool areForQGroundControl() const;

    /// OUT-2.EXT for the second UAV, and OUT-2-3.EXT for its third sortie.
    std::filesystem::path mission(int uav, int sortie) const;
    /// OUT-2.params for QGroundControl or PX4, or else OUT-2.param. ArduCopter 4.7's has ".copter-4.7" before
    /// that.
    std::filesystem::path parameters(int uav, Firmware firmware) const;
    std::filesystem::path fence(int uav) const;
    std::filesystem::path instructions() const;
    /// The front ends have the desktop program draw it.
    std::filesystem::path briefing() const;

    /// All that an export of this plan may write.
    std::vector<std::filesystem::path> all(const Result& result) const;

private:
    std::filesystem::path ending(const std::string& text) const;

    std::filesystem::path path_;
};

}  // namespace radiowing
