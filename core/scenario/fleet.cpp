// Vehicles are placed by rejection sampling: a random route or flight is drawn, and drawn again until it is
// acceptable. The first attempts look near the built-up centre of the site, and ask for long trips with room
// between the vehicles. Later attempts relax these wishes, so that a crowded site still gets a fleet. In the
// code, `relaxation` grows from 0 to 1 over the attempts. The rules of relaxation are our own.

#include "core/scenario/fleet.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/geometry/polyline.h"
#include "core/geometry/world.h"
#include "core/scenario/flight_limits.h"
#include "core/scenario/limits.h"
#include "core/scenario/presets.h"
#include "core/scenario/road_graph.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// The paper's 27 and 16.2 km/h. The first half of the UGVs get the first speed.
constexpr std::array<double, 2> kUgvSpeedsMps{7.5, 4.5};
/// Robots with limits get the pace of delivery robots on a pavement.
constexpr std::array<double, 2> kRobotSpeedsMps{2, 1.5};
/// For one vehicle. More attempts relax more slowly, and take longer to refuse a site without room.
constexpr int kPlacementAttempts = 4000;

/// A UAV's range divided by this is the radius around the centre in which UGVs start. They must be near
/// enough together for the UAVs to reach them all, and far enough apart to make planning worthwhile.
constexpr double kRangePerUgvRadius = 2.5;
/// The wanted distance between the starts of two UGVs, as a share of that radius. The share falls by
/// kUgvSpacingDecay per unit of relaxation, so this is the first wish to be given up.
constexpr double kUgvSpacingShare = 0.5;
constexpr double kUgvSpacingDecay = 10;
/// A UGV's antenna stays this far from buildings.
constexpr double kUgvClearanceM = 0.5;

/// The straight flight from a UAV's start to its end uses this share of the distance and of the climb that
/// the limits allow. The rest is the planner's freedom. A stock autopilot also spends much of a short mission
/// on starting and stopping.
constexpr double kUavTripShare = 0.25;
/// The first attempts put a UAV at this share of the altitude band. Later ones draw the altitude at random.
constexpr double kPreferredBandShare = 0.4;
constexpr int kPreferredBandAttempts = 20;
/// Added to the clearance and the separation, so that the straight flight does not lie on a limit.
constexpr double kUavSpareM = 1;
/// In a very thin altitude band, no straight flight follows the ground. The last attempts may leave the band
/// by this much, and the planner must then bend the flight.
constexpr double kBandToleranceM = 10;

class FleetPlacer {
public:
    FleetPlacer(Scenario& scenario, std::uint64_t seed)
        : scenario_(scenario),
          limits_(scenario),
          buildings_(buildingShapes(scenario)),
          obstacles_(obstacleShapes(scenario), scenario.terrain),
          random_(seed),
          centre_(builtUpCentre()),
          roads_(scenario.roads, RoadGraph::Joins::AtSharedPoints,
                 [this](Vec2 from, Vec2 to) { return isDrivable(from, to); }) {}

    void addUgvs(int count, const std::optional<DriveLimits>& drive) {
        for (int n = 0; n < count; ++n) {
            addUgv((drive ? kRobotSpeedsMps : kUgvSpeedsMps)[2 * n / count]);
            scenario_.ugvs.back().drive = drive;
            if (drive) shortenToFit(scenario_.ugvs.back());
        }
    }

    /// The UAVs are spread evenly over the UGVs, and each starts near its UGV.
    void addUavs(int count) {
        for (int m = 0; m < count; ++m)
            addUav(scenario_.ugvs[m * countOf(scenario_.ugvs) / count].route.front());
    }

private:
    /// Tries the roads first, and then starts over on open ground.
    void addUgv(double speed_mps) {
        const double length_m = speed_mps * scenario_.slot_s * (scenario_.slot_count - 1);
        const double least_m = speed_mps * scenario_.slot_s * tripLegs();
        const double radius_m = rangeM() / kRangePerUgvRadius;
        for (int attempt = 0; attempt < 2 * kPlacementAttempts; ++attempt) {
            const double relaxation = static_cast<double>(attempt % kPlacementAttempts) / kPlacementAttempts;
            const bool is_on_roads = attempt < kPlacementAttempts && !roads_.junctions().empty();
            const Vec2 wanted = pointNear(centre_, radius_m + square(relaxation) * siteDiagonalM());
            const std::vector<Vec2> route = is_on_roads ? roadWalk(wanted, least_m, length_m)
                                                        : openGroundLine(wanted, least_m * (1 - relaxation));
            const double spacing_m = radius_m * (kUgvSpacingShare - kUgvSpacingDecay * relaxation);
            const auto isTooNear = [&](const Ugv& other) {
                return distance(other.route.front(), route.front()) < spacing_m;
            };
            if (route.empty() || std::ranges::any_of(scenario_.ugvs, isTooNear)) continue;

            Ugv ugv{.name = fmt::format("UGV {}", scenario_.ugvs.size() + 1),
                    .route = route,
                    .speed_mps = speed_mps};
            if (least_m < length_m && routeLengthM(ugv) < length_m) ugv.repeat = RouteRepeat::Shuttle;
            scenario_.ugvs.push_back(std::move(ugv));
            return;
        }
        throw InputError("there is no open ground in the area for a UGV");
    }

