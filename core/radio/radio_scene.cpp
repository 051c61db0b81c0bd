#include "core/radio/radio_scene.h"

#include "core/radio/materials.h"

namespace radiowing {
namespace {

/// Faces nearer than this are one face: imported coordinates are rounded to the centimetre.
constexpr double kSameFaceM = 0.02;

std::vector<Prism> normalisedShapes(const Scenario& scenario) {
    std::vector<Prism> shapes = buildingShapes(scenario);
    for (Prism& shape : shapes) shape = normalised(std::move(shape));
    return shapes;
}

/// Whether all of the wall lies in a facade of another solid; of two equal ones the first reflects.
bool liesInAnotherFacade(const World& world, const Wall& wall) {
    const Vec2 out = wall.outward() * kSameFaceM;
    const Box box =
        Box::around(atHeight(wall.from, wall.bottom_m), atHeight(wall.to, wall.top_m)).grown(kSameFaceM);
    return std::ranges::any_of(world.overlapping(box), [&](int solid) {
        const Prism& other = world.solids()[solid];
        if (solid == wall.solid || other.min_height_m > wall.bottom_m ||
            std::pair(other.height_m, -solid) < std::pair(wall.top_m, -wall.solid))
            return false;
        return std::ranges::all_of(std::array{0.02, 0.5, 0.98}, [&](double share) {
            const Vec2 point = mix(wall.from, wall.to, share);
            return covers(other, point - out) && !covers(other, point + out);
        });
    });
}

/// The edge between two consecutive walls, less what neighbouring buildings cover from below.
std::optional<Corner> cornerBetween(const World& world, const Wall& before, const Wall& after) {
    const Vec2 in = unit(before.to - before.from);
    const Vec2 out = unit(after.to - after.from);
    const double turn_rad = std::atan2(cross(in, out), dot(in, out));
    // A flatter edge diffracts next to nothing.
    if (turn_rad < toRadians(2)) return std::nullopt;
    Corner corner{after.from + unit(before.outward() + after.outward()) * kStandOffM,
                  in * -1,
                  out,
                  1 + turn_rad / kPi,
                  after.bottom_m,
                  after.top_m,
                  after.solid};

    const std::array probes{after.from + (before.outward() - in * 2) * kSameFaceM,
                            after.from + (after.outward() + out * 2) * kSameFaceM};
    std::vector<int> near = world.overlapping(
        Box::around(atHeight(after.from, corner.bottom_m), atHeight(after.from, corner.top_m))
            .grown(3 * kSameFaceM));
    std::ranges::sort(near, {}, [&](int solid) { return world.solids()[solid].min_height_m; });
    for (const int solid : near) {
        const Prism& other = world.solids()[solid];
        if (solid != corner.solid && other.min_height_m <= corner.bottom_m &&
            (covers(other, probes[0]) || covers(other, probes[1]))) {
            corner.bottom_m = std::max(corner.bottom_m, other.height_m);
        }
    }
    return corner.bottom_m < corner.top_m ? std::optional(corner) : std::nullopt;
}

}  // namespace

RadioScene::RadioScene(const Scenario& scenario)
    : world(normalisedShapes(scenario)),
      walls(world.solids()),
      ground_permittivity(permittivity(scenario.tracer.ground_material, scenario.radio.frequency_hz)),
      settings(scenario.tracer),
      wavelength_m(kLightSpeedMps / scenario.radio.frequency_hz) {
    for (const Building& building : scenario.buildings)
        solid_permittivity.emplace_back(permittivity(building.material, scenario.radio.frequency_hz));
    for (const Wall& wall : walls.all()) reflects.push_back(!liesInAnotherFacade(world, wall));

    // The walls are listed ring by ring, in order.
    int first = 0;
    for (const Prism& solid : world.solids()) {
        const Vec2 centre = boundsOf(solid).centre().xy();
        outlines.push_back({centre, norm(boundsOf(solid).size().xy()) / 2 + kStandOffM, first, first});
        forEachRing(solid, [&](const Ring& ring) {
            for (int i = 0; i < countOf(ring); ++i) {
                const int before = first + i;
                const int after = first + (i + 1) % countOf(ring);
                if (!reflects[before] || !reflects[after]) continue;
                if (const auto corner = cornerBetween(world, walls[before], walls[after]))
                    corners.push_back(*corner);
            }
            outlines.back().end_wall = first += countOf(ring);
        });
    }
}

Source::Source(const RadioScene& scene, Vec3 antenna) : position(antenna) {
    const Box column =
        Box::around(atHeight(antenna.xy(), 0), atHeight(antenna.xy(), kInfinity)).grown(kStandOffM);
    for (const int solid : scene.world.overlapping(column)) {
        const Prism& prism = scene.world.solids()[solid];
        // On a wall, the antenna would be on both sides of it; it is moved outside.
        const Vec2 nearest = nearestOnOutline(prism, position.xy());
        for (int step = 0; step < 8 && distance(nearest, antenna.xy()) < kStandOffM; ++step) {
            const Vec2 moved = nearest + heading(kPi / 8 + step * kPi / 4) * (1000 * kStandOffM);
            if (!covers(prism, moved)) position = atHeight(moved, antenna.z);
        }
    }
    for (const int solid : scene.world.overlapping(column)) {
        const Prism& prism = scene.world.solids()[solid];
        if (covers(prism, position.xy()))
            (position.z > prism.min_height_m && position.z < prism.height_m ? inside : above_or_below)
                .push_back(solid);
    }
}

}  // namespace radiowing
