#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/notice.h"
#include "core/base/table.h"
#include "core/geometry/airspace.h"
#include "core/geometry/grid.h"
#include "core/geometry/local_frame.h"
#include "core/geometry/prism.h"
#include "core/geometry/terrain.h"
#include "core/scenario/calibration.h"
#include "core/scenario/settings.h"

namespace radiowing {

enum class HeightSource { Stated, Levels, Guessed };
inline constexpr std::array<std::string_view, 3> kHeightSourceNames{"stated", "levels", "guessed"};

struct Building {
    Prism shape;
    Material material = Material::Concrete;
    std::string name{};
    HeightSource height_source = HeightSource::Stated;
    /// The z from which the shape's heights count. Zones and vegetation have the same field.
    double base_m = 0;
    bool operator==(const Building&) const = default;
};

/// The faces that a city model has for a building whose prisms only enclose it. They are drawn in place of
/// those prisms, and have no effect on radio or flight. shells.h tells which prisms they are.
struct Shell {
    /// The markOf() each of its prisms.
    std::vector<Vec3> stands_for;
    /// The base that the first of them had.
    double base_m = 0;
    std::vector<Vec3> vertices{};
    std::vector<std::array<int, 3>> triangles{};

    bool operator==(const Shell&) const = default;
};

/// A list that the copies of a scenario share, since it can take megabytes.
class Shells {
public:
    Shells() = default;
    explicit Shells(std::vector<Shell> list)
        : list_(std::make_shared<const std::vector<Shell>>(std::move(list))) {}

    std::span<const Shell> all() const { return list_ ? std::span(*list_) : std::span<const Shell>(); }
    bool operator==(const Shells& other) const {
        return list_ == other.list_ || std::ranges::equal(all(), other.all());
    }

private:
    std::shared_ptr<const std::vector<Shell>> list_;
};

struct NoFlyZone {
    Prism shape;
    std::string name{};
    double base_m = 0;
    bool operator==(const NoFlyZone&) const = default;
};

/// A tree, a row or a wood. UAVs keep clear of it, and radio passes through it with a loss.
struct Vegetation {
    Prism shape;
    std::string name{};
    double base_m = 0;
    bool operator==(const Vegetation&) const = default;
};

/// The shape of a building, a zone or vegetation, with its heights as absolute z.
template <class Object>
Prism solidOf(const Object& object) {
    return raised(object.shape, object.base_m);
}

struct Road {
    std::vector<Vec2> points;
    double width_m = 6;
    std::string name{};
    bool operator==(const Road&) const = default;
};

enum class Cover { Grass, Trees, Water, Paving, Pitch };
inline constexpr std::array<std::string_view, 5> kCoverNames{"grass", "trees", "water", "paving", "pitch"};

/// A patch of ground that is drawn, and has no effect on radio or flight.
struct GroundPatch {
    Ring outline;
    Cover cover = Cover::Grass;
    bool operator==(const GroundPatch&) const = default;
};

/// An image that is drawn on the ground, with north at its top.
struct GroundPicture {
    std::string name;
    /// What it covers, to its outer edges.
    Area area;
    /// The bytes of a PNG or JPEG file. Never null; copies of a scenario share them.
    std::shared_ptr<const std::string> image;

    bool operator==(const GroundPicture& other) const {
        return name == other.name && area == other.area && (image == other.image || *image == *other.image);
    }
};

/// At the end of its route a UGV stays, drives straight back to the start and goes again, or turns round.
enum class RouteRepeat { Once, Loop, Shuttle };
inline constexpr std::array<std::string_view, 3> kRouteRepeatNames{"once", "loop", "shuttle"};

/// What keeps a real robot from driving its whole route at one speed; see drive.h.
struct DriveLimits {
    double accel_mps2 = 0;
    /// Through a right angle.
    double corner_speed_mps = 0;
    /// 0 for a robot that turns on the spot.
    double turn_radius_m = 0;
    /// From the start of its mission until it rolls.
    double start_delay_s = 0;
    bool operator==(const DriveLimits&) const = default;
};

/// A UGV stands still from `at_s` on, and does all that follows `by_s` later. If that is negative, it has got
/// ahead of its timetable.
struct UgvDelay {
    double at_s = 0;
    double by_s = 0;
    bool operator==(const UgvDelay&) const = default;
};

struct Ugv {
    std::string name;
    std::vector<Vec2> route;
    double speed_mps = 0;
    /// The time at which it passes each point of the route. If these are given, the speed has no effect.
    std::vector<double> times_s{};
    /// If this is empty, the UGV has radio.ugv_antenna.
    std::optional<AntennaKind> antenna{};
    /// Used with AntennaKind::Pattern. The azimuth counts clockwise from the UGV's heading.
    AntennaPattern pattern{};
    double antenna_azimuth_deg = 0;
    RouteRepeat repeat = RouteRepeat::Once;
    /// In place of radio.max_power_w.
    std::optional<double> max_power_w{};
    /// The data that it holds in slot 0, and that it makes all the time.
    double stored_mbit = 0;
    double stream_mbps = 0;
    /// Data that is older than this is dropped.
    std::optional<double> deadline_s{};
    /// What one of its bits counts for.
    double weight = 1;
    /// Without these it keeps its speed from the first instant on. With `times_s` they have no effect.
    std::optional<DriveLimits> drive{};
    /// Each applies to the timetable as those before it have left it.
    std::vector<UgvDelay> delays{};

