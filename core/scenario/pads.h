#pragma once

// A pad is the place on the ground from which a UAV flies. A sortie is one flight from it and back to it.

#include <span>

#include "core/scenario/scenario.h"

namespace radiowing {

/// A UAV with a pad is on the ground below this height. It may be below the altitude band within kOverPadM of
/// the pad's vertical.
inline constexpr double kOnGroundM = 0.01;
inline constexpr double kOverPadM = 1;

bool hasPads(const Scenario& scenario);

/// The pad, as a point on the ground.
std::optional<Vec3> padOf(const Scenario& scenario, int uav);
/// Where the UAV is in the first slot and in the last, by its pad or its own ends; nothing where that is
/// free.
std::optional<Vec3> firstPlaceOf(const Scenario& scenario, int uav);
std::optional<Vec3> lastPlaceOf(const Scenario& scenario, int uav);

/// A take-off ends, and a landing begins, at a gate above the pad. This is its least height: just inside the
/// altitude band, and clear of the ground.
double lowestGateM(const Scenario& scenario);
inline constexpr double kLeastGateM = 3;

// These are false for a UAV without a pad.

inline bool isOverPad(const Scenario& scenario, int uav, Vec3 point) {
    const std::optional<Vec2>& pad = scenario.uavs[uav].pad;
    return pad && distance(point.xy(), *pad) <= kOverPadM;
}
inline bool isOnGround(const Scenario& scenario, int uav, Vec3 point) {
    return scenario.uavs[uav].pad && scenario.terrain.heightOf(point) < kOnGroundM;
}
/// Whether it is on the ground for the whole leg that starts in `slot`.
inline bool isParked(const Scenario& scenario, int uav, std::span<const Vec3> path, int slot) {
    return isOnGround(scenario, uav, path[slot]) && isOnGround(scenario, uav, path[slot + 1]);
}

/// The last slot on the ground before a flight, and the first after it.
struct Sortie {
    int first_slot;
    int last_slot;

    std::span<const Vec3> partOf(std::span<const Vec3> path) const {
        return path.subspan(first_slot, last_slot - first_slot + 1);
    }
};
/// A UAV without a pad has one, of all the slots.
std::vector<Sortie> sortiesOf(const Scenario& scenario, int uav, std::span<const Vec3> path);

}  // namespace radiowing
