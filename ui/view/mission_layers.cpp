#include "ui/view/mission_layers.h"

#include "core/geometry/polyline.h"
#include "core/scenario/route.h"
#include "ui/support/colours.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

constexpr int kMostDottedSlots = 60;
/// Of a route above the ground, as a share of the symbols' size.
constexpr double kRouteLift = 0.15;

void addQuadcopter(Mesh& mesh, Vec3 centre, double size_m, const QColor& colour) {
    mesh.addBall(centre, size_m * 0.3, colour);
    for (int arm = 0; arm < 4; ++arm) {
        const Vec3 hub = centre + atHeight(heading(kPi / 4 + arm * kPi / 2), 0.1) * (size_m * 0.75);
        mesh.addTube(centre, hub, size_m * 0.08, size_m * 0.08, colour);
        mesh.addTube(hub, hub + Vec3{0, 0, size_m * 0.08}, size_m * 0.36, size_m * 0.36, colour.lighter(125));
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

void addDashes(Mesh& mesh, Vec3 from, Vec3 to, const QColor& colour) {
    constexpr int kDashes = 24;
    for (int i = 0; i < kDashes; ++i)
        mesh.addLine(mix(from, to, double(i) / kDashes), mix(from, to, (i + 0.55) / kDashes), colour);
}

/// Thin, pale and dashed.
void addUndriven(Mesh& mesh, const Terrain& terrain, std::span<const Vec2> line, double size_m,
                 const QColor& colour) {
    constexpr double kMostDashesOnALeg = 40;
    for (int i = 1; i < countOf(line); ++i) {
        const int dashes = static_cast<int>(
            std::min(std::ceil(distance(line[i - 1], line[i]) / (2 * size_m)), kMostDashesOnALeg));
        const auto pointAt = [&](double dash) {
            return terrain.above(mix(line[i - 1], line[i], dash / dashes), size_m * kRouteLift);
        };
        for (int dash = 0; dash < dashes; ++dash)
            mesh.addTube(pointAt(dash), pointAt(dash + 0.5), size_m * 0.09, size_m * 0.09,
                         colour.lighter(135));
    }
}

}  // namespace

double symbolSizeM(const Scenario& scenario) {
    return norm(flightVolume(scenario).size().xy()) / 80;
}

Mesh routeMesh(const Scenario& scenario, double size_m) {
    Mesh mesh;
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const RouteParts parts = partsOfRoute(scenario, n);
        const std::vector<Vec3> route = lineOnGround(scenario.terrain, parts.driven, size_m * kRouteLift);
        mesh.addTubes(route, size_m * 0.17, ugvColour(n));
        addUndriven(mesh, scenario.terrain, parts.undriven, size_m, ugvColour(n));
        if (route.size() < 2) continue;
        const Vec3 onward = unit(route.back() - route[route.size() - 2]);
        mesh.addTube(route.back(), route.back() + onward * size_m, size_m * 0.45, 0, ugvColour(n));
    }
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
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
        mesh.addTubes(paths.row(m), size_m * 0.13, schedule != nullptr ? uavColour(m) : QColor(Qt::gray));
        int drawn = 0;
        for (int t = 0; schedule != nullptr && t < paths.columns(); ++t) {
            const int ugv = (*schedule)(m, t);
            // In a long flight the waypoints would merge into one thick tube, and hide whose path it is.
            const bool is_crowded = t > 0 && ugv == (*schedule)(m, drawn) &&
                                    paths.columns() > kMostDottedSlots &&
                                    distance(paths(m, t), paths(m, drawn)) < 1.5 * size_m;
            if (is_crowded) continue;
            drawn = t;
            mesh.addBall(paths(m, t), size_m * 0.3, ugv == kIdle ? QColor(Qt::white) : ugvColour(ugv));
        }
    }
    return mesh;
}

Mesh swarmMesh(const Frame& frame, std::optional<int> picked, double size_m) {
    Mesh mesh;
    for (int m = 0; picked && *picked < countOf(frame.particles) && m < frame.particles[*picked].paths.rows();
         ++m)
        mesh.addTubes(frame.particles[*picked].paths.row(m), size_m * 0.25, QColor(0x17202e));
    for (const Particle& particle : frame.particles) {
        // Penalties spread the fitness over decades, so colour follows rank.
        const auto worse = std::ranges::count_if(frame.particles, [&](const Particle& other) {
            return other.fitness.total < particle.fitness.total;
        });
        const QColor colour =
            colourAt(ColourMap::Plasma, static_cast<double>(worse) / countOf(frame.particles));
        for (int m = 0; m < particle.paths.rows(); ++m) mesh.addPolyline(particle.paths.row(m), colour);
    }
    for (int m = 0; m < frame.warm_start.rows(); ++m)
        mesh.addTubes(frame.warm_start.row(m), size_m * 0.11, Qt::white);
    for (int m = 0; m < frame.leader.rows(); ++m)
        mesh.addTubes(frame.leader.row(m), size_m * 0.42, uavColour(m));
    return mesh;
}

Snapshot snapshotAt(const Scenario& scenario, const Plan* plan, double time) {
    time = std::min(time, scenario.slot_count - 1.0);
    Snapshot snapshot;
    snapshot.links_interfere = !scenario.radio.separate_channels;
    for (int n = 0; n < countOf(scenario.ugvs); ++n)
        snapshot.ugvs.push_back({n, ugvPositionAt(scenario, n, time)});
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (plan != nullptr) {
            snapshot.uavs.push_back({m, pointAtIndex(plan->paths.row(m), time)});
            snapshot.served.push_back(plan->schedule(m, qRound(time)));
        } else if (scenario.uavs[m].start) {
            snapshot.uavs.push_back({m, *scenario.uavs[m].start});
        }
    }
    return snapshot;
}

Mesh vehicleMesh(const Snapshot& snapshot, const Terrain& terrain, double size_m) {
    Mesh mesh;
    for (const auto& [n, position] : snapshot.ugvs) addRover(mesh, terrain, position, size_m, ugvColour(n));
    for (const auto& [m, position] : snapshot.uavs) {
        addQuadcopter(mesh, position, size_m * 1.2, uavColour(m));
        mesh.addLine(position, terrain.above(position.xy(), 0), uavColour(m));
        if (snapshot.served.empty() || snapshot.served[m] == kIdle) continue;
        for (const int n : snapshot.served) {
            if (n == snapshot.served[m]) {
                mesh.addTube(snapshot.ugvs[n].position, position, size_m * 0.04, size_m * 0.22,
                             ugvColour(n).lighter(120));
            } else if (n != kIdle && snapshot.links_interfere) {
                addDashes(mesh, snapshot.ugvs[n].position, position, ugvColour(n));
            }
        }
    }
    return mesh;
}

}  // namespace radiowing::ui
