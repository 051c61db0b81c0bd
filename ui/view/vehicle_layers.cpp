#include "ui/view/vehicle_layers.h"

#include "core/geometry/polyline.h"
#include "core/plan/problem.h"
#include "core/scenario/route.h"
#include "ui/support/colours.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

/// A flight with more slots than this has its dots twice as far apart.
constexpr int kMostDottedSlots = 60;
/// The height of a route above the ground, as a share of the symbols' size.
constexpr double kRouteLift = 0.15;

void addQuadcopter(Mesh& mesh, Vec3 centre, double size_m, const QColor& colour) {
    mesh.addBall(centre, size_m * 0.3, colour);
    for (int arm = 0; arm < 4; ++arm) {
        const Vec3 hub = centre + atHeight(heading(kPi / 4 + arm * kPi / 2), 0.1) * (size_m * 0.75);
        mesh.addTube(centre, hub, size_m * 0.08, size_m * 0.08, colour);
        mesh.addTube(hub, hub + Vec3{0, 0, size_m * 0.08}, size_m * 0.36, size_m * 0.36,
                     blend(colour, Qt::white, 0.15));
        mesh.addTube(hub - Vec3{0, 0, size_m * 0.03}, hub, size_m * 0.46, size_m * 0.46, Qt::white);
    }
}

void addRover(Mesh& mesh, const Terrain& terrain, Vec3 antenna, double size_m, const QColor& colour) {
    const Vec3 ground = terrain.above(antenna.xy(), 0);
    // It leans with the slope, or half of it would be buried.
    const Vec3 up = unit(atHeight(terrain.slopeAt(antenna.xy()) * -1, 1));
    mesh.addTube(ground, ground + up * (size_m * 0.2), size_m * 0.62, size_m * 0.62, Qt::white);
    mesh.addTube(ground, ground + up * (size_m * 0.55), size_m * 0.5, size_m * 0.42, colour);
    mesh.addTube(ground, antenna + Vec3{0, 0, size_m}, size_m * 0.06, size_m * 0.06, colour);
}

void addRing(Mesh& mesh, const Terrain& terrain, Vec2 centre, double radius_m, double line_m,
             const QColor& colour) {
    constexpr int kSides = 20;
    std::vector<Vec3> ring;
    for (int i = 0; i <= kSides; ++i)
        ring.push_back(terrain.above(centre + heading(2 * kPi * i / kSides) * radius_m, line_m));
    mesh.addTubes(ring, line_m, colour);
}

/// A ring with an H in it.
void addPad(Mesh& mesh, const Terrain& terrain, Vec2 centre, double size_m, const QColor& colour) {
    const double line_m = size_m * 0.08;
    const auto at = [&](Vec2 offset) { return terrain.above(centre + offset * size_m, line_m); };
    addRing(mesh, terrain, centre, size_m, line_m, colour);
    for (const double x : {-0.35, 0.35}) mesh.addTube(at({x, -0.5}), at({x, 0.5}), line_m, line_m, colour);
    mesh.addTube(at({-0.35, 0}), at({0.35, 0}), line_m, line_m, colour);
}

/// A square box with a mast, where a rover is round.
void addSensorBox(Mesh& mesh, const Terrain& terrain, Vec3 antenna, double size_m, const QColor& colour) {
    const Vec3 ground = terrain.above(antenna.xy(), 0);
    const auto corner = [&](int index, double height) {
        return ground + atHeight(heading(kPi / 4 + index * kPi / 2) * 0.65, height) * size_m;
    };
    constexpr double kHeight = 0.6;
    for (int side = 0; side < 4; ++side)
        mesh.addQuad(corner(side, -kHeight), corner(side + 1, -kHeight), corner(side + 1, kHeight),
                     corner(side, kHeight), colour);
    mesh.addQuad(corner(0, kHeight), corner(1, kHeight), corner(2, kHeight), corner(3, kHeight), colour);
    mesh.addTube(ground, antenna + Vec3{0, 0, size_m}, size_m * 0.06, size_m * 0.06, colour);
}

void addDashes(Mesh& mesh, Vec3 from, Vec3 to, double radius_m, const QColor& colour) {
    constexpr int kDashes = 24;
    for (int i = 0; i < kDashes; ++i)
        mesh.addTube(mix(from, to, double(i) / kDashes), mix(from, to, (i + 0.55) / kDashes), radius_m,
                     radius_m, colour);
}

/// A flat band that keeps a height above the ground.
struct Ribbon {
    const Terrain& terrain;
    double half_width_m;
    double lift_m;
    QColor colour;

    Vec3 lifted(Vec2 point) const { return terrain.above(point, lift_m); }

    void addLeg(Mesh& mesh, Vec2 from, Vec2 to) const {
        const Vec2 left = unit(leftOf(to - from)) * half_width_m;
        mesh.addQuad(lifted(from - left), lifted(to - left), lifted(to + left), lifted(from + left), colour);
    }