    /// A route is laid out for a steady speed, and a robot with limits needs longer for it.
    void shortenToFit(Ugv& ugv) const {
        // A metre at a time, and never to nothing.
        constexpr double kStepM = 1;
        while (outlastsPlan(scenario_, ugv) && routeLengthM(ugv) > 3 * kStepM) {
            const Vec2 last_leg = ugv.route.back() - ugv.route.end()[-2];
            if (norm(last_leg) > 2 * kStepM) {
                ugv.route.back() = toCentimetre(ugv.route.back() - unit(last_leg) * kStepM);
            } else {
                ugv.route.pop_back();
            }
        }
    }

    void addUav(Vec2 near) {
        const double trip_m = kUavTripShare * limits_.rangeM(tripLegs());
        for (int attempt = 0; attempt < kPlacementAttempts; ++attempt) {
            const double relaxation = static_cast<double>(attempt) / kPlacementAttempts;
            const double band_share =
                attempt < kPreferredBandAttempts ? kPreferredBandShare : random_.uniform();
            const Vec3 start =
                inBand(pointNear(near, trip_m / 2 + square(relaxation) * siteDiagonalM()), band_share);
            const Vec2 trip = heading(random_.uniform(0, 2 * kPi)) * (trip_m * (1 - relaxation));
            const Vec3 end = inBand(toCentimetre(start.xy() + trip), band_share);
            if (!isAcceptableFlight(start, end, kBandToleranceM * square(relaxation))) continue;
            scenario_.uavs.push_back(
                {.name = fmt::format("UAV {}", scenario_.uavs.size() + 1), .start = start, .end = end});
            return;
        }
        throw InputError("there is no free air for another UAV; raise ⟦flight.max_altitude_m⟧ or use fewer");
    }

    /// Whether a straight flight keeps to the limits, and away from the UAVs that are already placed.
    bool isAcceptableFlight(Vec3 start, Vec3 end, double band_tolerance_m) const {
        if (std::abs(end.z - start.z) > kUavTripShare * limits_.climb_m * tripLegs()) return false;
        if (!limits_.volume.holdsLeg(start, end, band_tolerance_m)) return false;
        if (!obstacles_.isClear(start, end, limits_.clearance_m + kUavSpareM)) return false;
        return std::ranges::none_of(scenario_.uavs, [&](const Uav& other) {
            const double closest_m = norm(nearestOnSegment(Vec3{}, start - *other.start, end - *other.end));
            return closest_m < limits_.separation_m + kUavSpareM;
        });
    }

    /// The point above `place` at this share of the altitude band. Its z is a whole number of metres, if the
    /// band allows.
    Vec3 inBand(Vec2 place, double share) const {
        const Vec3 point = limits_.volume.pointAt(limits_.volume.clamp(atHeight(place, 0)).xy(), share);
        return limits_.volume.clamp(atHeight(point.xy(), std::round(point.z)));
    }

    /// The number of legs for which trips are sized. It is capped because few sites have roads long enough
    /// for a long mission. Its UGVs drive back and forth on a shorter route instead.
    int tripLegs() const {
        constexpr int kMostLegs = 30;
        return std::min(scenario_.slot_count - 1, kMostLegs);
    }

    double siteDiagonalM() const { return norm(limits_.volume.bounds().size()); }

    /// How far a UAV can fly. In a long mission, this is capped at the distance across the site.
    double rangeM() const {
        return std::clamp(siteDiagonalM(), limits_.rangeM(tripLegs()),
                          limits_.rangeM(scenario_.slot_count - 1));
    }

    /// The mean of the buildings' centres, weighted by volume; without buildings, the area's centre.
    Vec2 builtUpCentre() const {
        Vec3 sum = limits_.volume.bounds().centre();
        double total = 1;
        for (const Prism& shape : buildings_.solids()) {
            const double volume =
                std::abs(signedArea(shape.footprint)) * (shape.height_m - shape.min_height_m);
            sum += boundsOf(shape).centre() * volume;
            total += volume;
        }
        return limits_.volume.clamp(sum * (1 / total)).xy();
    }

    /// A uniformly random point of a disc.
    Vec2 pointNear(Vec2 centre, double radius_m) {
        const Vec2 direction = heading(random_.uniform(0, 2 * kPi));
        return toCentimetre(centre + direction * (radius_m * std::sqrt(random_.uniform())));
    }

    bool isDrivable(Vec2 from, Vec2 to) const {
        const auto inArea = [&](Vec2 point) {
            return limits_.volume.clamp(atHeight(point, 0)).xy() == point;
        };
        if (!inArea(from) || !inArea(to)) return false;
        const std::vector<Vec3> drive =
            draped(scenario_.terrain, std::array{from, to}, scenario_.radio.ugv_antenna_height_m);
        const auto isBlocked = [&](Vec3 a, Vec3 b) { return !buildings_.isClear(a, b, kUgvClearanceM); };
        return std::ranges::adjacent_find(drive, isBlocked) == drive.end();
    }

