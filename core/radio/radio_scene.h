#pragma once

#include <complex>
#include <vector>

#include "core/geometry/wall_grid.h"
#include "core/geometry/world.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// Paths stand this far off the surfaces they touch, so that they do not cross them.
inline constexpr double kStandOffM = 1e-6;

/// A convex vertical edge, over the heights at which it stands in open air.
struct Corner {
    /// Just outside the edge.
    Vec2 position;
    /// Along the first face, away from the edge. Angles count anticlockwise from it, through the air.
    Vec2 face;
    Vec2 second_face;
    /// The angle to the second face, over pi.
    double wedge;
    double bottom_m;
    double top_m;
    int solid;

    /// Whether a direction from the edge leads into the air rather than into the wedge.
    bool isInAir(Vec2 direction) const {
        return cross(face, direction) > 0 || cross(second_face, direction) < 0;
    }
};

/// A solid's walls, and a circle around them.
struct Outline {
    Vec2 centre;
    double radius_m;
    int first_wall;
    int end_wall;
};

/// The buildings as radio sees them, prepared once for all transmitters.
struct RadioScene {
    explicit RadioScene(const Scenario& scenario);

    World world;
    WallGrid walls;
    /// For each wall: false where another building's facade coincides with it and reflects in its place.
    std::vector<bool> reflects;
    std::vector<Outline> outlines;
    std::vector<Corner> corners;
    std::vector<std::complex<float>> solid_permittivity;
    std::complex<float> ground_permittivity;
    TracerSettings settings;
    double wavelength_m;
};

/// An antenna, and the solids that it stands in, on or under.
struct Source {
    Source(const RadioScene& scene, Vec3 antenna);

    bool isInside(int solid) const {
        return !inside.empty() && std::ranges::find(inside, solid) != inside.end();
    }

    Vec3 position;
    /// These do not block its paths; they cost each a fixed loss instead.
    std::vector<int> inside;
    std::vector<int> above_or_below;
};

}  // namespace radiowing