    bool hasData() const { return stored_mbit > 0 || stream_mbps > 0; }
    bool moves() const { return route.size() > 1; }
    bool isSensor() const { return !moves() && hasData(); }
    bool operator==(const Ugv&) const = default;
};

struct Uav {
    std::string name;
    /// Positions in the first and last slot; empty leaves the point to the planner.
    std::optional<Vec3> start{};
    std::optional<Vec3> end{};
    /// In place of those two: it is on the ground here in the first and the last slot, and may be in between.
    std::optional<Vec2> pad{};
    bool operator==(const Uav&) const = default;
};

/// Everything a plan depends on, as a value. Metres, x east, y north, z up.
struct Scenario {
    std::string name;
    std::string description;
    /// The credit that the site's data asks for.
    std::string attribution;
    /// What its imports guessed and warned of. The briefing repeats these.
    Report import_notices;
    /// Where x = y = 0 lies.
    std::optional<GeoPoint> origin;
    /// The height of z = 0 above mean sea level, if it is known.
    std::optional<double> elevation_m;

    Area area;
    /// The key "slots"; Qt has a macro of that name.
    int slot_count = 20;
    double slot_s = 1;
    ObjectiveKind objective = ObjectiveKind::MinRate;
    FlightSettings flight;
    AircraftSettings aircraft;
    AutopilotSettings autopilot;
    RadioSettings radio;
    TracerSettings tracer;
    ErrorSettings errors;
    JointSettings joint;
    ScaSettings sca;
    SwarmSettings swarm;
    GeneticSettings ga;

    Terrain terrain;
    std::vector<Building> buildings;
    Shells shells;
    std::vector<NoFlyZone> no_fly_zones;
    std::vector<Vegetation> vegetation;
    std::vector<Road> roads;
    std::vector<GroundPatch> ground;
    std::optional<GroundPicture> picture;
    std::vector<Ugv> ugvs;
    std::vector<Uav> uavs;
    /// For radio.uav_antenna = pattern.
    AntennaPattern uav_pattern;
    /// Used by the hybrid model alone.
    std::optional<Calibration> calibration;

    bool operator==(const Scenario&) const = default;
};

/// One of a scenario's objects.
struct ObjectId {
    enum class Kind { None, Ugv, Uav, Building, Zone, Vegetation };

    Kind kind = Kind::None;
    int index = 0;

    bool operator==(const ObjectId&) const = default;
};

/// The area, within the altitude band.
Airspace airspaceOf(const Scenario& scenario);
/// The bounding box of the airspace.
Box flightVolume(const Scenario& scenario);
Grid radioGrid(const Scenario& scenario);
/// The number of cells in the map of one UGV in one slot, and in all maps together. They are doubles, so that
/// a size that would overflow an integer can still be checked.
double cellsInOneMap(const Scenario& scenario);
double cellsInWholeMaps(const Scenario& scenario);
/// Whether a result keeps every cell of every map. It does if radio.maps is whole and the maps fit the limit.
bool keepsWholeMaps(const Scenario& scenario);

double heightAboveGroundM(const Scenario& scenario, Vec3 point);

inline double maxPowerW(const Scenario& scenario, int ugv) {
    return scenario.ugvs[ugv].max_power_w.value_or(scenario.radio.max_power_w);
}
/// The highest power of any UGV.
double highestPowerW(const Scenario& scenario);

/// Whether any UGV holds or makes data.
bool hasData(const Scenario& scenario);
/// Has a scenario that has just been given its first data seek that, and not the min rate. Returns whether it
/// was changed.
bool adoptDataObjective(Scenario& scenario);

/// The UGVs that have a route to drive.
int countMovers(const Scenario& scenario);

/// The margin that a planner keeps. A margin lowers all UGVs' rates alike, so the min rate loses little by
/// it, and has one by default. A job would finish later or leave data behind, so it has one only if its radio
/// asks for that. A robust job has at least the error of the maps.
double fadeMarginDb(const Scenario& scenario);

/// A UGV's antenna at a time given in slots.
Vec3 ugvPositionAt(const Scenario& scenario, int ugv, double slot);
/// The unit vector along which it drives then, or last drove; north if its route has no length.
Vec2 ugvHeadingAt(const Scenario& scenario, int ugv, double slot);
/// Each UGV's antenna in each slot.
Table<Vec3> ugvPositions(const Scenario& scenario);

/// The heights of these shapes are absolute z.
std::vector<Prism> buildingShapes(const Scenario& scenario);
std::vector<Prism> vegetationShapes(const Scenario& scenario);
/// What a UAV must keep clear of: the buildings, then the no-fly zones, then the vegetation.
std::vector<Prism> obstacleShapes(const Scenario& scenario);
/// For messages, by index into obstacleShapes. The index after the last stands for the terrain.
std::string obstacleName(const Scenario& scenario, int obstacle);

}  // namespace radiowing
