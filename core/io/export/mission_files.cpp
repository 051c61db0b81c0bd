#include "core/io/export/mission_files.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/io/flights/mission_rows.h"

namespace radiowing {
namespace {

/// MAVLink's MAV_AUTOPILOT numbers.
constexpr int kArduPilotFirmware = 3;
constexpr int kPx4Firmware = 12;
/// QGroundControl's number for altitudes above home.
constexpr int kRelativeAltitudeMode = 1;

/// Latitude, longitude and altitude, to a tenth of a millimetre; zeros without a position.
std::array<double, 3> globalPosition(const std::optional<Vec3>& position, const LocalFrame& frame) {
    if (!position) return {};
    const GeoPoint point = frame.toGeographic(position->xy());
    return {std::round(point.latitude_deg * 1e9) / 1e9, std::round(point.longitude_deg * 1e9) / 1e9,
            std::round(position->z * 1e4) / 1e4};
}

nlohmann::ordered_json fencePolygon(const Ring& ring, bool is_inclusion, const LocalFrame& frame) {
    nlohmann::ordered_json corners;
    for (const Vec2 corner : ring) {
        const std::array<double, 3> global = globalPosition(atHeight(corner, 0), frame);
        corners.push_back({global[0], global[1]});
    }
    return {{"version", 1}, {"inclusion", is_inclusion}, {"polygon", corners}};
}

/// The format "QGC WPL 110".
class WaypointsText {
public:
    /// The first row is home. The autopilot replaces it with where it is armed.
    WaypointsText(Vec3 home, const LocalFrame& frame) : frame_(frame) {
        add(static_cast<int>(MissionCommand::Waypoint), kFrameAboveSea, {}, home);
    }

    void add(int command, int mavlink_frame, const std::array<double, 4>& parameters,
             const std::optional<Vec3>& position) {
        const auto [latitude, longitude, altitude] = globalPosition(position, frame_);
        text_ += fmt::format("{}\t{}\t{}\t{}\t{:.6f}\t{:.6f}\t{:.6f}\t{:.6f}\t{:.8f}\t{:.8f}\t{:.6f}\t1\n",
                             rows_, rows_ == 0 ? 1 : 0, mavlink_frame, command, parameters[0], parameters[1],
                             parameters[2], parameters[3], latitude, longitude, altitude);
        ++rows_;
    }

    const std::string& str() const { return text_; }

private:
    const LocalFrame& frame_;
    std::string text_ = "QGC WPL 110\n";
    int rows_ = 0;
};

}  // namespace

std::string qGroundControlPlan(const AutopilotMission& mission, const Geofence& fence, Autopilot autopilot,
                               const LocalFrame& frame, Vec3 home, VehicleType type) {
    using Json = nlohmann::ordered_json;
    Json items;
    for (const MissionItem& item : mission) {
        const auto [latitude, longitude, altitude] = globalPosition(item.position, frame);
        Json entry{{"type", "SimpleItem"},
                   {"command", static_cast<int>(item.command)},
                   {"frame", item.position ? kFrameAboveHome : kFrameNoPosition},
                   {"autoContinue", true},
                   {"doJumpId", items.size() + 1},
                   // A yaw of null leaves the heading to the autopilot.
                   {"params",
                    {item.parameters[0], item.parameters[1], item.parameters[2],
                     item.position ? Json() : Json(item.parameters[3]), latitude, longitude, altitude}}};
        if (item.position)
            entry.update({{"Altitude", altitude},
                          {"AltitudeMode", kRelativeAltitudeMode},
                          {"AMSLAltAboveTerrain", nullptr}});
        items.push_back(std::move(entry));
    }
    const Json none = Json::array();
    Json polygons = none;
    if (!fence.stay_inside.empty()) polygons.push_back(fencePolygon(fence.stay_inside, true, frame));
    for (const Ring& zone : fence.stay_outside) polygons.push_back(fencePolygon(zone, false, frame));
    const Json plan{{"fileType", "Plan"},
                    {"version", 1},
                    {"groundStation", "Radiowing"},
                    {"geoFence", {{"version", 2}, {"circles", none}, {"polygons", polygons}}},
                    {"rallyPoints", {{"version", 2}, {"points", none}}},
                    {"mission",
                     {{"version", 2},
                      {"firmwareType", autopilot == Autopilot::Px4 ? kPx4Firmware : kArduPilotFirmware},
                      {"vehicleType", static_cast<int>(type)},
                      {"cruiseSpeed", 15},
                      {"hoverSpeed", 5},
                      {"globalPlanAltitudeMode", kRelativeAltitudeMode},
                      {"plannedHomePosition", globalPosition(home, frame)},
                      {"items", items}}}};
    return plan.dump(2) + "\n";
}

std::string waypointsFile(const AutopilotMission& mission, Autopilot autopilot, const LocalFrame& frame,
                          Vec3 home) {
    WaypointsText text(home, frame);
    for (const MissionItem& item : mission) {
        std::array<double, 4> parameters = item.parameters;
        // PX4 takes a yaw of 0 for north, and turns there at every waypoint.
        if (item.position && autopilot == Autopilot::Px4)
            parameters[3] = std::numeric_limits<double>::quiet_NaN();
        text.add(static_cast<int>(item.command), item.position ? kFrameAboveHome : kFrameNoPosition,
                 parameters, item.position);
    }
    return text.str();
}

std::string fenceFile(const Geofence& fence, Vec3 home, const LocalFrame& frame) {
    // MAV_CMD_NAV_FENCE_POLYGON_VERTEX_INCLUSION and _EXCLUSION. Each corner states how many its polygon has.
    constexpr int kInclusionCorner = 5001;
    constexpr int kExclusionCorner = 5002;
    WaypointsText text(home, frame);
    const auto addPolygon = [&](const Ring& ring, int command) {
        for (const Vec2 corner : ring)
            text.add(command, kFrameAboveSea, {1.0 * countOf(ring)}, atHeight(corner, 0));
    };
    addPolygon(fence.stay_inside, kInclusionCorner);
    for (const Ring& zone : fence.stay_outside) addPolygon(zone, kExclusionCorner);
    return text.str();
}

std::string qGroundControlParameters(std::span<const AutopilotParameter> parameters) {
    // MAV_PARAM_TYPE_INT32 and _REAL32.
    constexpr int kIntegerType = 6;
    constexpr int kRealType = 9;
    std::string text = "# Vehicle-Id Component-Id Name Value Type\n";
    for (const AutopilotParameter& parameter : parameters)
        text += fmt::format("1\t1\t{}\t{:g}\t{}\n", parameter.name, parameter.value,
                            parameter.is_integer ? kIntegerType : kRealType);
    return text;
}

std::string missionPlannerParameters(std::span<const AutopilotParameter> parameters) {
    std::string text;
    for (const AutopilotParameter& parameter : parameters)
        text += fmt::format("{},{:g}\n", parameter.name, parameter.value);
    return text;
}

}  // namespace radiowing
