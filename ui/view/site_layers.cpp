#include "ui/view/site_layers.h"

#include "core/geometry/clipping.h"
#include "core/geometry/triangulation.h"
#include "core/scenario/shells.h"
#include "ui/support/ticks.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

/// In the order of Material.
constexpr auto kWallColours =
    std::to_array<QRgb>({0xf1ede4, 0xe9b99f, 0xb4d6ea, 0xc9ced4, 0xd9bd8f, 0xc8b99a, 0xa99f8a, 0xe8e4e6});
static_assert(kWallColours.size() == kMaterialNames.size());

constexpr QRgb kRoofColour = 0xf3f2ef;
constexpr QRgb kPitchedRoofColour = 0xd9a088;
constexpr QRgb kPrismColour = 0x2b78d4;

QColor wallColourOf(const Building& building) {
    return kWallColours[static_cast<std::size_t>(building.material)];
}

void addShell(Mesh& mesh, const StandingShell& standing, const QColor& wall) {
    // The cosines of a face's slope at 70° and at 10°.
    constexpr double kWall = 0.34;
    constexpr double kLevel = 0.985;
    for (const std::array<int, 3>& triangle : standing.shell->triangles) {
        std::array<Vec3, 3> corners;
        std::ranges::transform(triangle, corners.begin(), [&](int index) {
            return standing.shell->vertices[index] + Vec3{0, 0, standing.rise_m};
        });
        const double upward = unit(cross(corners[1] - corners[0], corners[2] - corners[0])).z;
        // A model's faces may be wound either way, and a roof must be lit from above.
        if (upward < -kWall) std::swap(corners[1], corners[2]);
        const QColor roof(std::abs(upward) < kLevel ? kPitchedRoofColour : kRoofColour);
        mesh.addTriangle(corners[0], corners[1], corners[2], std::abs(upward) < kWall ? wall : roof);
    }
}

void addPrism(Mesh& mesh, const Terrain& terrain, const Prism& shape, const QColor& wall, const QColor& roof,
              const QColor& edge) {
    const Prism prism = normalised(shape);
    const double low = prism.min_height_m;
    const double high = prism.height_m;
    const bool is_raised = low > terrain.levelsUnder(prism).lowest_m;
    for (const auto& [a, b, c] : triangulate(prism)) {
        mesh.addTriangle(atHeight(a, high), atHeight(b, high), atHeight(c, high), roof);
        if (is_raised) mesh.addTriangle(atHeight(c, low), atHeight(b, low), atHeight(a, low), wall);
    }
    forEachEdge(prism, [&](Vec2 a, Vec2 b) {
        mesh.addQuad(atHeight(a, low), atHeight(b, low), atHeight(b, high), atHeight(a, high), wall);
        // Lines stand a little off the faces, or they would flicker in them.
        constexpr double kLiftM = 0.12;
        const Vec2 out = unit(leftOf(a - b)) * kLiftM;
        mesh.addLine(atHeight(a + out, high + kLiftM), atHeight(b + out, high + kLiftM), edge);
    });
}

/// A band of windows on each floor gives the eye a scale.
void addWindows(Mesh& mesh, const Prism& shape, const QColor& colour) {
    constexpr double kFloorM = 4;
    constexpr double kWindowHeightM = 1.4;
    constexpr double kFromCornerM = 1.5;
    constexpr double kOffWallM = 0.1;
    constexpr int kMostFloors = 50;
    const int floors =
        std::min(static_cast<int>((shape.height_m - shape.min_height_m) / kFloorM), kMostFloors);
    forEachEdge(normalised(shape), [&](Vec2 a, Vec2 b) {
        if (distance(a, b) < 2 * kFloorM) return;
        const Vec2 along = unit(b - a);
        const Vec2 from = a + along * kFromCornerM - leftOf(along) * kOffWallM;
        const Vec2 to = b - along * kFromCornerM - leftOf(along) * kOffWallM;
        for (int floor = 0; floor < floors; ++floor) {
            const double sill_m =
                shape.min_height_m + (shape.height_m - shape.min_height_m) * (floor + 0.35) / floors;
            mesh.addQuad(atHeight(from, sill_m), atHeight(to, sill_m), atHeight(to, sill_m + kWindowHeightM),
                         atHeight(from, sill_m + kWindowHeightM), colour);
        }
    });
}

