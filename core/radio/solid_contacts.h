#pragma once

// Where buildings meet one another, and where an antenna meets a building.

#include "core/geometry/world.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// Faces nearer than this are one face: imported coordinates are rounded to the centimetre. No round
/// coordinate lands on this figure, so rounding never decides a comparison with it.
inline constexpr double kSameFaceM = 0.0213;

/// The solids normalised, with each corner that all but touches a neighbour moved onto it. Otherwise rays
/// would pass through the slit between two terraced houses.
std::vector<Prism> weldedSolids(std::vector<Prism> solids);

/// For each solid, whether there is no air beneath it: it stands on the ground, or wholly on solids that do.
std::vector<bool> groundedSolids(const World& world);

/// Whether the footprint covers the point or its outline touches it.
bool coversOrTouches(const Prism& prism, Vec2 point);

/// A point on a wall or a roof would be on both sides of it, so it is moved a millimetre out into the air.
Vec3 offSurfaces(const World& world, Vec3 point);

/// The terrain and the welded buildings. One that touches the terrain reaches down to its lowest level, so
/// that no ray passes beneath it on the downhill side.
World worldForRadio(const Scenario& scenario);

/// Of a solid in such a world.
inline bool standsOnGround(const World& world, int solid) {
    return world.solids()[solid].min_height_m <= world.terrain().levels().lowest_m;
}

}  // namespace radiowing
