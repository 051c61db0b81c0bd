#include "core/io/export/mission_files.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/io/flights/mission_rows.h"

namespace radiowing {
namespace {

/// MAVLink's MAV_AUTOPILOT and MAV_TYPE numbers.
constexpr int kArduPilotFirmware = 3;
constexpr int kPx4Firmware = 12;
constexpr int kQuadrotorType = 2;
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

}  // namespace

std::string qGroundControlPlan(const AutopilotMission& mission, const Geofence& fence, Autopilot autopilot,
                               const LocalFrame& frame, double elevation_m) {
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
    Json polygons = Json::array({fencePolygon(fence.stay_inside, true, frame)});
    for (const Ring& zone : fence.stay_outside) polygons.push_back(fencePolygon(zone, false, frame));
    const Json plan{{"fileType", "Plan"},
                    {"version", 1},
                    {"groundStation", "Radiowing"},
                    {"geoFence", {{"version", 2}, {"circles", none}, {"polygons", polygons}}},
                    {"rallyPoints", {{"version", 2}, {"points", none}}},
                    {"mission",
                     {{"version", 2},
                      {"firmwareType", autopilot == Autopilot::Px4 ? kPx4Firmware : kArduPilotFirmware},
                      {"vehicleType", kQuadrotorType},
                      {"cruiseSpeed", 15},
                      {"hoverSpeed", 5},
                      {"globalPlanAltitudeMode", kRelativeAltitudeMode},
                      {"plannedHomePosition", globalPosition(atHeight(homeOf(mission), elevation_m), frame)},
                      {"items", items}}}};
    return plan.dump(2) + "\n";
}

std::string waypointsFile(const AutopilotMission& mission, const LocalFrame& frame, double elevation_m) {
    std::string text = "QGC WPL 110\n";
    int index = 0;
    const auto addRow = [&](const MissionItem& item, int mavlink_frame) {
        const auto [latitude, longitude, altitude] = globalPosition(item.position, frame);
        text += fmt::format("{}\t{}\t{}\t{}\t{:.6f}\t{:.6f}\t{:.6f}\t{:.6f}\t{:.8f}\t{:.8f}\t{:.6f}\t1\n",
                            index, index == 0 ? 1 : 0, mavlink_frame, static_cast<int>(item.command),
                            item.parameters[0], item.parameters[1], item.parameters[2], item.parameters[3],
                            latitude, longitude, altitude);
        ++index;
    };
    // The first row is home. The autopilot replaces it with where it is armed.
    addRow({.command = MissionCommand::Waypoint, .position = atHeight(homeOf(mission), elevation_m)},
           kFrameAboveSea);
    for (const MissionItem& item : mission) addRow(item, item.position ? kFrameAboveHome : kFrameNoPosition);
    return text;
}

}  // namespace radiowing