    /// A self-avoiding random walk on the roads, from the junction nearest to `wanted`, of up to `length_m`.
    /// Returns an empty route if the walk comes to a dead end before `least_m`.
    std::vector<Vec2> roadWalk(Vec2 wanted, double least_m, double length_m) {
        using Junction = RoadGraph::Junction;
        const std::vector<Junction>& junctions = roads_.junctions();
        const Junction* here = &*std::ranges::min_element(
            junctions, {}, [&](const Junction& junction) { return distance(junction.position, wanted); });
        std::vector<Vec2> route{here->position};
        double walked_m = 0;
        while (walked_m < length_m) {
            std::vector<int> onward = here->neighbours;
            std::erase_if(onward,
                          [&](int next) { return std::ranges::count(route, junctions[next].position) > 0; });
            if (onward.empty()) return walked_m < least_m ? std::vector<Vec2>() : route;
            here = &junctions[onward[random_.below(countOf(onward))]];
            walked_m += distance(route.back(), here->position);
            route.push_back(here->position);
        }
        // The route is cut just past where the UGV is when the mission ends, so that all of it is driven.
        constexpr double kSpareM = 0.01;
        route.back() = toCentimetre(pointAlong<Vec2>(route, length_m + kSpareM));
        return route;
    }

    std::vector<Vec2> openGroundLine(Vec2 from, double length_m) {
        const Vec2 to = toCentimetre(from + heading(random_.uniform(0, 2 * kPi)) * length_m);
        return isDrivable(from, to) ? std::vector{from, to} : std::vector<Vec2>();
    }

    Scenario& scenario_;
    FlightLimits limits_;
    World buildings_;
    World obstacles_;
    Random random_;
    Vec2 centre_;
    RoadGraph roads_;
};

void requireFleetSize(const Scenario& scenario, int uav_count, int ugv_count) {
    const int least_ugvs = scenario.ugvs.empty() ? 1 : 0;
    if (uav_count < 1 || uav_count > limits::kUavs || ugv_count < least_ugvs || ugv_count > limits::kUgvs) {
        throw InputError(fmt::format("a fleet has 1 to {} UAVs and 1 to {} UGVs, not {} and {}",
                                     limits::kUavs, limits::kUgvs, uav_count, ugv_count));
    }
}

/// Removes the UAVs, and the UGVs too if new ones are to be placed.
Scenario withoutOldFleet(Scenario scenario, int new_ugv_count) {
    scenario.uavs.clear();
    if (new_ugv_count > 0) scenario.ugvs.clear();
    return scenario;
}

/// Tightens the clearance, speed, climb and acceleration until they satisfy every preset too.
void tightenToEveryPreset(FlightSettings& flight) {
    for (const Preset& preset : presets()) {
        Scenario other;
        applyPreset(other, preset.name);
        flight.clearance_m = std::max(flight.clearance_m, other.flight.clearance_m);
        flight.max_speed_mps = std::min(flight.max_speed_mps, other.flight.max_speed_mps);
        if (other.flight.max_climb_mps)
            flight.max_climb_mps =
                std::min(flight.max_climb_mps.value_or(kInfinity), *other.flight.max_climb_mps);
        if (other.flight.max_accel_mps2)
            flight.max_accel_mps2 =
                std::min(flight.max_accel_mps2.value_or(kInfinity), *other.flight.max_accel_mps2);
    }
}

/// Returns nothing if the site has no room for such UAVs.
std::optional<std::vector<Uav>> uavsForEveryPreset(Scenario scenario, int uav_count, std::uint64_t seed) {
    tightenToEveryPreset(scenario.flight);
    try {
        FleetPlacer(scenario, seed).addUavs(uav_count);
    } catch (const InputError&) {
        return std::nullopt;
    }
    return std::move(scenario.uavs);
}

}  // namespace

void placeFleet(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed,
                const std::optional<DriveLimits>& drive) {
    requireFleetSize(scenario, uav_count, ugv_count);
    Scenario placed = withoutOldFleet(scenario, ugv_count);
    FleetPlacer placer(placed, seed);
    placer.addUgvs(ugv_count, drive);
    placer.addUavs(uav_count);
    scenario = std::move(placed);
}

bool placeFleetForEveryPreset(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed,
                              const std::optional<DriveLimits>& drive) {
    requireFleetSize(scenario, uav_count, ugv_count);
    Scenario placed = withoutOldFleet(scenario, ugv_count);
    FleetPlacer placer(placed, seed);
    placer.addUgvs(ugv_count, drive);
    const std::optional<std::vector<Uav>> strict_uavs = uavsForEveryPreset(placed, uav_count, seed);
    if (strict_uavs) {
        placed.uavs = *strict_uavs;
    } else {
        placer.addUavs(uav_count);
    }
    scenario = std::move(placed);
    return strict_uavs.has_value();
}

}  // namespace radiowing
