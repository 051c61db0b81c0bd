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

/// The paper's 27 and 16.2 km/h.
constexpr std::array<double, 2> kUgvSpeedsMps{7.5, 4.5};
constexpr int kTries = 4000;
/// In a very thin band no straight flight follows the ground, and the planner must bend it by up to this.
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

    void addUgv(double speed_mps) {
        const double length_m = speed_mps * scenario_.slot_s * (scenario_.slot_count - 1);
        const double least_m = speed_mps * scenario_.slot_s * shortLegs();
        // Near enough together for the UAVs to reach them all, far enough apart to be worth planning.
        const double radius_m = rangeM() / 2.5;
        for (int attempt = 0; attempt < 2 * kTries; ++attempt) {
            const double impatience = static_cast<double>(attempt % kTries) / kTries;
            const Vec2 wanted =
                pointNear(centre_, radius_m + square(impatience) * norm(limits_.volume.bounds().size()));
            const std::vector<Vec2> route = attempt < kTries && !roads_.junctions().empty()
                                                ? roadWalk(wanted, least_m, length_m)
                                                : openGroundLine(wanted, least_m * (1 - impatience));
            const auto crowds = [&](const Ugv& other) {
                return distance(other.route.front(), route.front()) < radius_m * (0.5 - 10 * impatience);
            };
            if (route.empty() || std::ranges::any_of(scenario_.ugvs, crowds)) continue;
            scenario_.ugvs.push_back({fmt::format("UGV {}", scenario_.ugvs.size() + 1), route, speed_mps});
            if (least_m < length_m && routeLengthM(scenario_.ugvs.back()) < length_m)
                scenario_.ugvs.back().repeat = RouteRepeat::Shuttle;
            return;
        }
        throw InputError("there is no open ground in the area for a UGV");
    }

    void addUav(Vec2 near) {
        // Of the distance and of the climb that the limits allow. A stock autopilot spends much of a short
        // mission on starting and coming to rest.
        constexpr double kTripShare = 0.25;
        const double trip_m = kTripShare * limits_.rangeM(shortLegs());
        for (int attempt = 0; attempt < kTries; ++attempt) {
            const double impatience = static_cast<double>(attempt) / kTries;
            const double band_share = attempt < 20 ? 0.4 : random_.uniform();
            const Vec3 start = inBand(
                pointNear(near, trip_m / 2 + square(impatience) * norm(limits_.volume.bounds().size())),
                band_share);
            const Vec3 end = inBand(
                toCentimetre(start.xy() + heading(random_.uniform(0, 2 * kPi)) * (trip_m * (1 - impatience))),
                band_share);
            const auto crowds = [&](const Uav& other) {
                return norm(nearestOnSegment(Vec3{}, start - *other.start, end - *other.end)) <
                       limits_.separation_m + 1;
            };
            const bool is_too_steep = std::abs(end.z - start.z) > kTripShare * limits_.climb_m * shortLegs();
            if (is_too_steep || !limits_.volume.holdsLeg(start, end, kBandToleranceM * square(impatience)) ||
                !obstacles_.isClear(start, end, limits_.clearance_m + 1) ||
                std::ranges::any_of(scenario_.uavs, crowds))
                continue;
            scenario_.uavs.push_back({fmt::format("UAV {}", scenario_.uavs.size() + 1), start, end});
            return;
        }
        throw InputError("there is no free air for another UAV; raise flight.max_altitude_m or use fewer");
    }

private:
    /// At a whole number of metres, if the band allows.
    Vec3 inBand(Vec2 place, double share) const {
        const Vec3 point = limits_.volume.pointAt(limits_.volume.clamp(atHeight(place, 0)).xy(), share);
        return limits_.volume.clamp(atHeight(point.xy(), std::round(point.z)));
    }

    /// A longer mission outlasts the roads of most sites, so its UGVs need only this much route, and shuttle.
    int shortLegs() const {
        constexpr int kMostLegs = 30;
        return std::min(scenario_.slot_count - 1, kMostLegs);
    }

    /// How far a UAV gets; in a long mission, no farther than across the site.
    double rangeM() const {
        return std::clamp(norm(limits_.volume.bounds().size()), limits_.rangeM(shortLegs()),
                          limits_.rangeM(scenario_.slot_count - 1));
    }

    /// The mean of the buildings' centres, weighted by volume.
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
        const auto isBlocked = [&](Vec3 a, Vec3 b) { return !buildings_.isClear(a, b, 0.5); };
        return std::ranges::adjacent_find(drive, isBlocked) == drive.end();
    }

    /// From the junction nearest `wanted`, never through one twice, and no longer than `length_m`. Empty if
    /// it comes to a dead end before `least_m`.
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
        // It ends where the mission does, a centimetre late, so that no part of it is left undriven.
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

}  // namespace

void placeFleet(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed) {
    if (uav_count < 1 || uav_count > limits::kUavs || ugv_count < (scenario.ugvs.empty() ? 1 : 0) ||
        ugv_count > limits::kUgvs) {
        throw InputError(fmt::format("a fleet has 1 to {} UAVs and 1 to {} UGVs, not {} and {}",
                                     limits::kUavs, limits::kUgvs, uav_count, ugv_count));
    }
    Scenario placed = scenario;
    placed.uavs.clear();
    if (ugv_count > 0) placed.ugvs.clear();
    FleetPlacer placer(placed, seed);
    for (int n = 0; n < ugv_count; ++n) placer.addUgv(kUgvSpeedsMps[2 * n / ugv_count]);
    for (int m = 0; m < uav_count; ++m)
        placer.addUav(placed.ugvs[m * countOf(placed.ugvs) / uav_count].route.front());
    scenario = std::move(placed);
}

bool placeFleetForEveryPreset(Scenario& scenario, int uav_count, int ugv_count, std::uint64_t seed) {
    placeFleet(scenario, uav_count, ugv_count, seed);
    Scenario strictest = scenario;
    FlightSettings& flight = strictest.flight;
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
    try {
        placeFleet(strictest, uav_count, 0, seed);
    } catch (const InputError&) {
        return false;
    }
    scenario.uavs = std::move(strictest.uavs);
    return true;
}

}  // namespace radiowing