    /// A disc at each point rounds the bends.
    void addLine(Mesh& mesh, std::span<const Vec3> points) const {
        constexpr int kSides = 8;
        for (int i = 0; i < countOf(points); ++i) {
            const Vec2 at = points[i].xy();
            if (i > 0) addLeg(mesh, points[i - 1].xy(), at);
            const auto rim = [&](int side) {
                return lifted(at + heading(2 * kPi * side / kSides) * half_width_m);
            };
            for (int side = 0; side < kSides; ++side)
                mesh.addTriangle(lifted(at), rim(side), rim(side + 1), colour);
        }
    }

    void addArrowhead(Mesh& mesh, Vec2 at, Vec2 onward, double length_m) const {
        const Vec2 base = at - onward * half_width_m;
        const Vec2 left = leftOf(onward) * (0.55 * length_m + half_width_m);
        mesh.addTriangle(lifted(base - left), lifted(at + onward * (length_m + 1.5 * half_width_m)),
                         lifted(base + left), colour);
    }

    void addDashes(Mesh& mesh, std::span<const Vec2> line, double period_m) const {
        constexpr double kMostDashesOnALeg = 40;
        for (int i = 1; i < countOf(line); ++i) {
            const int dashes = static_cast<int>(
                std::min(std::ceil(distance(line[i - 1], line[i]) / period_m), kMostDashesOnALeg));
            for (int dash = 0; dash < dashes; ++dash)
                addLeg(mesh, mix(line[i - 1], line[i], 1.0 * dash / dashes),
                       mix(line[i - 1], line[i], (dash + 0.5) / dashes));
        }
    }
};

/// The driven part has a dark edge, which sets it off from any heat map. The rest is thin and dashed.
void addRoute(Mesh& mesh, const Scenario& scenario, int ugv, double size_m) {
    const RouteParts parts = partsOfRoute(scenario, ugv);
    const std::vector<Vec3> route = simplified(lineOnGround(scenario.terrain, parts.driven), size_m / 20);
    // Where routes share a road, each lies a little higher than the one before, or they would flicker.
    const double lift_m = size_m * (kRouteLift + 0.01 * (ugv % 16));
    const Ribbon edge{.terrain = scenario.terrain,
                      .half_width_m = size_m * 0.42,
                      .lift_m = size_m * kRouteLift * 0.7,
                      .colour = QColor(0x20242b)};
    const Ribbon driven{.terrain = scenario.terrain,
                        .half_width_m = size_m * 0.29,
                        .lift_m = lift_m,
                        .colour = ugvColour(ugv)};
    const Ribbon undriven{.terrain = scenario.terrain,
                          .half_width_m = size_m * 0.14,
                          .lift_m = lift_m,
                          .colour = ugvColour(ugv)};
    for (const Ribbon& ribbon : {edge, driven}) {
        if (route.size() < 2) break;
        ribbon.addLine(mesh, route);
        ribbon.addArrowhead(mesh, route.back().xy(), unit((route.back() - route[route.size() - 2]).xy()),
                            size_m);
    }
    undriven.addDashes(mesh, parts.undriven, 2 * size_m);
}

}  // namespace

double symbolSizeM(const Scenario& scenario) {
    // More make the symbols smaller, so that they hide less of the site and are harder to see.
    constexpr double kSymbolsAlongDiagonal = 80;
    return norm(flightVolume(scenario).size().xy()) / kSymbolsAlongDiagonal;
}

Mesh routeMesh(const Scenario& scenario, double size_m) {
    Mesh mesh;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) addRoute(mesh, scenario, n, size_m);
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (const std::optional<Vec2>& pad = scenario.uavs[m].pad)
            addPad(mesh, scenario.terrain, *pad, size_m, uavColour(m));
        for (const std::optional<Vec3>& point : {scenario.uavs[m].start, scenario.uavs[m].end}) {
            if (!point) continue;
            mesh.addBall(*point, size_m * 0.3, uavColour(m));
            mesh.addLine(*point, scenario.terrain.above(point->xy(), 0), uavColour(m));
        }
    }
    return mesh;
}

Mesh pathMesh(const Paths& paths, const Schedule* schedule, double size_m) {
    Mesh mesh;
    for (int m = 0; m < paths.rows(); ++m) {
        if (schedule == nullptr) {
            mesh.addTubes(paths.row(m), size_m * 0.13, QColor(0xc4c7cc));
            continue;
        }
        mesh.addRimmedTubes(paths.row(m), size_m * 0.2, uavColour(m));
        // The slot of the last dot that was drawn.
        int drawn = -1;
        for (int t = 0; t < paths.columns(); ++t) {
            const int ugv = (*schedule)(m, t);
            // In a slow or long flight the dots would merge into one thick tube, and hide whose path it is.
            const double same_room_m = (paths.columns() > kMostDottedSlots ? 3 : 1.5) * size_m;
            const double room_m = drawn >= 0 && ugv == (*schedule)(m, drawn) ? same_room_m : 0.7 * size_m;
            if (ugv == kIdle || (drawn >= 0 && distance(paths(m, t), paths(m, drawn)) < room_m)) continue;
            drawn = t;
            mesh.addBall(paths(m, t), size_m * 0.46, ugvColour(ugv));
        }
    }
    return mesh;
}

