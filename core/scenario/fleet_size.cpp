#include <fmt/core.h>

#include "core/base/error.h"
#include "core/geometry/world.h"
#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"
#include "core/scenario/pads.h"

namespace radiowing {
namespace {

/// The nearest place round one end of `model` that is free, with room for the margins of a robust plan.
Vec3 freeEndBeside(const Scenario& scenario, const World& obstacles, const Uav& model,
                   std::optional<Vec3> Uav::*end) {
    constexpr int kRings = 12;
    constexpr int kPlacesInARing = 12;
    const double stray_m = 2 * scenario.errors.position_m;
    const double apart_m = scenario.flight.min_separation_m + 2 * stray_m + 1;
    const Vec3 centre = (model.*end).value();
    const Airspace airspace = airspaceOf(scenario);
    for (int i = 0; i < kRings * kPlacesInARing; ++i) {
        const auto [ring, step] = std::div(i, kPlacesInARing);
        const Vec2 below = centre.xy() + heading(2 * kPi * step / kPlacesInARing) * ((ring + 1) * apart_m);
        const Vec3 place = scenario.terrain.above(below, heightAboveGroundM(scenario, centre));
        const auto isInTheWay = [&](const Uav& uav) {
            return uav.*end && distance(*(uav.*end), place) < apart_m - 1;
        };
        if (airspace.clamp(place).xy() == below &&
            obstacles.isClear(place, place, scenario.flight.clearance_m + stray_m) &&
            std::ranges::none_of(scenario.uavs, isInTheWay))
            return airspace.clamp(place);
    }
    throw InputError(
        fmt::format("there is no room for another UAV beside {}; add one where there is", model.name));
}

/// The nearest spot to `centre` from which a UAV can climb straight into the altitude band, with room for the
/// margins of a robust plan.
std::optional<Vec2> freePadNear(const Scenario& scenario, const World& obstacles, Vec2 centre) {
    constexpr int kFarthestM = 100;
    constexpr int kBearings = 24;
    const double stray_m = 2 * scenario.errors.position_m;
    const double apart_m = scenario.flight.min_separation_m + 2 * stray_m + 1;
    const Airspace airspace = airspaceOf(scenario);
    // Without room for the margin, a pad that keeps the clearance will do.
    for (const double margin_m : {stray_m, 0.0}) {
        const double clearance_m = std::max(scenario.flight.clearance_m + margin_m, kOverPadM);
        for (int i = kBearings - 1; i < (kFarthestM + 1) * kBearings; ++i) {
            const int away_m = i / kBearings;
            const Vec2 spot = toCentimetre(centre + heading(2 * kPi * i / kBearings) * away_m);
            const Vec3 top = airspace.pointAt(spot, 1);
            const auto isInTheWay = [&](const Uav& uav) {
                return uav.pad && distance(*uav.pad, spot) < apart_m;
            };
            // The spot that was asked for needs no margin.
            const double needed_m =
                away_m == 0 ? std::max(scenario.flight.clearance_m, kOverPadM) : clearance_m;
            if (airspace.clamp(top).xy() == spot && std::ranges::none_of(scenario.uavs, isInTheWay) &&
                obstacles.nearestSolid(scenario.terrain.above(spot, 0), top, needed_m).distance_m >= needed_m)
                return spot;
        }
    }
    return std::nullopt;
}

Vec2 requirePadNear(const Scenario& scenario, const World& obstacles, Vec2 centre, const std::string& name) {
    if (const std::optional<Vec2> spot = freePadNear(scenario, obstacles, centre)) return *spot;
    throw InputError(fmt::format("there is no open ground in the area for the pad of {} near ({:g}, {:g})",
                                 name, centre.x, centre.y));
}

}  // namespace

void placePads(Scenario& scenario, Vec2 centre) {
    if (!std::isfinite(norm(centre))) throw InputError("a pad's coordinates must be finite numbers");
    Scenario placed = scenario;
    if (placed.uavs.empty()) placed.uavs.push_back({.name = "UAV 1"});
    for (Uav& uav : placed.uavs) uav = {.name = uav.name};
    const World obstacles(obstacleShapes(placed), placed.terrain);
    for (Uav& uav : placed.uavs) uav.pad = requirePadNear(placed, obstacles, centre, uav.name);
    scenario.uavs = std::move(placed.uavs);
}

void resizeFleet(Scenario& scenario, int uav_count) {
    if (uav_count < 1 || uav_count > limits::kUavs)
        throw InputError(fmt::format("a fleet has from 1 to {} UAVs, and not {}", limits::kUavs, uav_count));
    const int own_count = countOf(scenario.uavs);
    if (uav_count <= own_count) return scenario.uavs.resize(uav_count);
    if (own_count == 0) throw InputError("the scenario needs one UAV, beside which the others start");
    const World obstacles(obstacleShapes(scenario), scenario.terrain);
    int number = own_count;
    for (int m = own_count; m < uav_count; ++m) {
        Uav added = scenario.uavs[m % own_count];
        for (const auto end : {&Uav::start, &Uav::end}) {
            if (added.*end) added.*end = freeEndBeside(scenario, obstacles, added, end);
        }
        while (std::ranges::count(scenario.uavs, added.name, &Uav::name) > 0) {
            ++number;
            added.name = fmt::format("UAV {}", number);
        }
        if (added.pad) added.pad = requirePadNear(scenario, obstacles, *added.pad, added.name);
        scenario.uavs.push_back(std::move(added));
    }
}

}  // namespace radiowing