/// The ends of the part of a segment that is over the box; empty if none is. Each axis narrows the range of
/// the segment's parameter (Liang and Barsky, "A New Concept and Method for Line Clipping", 1984).
std::vector<Vec2> partOver(const Box& box, Vec2 from, Vec2 to) {
    double first = 0;
    double last = 1;
    for (const int axis : {0, 1}) {
        const double start_m = atHeight(from, 0)[axis];
        const double way_m = atHeight(to - from, 0)[axis] + 1e-12;
        const double to_low = (box.low[axis] - start_m) / way_m;
        const double to_high = (box.high[axis] - start_m) / way_m;
        first = std::max(first, std::min(to_low, to_high));
        last = std::min(last, std::max(to_low, to_high));
    }
    return first < last ? std::vector{mix(from, to, first), mix(from, to, last)} : std::vector<Vec2>();
}

}  // namespace

Box siteBounds(const Scenario& scenario) {
    Box bounds = flightVolume(scenario);
    const LevelRange ground = scenario.terrain.levelsIn(bounds);
    bounds.low.z = ground.lowest_m;
    bounds.high.z = ground.highest_m + scenario.flight.min_altitude_m;
    for (const Building& building : scenario.buildings)
        bounds.high.z = std::max(bounds.high.z, building.base_m + building.shape.height_m);
    return bounds;
}

std::vector<Vec3> siteOutline(const Scenario& scenario) {
    const Box bounds = siteBounds(scenario);
    const int steps = scenario.terrain.hasNodes() ? 8 : 1;
    std::vector<Vec3> points;
    for (int row = 0; row <= steps; ++row) {
        for (int column = 0; column <= steps; ++column)
            points.push_back(scenario.terrain.above({mix(bounds.low.x, bounds.high.x, 1.0 * column / steps),
                                                     mix(bounds.low.y, bounds.high.y, 1.0 * row / steps)},
                                                    0));
    }
    std::vector<Box> solids;
    solids.reserve(scenario.buildings.size());
    for (const Building& building : scenario.buildings) solids.push_back(boundsOf(solidOf(building)));
    constexpr int kTallest = 40;
    std::ranges::sort(solids, std::greater(), [](const Box& solid) { return solid.size().z; });
    solids.resize(std::min(countOf(solids), kTallest));
    for (const Box& solid : solids) {
        for (const double x : {solid.low.x, solid.high.x}) {
            for (const double y : {solid.low.y, solid.high.y})
                points.push_back(bounds.clamp({x, y, solid.high.z}));
        }
    }
    return points;
}

bool isBare(const Scenario& scenario) {
    return scenario.roads.empty() && scenario.ground.empty() && !scenario.picture &&
           !scenario.terrain.hasNodes();
}

std::vector<std::array<Vec2, 2>> gridLines(const Area& area) {
    constexpr double kMostLines = 31;
    const double step_m = std::max(area.x_max - area.x_min, area.y_max - area.y_min) / kMostLines;
    std::vector<std::array<Vec2, 2>> lines;
    for (const Tick& x : roundTicks(area.x_min, area.x_max, step_m))
        lines.push_back({Vec2{x.value, area.y_min}, {x.value, area.y_max}});
    for (const Tick& y : roundTicks(area.y_min, area.y_max, step_m))
        lines.push_back({Vec2{area.x_min, y.value}, {area.x_max, y.value}});
    return lines;
}

double lineLiftM(const Scenario& scenario) {
    // That is about half a pixel. Terrain is drawn in straight steps, which stray from it a little more.
    return norm(flightVolume(scenario).size().xy()) / (scenario.terrain.hasNodes() ? 900 : 1200);
}