Mesh curtainMesh(const Paths& paths, const Terrain& terrain, double size_m) {
    // Alphas out of 255: of the curtain at its top and its hem, of its folds, and of the shadow.
    constexpr int kTop = 74;
    constexpr int kHem = 18;
    constexpr int kFold = 70;
    constexpr int kShadow = 90;
    Mesh mesh{.has_alpha = true};
    for (int m = 0; m < paths.rows(); ++m) {
        const auto vertex = [colour = uavColour(m)](Vec3 point, int alpha) {
            return Mesh::Vertex{point, qRgba(colour.red(), colour.green(), colour.blue(), alpha)};
        };
        const auto ground = [&](Vec2 point) { return terrain.above(point, size_m * kRouteLift / 2); };
        const auto shade = [&](Vec2 point) {
            return Mesh::Vertex{ground(point), qRgba(20, 26, 40, kShadow)};
        };
        const std::vector<Vec3> line = simplified(paths.row(m), size_m / 10);
        double since_fold_m = kInfinity;
        for (int leg = 1; leg < countOf(line); ++leg) {
            const Vec2 way = (line[leg] - line[leg - 1]).xy();
            const Vec2 aside = unit(leftOf(way)) * (size_m * 0.14);
            // In pieces, so that the hem follows the ground.
            const int pieces = static_cast<int>(std::ceil(norm(way) / (2 * size_m)));
            for (int piece = 0; piece < pieces; ++piece) {
                const Vec3 from = mix(line[leg - 1], line[leg], 1.0 * piece / pieces);
                const Vec3 to = mix(line[leg - 1], line[leg], (piece + 1.0) / pieces);
                const Mesh::Vertex from_hem = vertex(ground(from.xy()), kHem);
                mesh.triangles.insert(
                    mesh.triangles.end(),
                    {shade(from.xy() - aside), shade(to.xy() - aside), shade(to.xy() + aside),
                     shade(from.xy() - aside), shade(to.xy() + aside), shade(from.xy() + aside), from_hem,
                     vertex(ground(to.xy()), kHem), vertex(to, kTop), from_hem, vertex(to, kTop),
                     vertex(from, kTop)});
                if (since_fold_m >= 1.5 * size_m) {
                    mesh.lines.insert(mesh.lines.end(),
                                      {vertex(from, kFold), vertex(from_hem.position, kFold)});
                    since_fold_m = 0;
                }
                since_fold_m += norm(way) / pieces;
            }
        }
    }
    return mesh;
}

bool Snapshot::hasSharedChannel() const {
    for (int m = 0; m < countOf(served); ++m) {
        for (int other = 0; other < m; ++other) {
            if (shareChannel(m, other)) return true;
        }
    }
    return false;
}

Snapshot snapshotAt(const Scenario& scenario, const Plan* plan, double time) {
    time = std::min(time, scenario.slot_count - 1.0);
    Snapshot snapshot;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        snapshot.ugvs.push_back({n, ugvPositionAt(scenario, n, time)});
        snapshot.is_sensor.push_back(scenario.ugvs[n].isSensor());
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (plan != nullptr) {
            snapshot.uavs.push_back({m, pointAtIndex(plan->paths.row(m), time)});
            snapshot.served.push_back(plan->schedule(m, qRound(time)));
            snapshot.channels.push_back(channelOf(scenario.radio, *plan, m));
        } else if (const std::optional<Vec3> first = firstPlaceOf(scenario, m)) {
            snapshot.uavs.push_back({m, *first});
        }
    }
    return snapshot;
}

Mesh vehicleMesh(const Snapshot& snapshot, const Terrain& terrain, double size_m) {
    Mesh mesh;
    for (const auto& [n, position] : snapshot.ugvs)
        (snapshot.is_sensor[n] ? addSensorBox : addRover)(mesh, terrain, position, size_m, ugvColour(n));
    for (const auto& [m, position] : snapshot.uavs) {
        addQuadcopter(mesh, position, size_m * 1.2, uavColour(m));
        mesh.addLine(position, terrain.above(position.xy(), 0), uavColour(m));
        addRing(mesh, terrain, position.xy(), size_m * 0.45, size_m * 0.07, uavColour(m));
    }
    return mesh;
}

Mesh beamMesh(const Snapshot& snapshot, double size_m) {
    Mesh mesh;
    mesh.opacity = 0.42;
    for (int m = 0; m < countOf(snapshot.served); ++m) {
        if (const int n = snapshot.served[m]; n != kIdle)
            mesh.addTube(snapshot.ugvs[n].position, snapshot.uavs[m].position, size_m * 0.08, size_m * 0.85,
                         blend(ugvColour(n), Qt::white, 0.3));
        for (int other = 0; other < countOf(snapshot.served); ++other) {
            if (const int n = snapshot.served[other]; snapshot.shareChannel(m, other))
                addDashes(mesh, snapshot.ugvs[n].position, snapshot.uavs[m].position, size_m * 0.09,
                          ugvColour(n));
        }
    }
    return mesh;
}

}  // namespace radiowing::ui