std::vector<Prism> partsOnGround(const Building& building, const Area& area) {
    const Box ground{{area.x_min, area.y_min, -kInfinity}, {area.x_max, area.y_max, kInfinity}};
    const Prism solid = solidOf(building);
    const Box bounds = boundsOf(solid);
    if (ground.depth(bounds.low) >= 0 && ground.depth(bounds.high) >= 0) return {solid};
    // The cut lies just within the edge, or it would flicker in the side of the terrain.
    return partsWithin(solid, ground.grown(-0.2));
}

BuildingMeshes buildingMeshes(const Scenario& scenario, bool with_windows) {
    BuildingMeshes meshes{.plain = {}, .shells = {.is_closed = false}, .prisms = {.opacity = 0.3}};
    std::vector<bool> has_shell(scenario.buildings.size());
    for (const StandingShell& standing : standingShells(scenario)) {
        // A shell cannot be cut at the area's edge, as prisms are.
        const Box area = flightVolume(scenario);
        if (std::ranges::any_of(standing.shell->vertices,
                                [&](Vec3 vertex) { return area.clamp(vertex).xy() != vertex.xy(); }))
            continue;
        addShell(meshes.shells, standing, wallColourOf(scenario.buildings[standing.buildings.front()]));
        for (const int index : standing.buildings) has_shell[index] = true;
    }
    // On a whole town the windows would be finer than a pixel.
    constexpr std::size_t kMostBuildingsWithWindows = 150;
    for (int i = 0; i < countOf(scenario.buildings); ++i) {
        const Building& building = scenario.buildings[i];
        const bool guessed = building.height_source == HeightSource::Guessed;
        for (const Prism& part : partsOnGround(building, scenario.area)) {
            if (has_shell[i]) {
                addPrism(meshes.prisms, scenario.terrain, part, kPrismColour, kPrismColour, Qt::black);
                continue;
            }
            addPrism(meshes.plain, scenario.terrain, part, wallColourOf(building),
                     QColor(guessed ? kGuessedRoofColour : kRoofColour), QColor(0x777c85));
            if (with_windows && !guessed && scenario.buildings.size() <= kMostBuildingsWithWindows)
                addWindows(meshes.plain, part, QColor(0x93a7ba));
        }
    }
    return meshes;
}

Mesh outlyingMesh(const Scenario& scenario) {
    const Box area = flightVolume(scenario);
    Mesh mesh;
    mesh.opacity = 0.35;
    const double lift_m = lineLiftM(scenario);
    const auto addOutlines = [&](const auto& solids) {
        for (const auto& solid : solids) {
            forEachEdge(solid.shape, [&](Vec2 from, Vec2 to) {
                const std::vector<Vec2> within = partOver(area, from, to);
                // The parts of the edge before it enters the area, and after it leaves.
                for (const auto& [a, b] : {std::pair(from, within.empty() ? to : within[0]),
                                           {within.empty() ? to : within[1], to}}) {
                    if (distance(a, b) > 0.01)
                        mesh.addLine(scenario.terrain.above(a, lift_m), scenario.terrain.above(b, lift_m),
                                     Qt::darkGray);
                }
            });
        }
    };
    addOutlines(scenario.buildings);
    addOutlines(scenario.vegetation);
    return mesh;
}

Mesh zoneMesh(const Scenario& scenario) {
    Mesh mesh;
    mesh.opacity = 0.3;
    for (int i = 0; i < countOf(scenario.no_fly_zones); ++i)
        addPrism(mesh, scenario.terrain, shapeAsDrawn(scenario, {ObjectId::Kind::Zone, i}),
                 QColor(kZoneColour), QColor(kZoneColour), QColor(0x800000));
    return mesh;
}

Prism shapeAsDrawn(const Scenario& scenario, ObjectId object) {
    if (object.kind == ObjectId::Kind::Building) return solidOf(scenario.buildings[object.index]);
    if (object.kind == ObjectId::Kind::Vegetation) return solidOf(scenario.vegetation[object.index]);
    Prism shape = solidOf(scenario.no_fly_zones[object.index]);
    const double ceiling_m = scenario.terrain.levelsUnder(shape).highest_m + scenario.flight.max_altitude_m;
    shape.height_m = std::min(shape.height_m, std::max(ceiling_m, shape.min_height_m) + 1);
    return shape;
}

}  // namespace radiowing::ui
