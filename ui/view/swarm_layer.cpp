#include "ui/view/swarm_layer.h"

#include <QCoreApplication>

#include "ui/charts/search_figures.h"
#include "ui/support/colours.h"

namespace radiowing::ui {
namespace {

/// Trails fade into this colour, which is about that of the muted heat map.
constexpr QRgb kBackdropColour = 0xdfe2e6;

/// From blue for the least fit to orange for the fittest. Penalties spread the fitness over decades, so
/// colour follows rank.
QColor colourByRank(const Frame& frame, const Particle& particle) {
    const auto worse = std::ranges::count_if(
        frame.particles, [&](const Particle& other) { return other.fitness.total < particle.fitness.total; });
    const double rank = static_cast<double>(worse) / countOf(frame.particles);
    // The fittest crowd around the leader, and would hide the others if the colour changed evenly.
    return blend(QColor(0x0a84d6), QColor(0xf06400), std::clamp(3 * rank - 1.4, 0.0, 1.0));
}

/// `points` are a waypoint's places, the latest first. The trail fades with their age.
void addTrail(Mesh& mesh, std::span<const Vec3> points, const QColor& colour, double size_m) {
    mesh.addDiamond(points.front(), size_m * 0.36, colour);
    for (int age = 1; age < countOf(points); ++age) {
        const double fading = (age - 1.0) / countOf(points);
        mesh.addLine(points[age - 1], points[age], blend(colour.darker(125), kBackdropColour, fading));
    }
}

constexpr QRgb kPickedColour = 0xd6006e;
constexpr QRgb kOwnBestColour = 0x00a5a8;
constexpr QRgb kSwarmPullColour = 0xf08c00;

/// A line from each waypoint to each UGV, as strong as that link's share of the slot.
Mesh sharesMesh(const SearchScene& scene) {
    const Table<double>& shares = scene.frame.shares;
    const int ugv_count = shares.columns() / scene.leader.rows();
    Mesh mesh{.has_alpha = true};
    for (int t = 0; t < shares.rows(); ++t) {
        for (int link = 0; link < shares.columns(); ++link) {
            const double strength = strengthOfShare(shares(t, link));
            if (!(strength > 0)) continue;
            QColor colour = ugvColour(link % ugv_count).darker(115);
            colour.setAlphaF(static_cast<float>(strength));
            mesh.lines.insert(mesh.lines.end(),
                              {{scene.leader(link / ugv_count, t), colour.rgba()},
                               {ugvPositionAt(scene.scenario, link % ugv_count, t), colour.rgba()}});
        }
    }
    return mesh;
}

Mesh candidateMesh(const SearchScene& scene, std::span<const QColor> colours) {
    const std::vector<Particle>& particles = scene.frame.particles;
    // A few drafts can be told apart, and are worth more than hairlines.
    constexpr int kMostTubes = 8;
    // The more there are, the fainter each is, so that their density shows.
    Mesh mesh{.opacity = std::clamp(30.0 / std::max(countOf(particles), 1), 0.2, 0.7)};
    for (int index = 0; index < countOf(particles); ++index) {
        const Paths& paths = particles[index].paths;
        for (int m = 0; m < paths.rows(); ++m) {
            if (countOf(particles) <= kMostTubes) {
                mesh.addTubes(paths.row(m), scene.size_m * 0.09, colours[index]);
            } else {
                mesh.addPolyline(paths.row(m), colours[index]);
            }
        }
    }
    return mesh;
}

/// Its velocity, its own best, and the two pulls that its next move will feel, at their mean strengths.
void addForces(Mesh& mesh, const SearchScene& scene, int index) {
    constexpr int kMostArrows = 20;
    const Paths& paths = scene.frame.particles[index].paths;
    const Paths& own_best = scene.frame.own_bests[index]->paths;
    const Paths velocity = scene.frame.velocityOf(index);
    const SwarmSettings& settings = scene.scenario.swarm;
    for (int m = 0; m < paths.rows(); ++m) {
        mesh.addTubes(own_best.row(m), scene.size_m * 0.11, kOwnBestColour);
        for (int t = 0; t < paths.columns(); t += (paths.columns() - 1) / kMostArrows + 1) {
            const Vec3 at = paths(m, t);
            for (const auto& [way, colour] :
                 {std::pair(velocity(m, t), QRgb{0x20242b}),
                  {(own_best(m, t) - at) * (settings.cognitive / 2), kOwnBestColour},
                  {(scene.frame.leader(m, t) - at) * (settings.social / 2), kSwarmPullColour}})
                mesh.addArrow(at, at + way, scene.size_m * 0.07, colour);
        }
    }
}

void addTrails(Mesh& mesh, const SearchScene& scene, std::span<const QColor> colours) {
    for (int index = 0; index < countOf(scene.frame.particles); ++index) {
        const Particle& particle = scene.frame.particles[index];
        const int middle = particle.paths.columns() / 2;
        const bool is_varied = particle.provenance.is_mutated || particle.provenance.crossed_with >= 0;
        for (int m = 0; m < particle.paths.rows(); ++m) {
            std::vector<Vec3> trail{particle.paths(m, middle)};
            for (const std::shared_ptr<const Frame>& before : scene.earlier)
                trail.push_back(before->particles[index].paths(m, middle));
            addTrail(mesh, trail, is_varied ? QColor(0xffd21f) : colours[index], scene.size_m);
        }
    }
}

Mesh highlightMesh(const SearchScene& scene, std::span<const QColor> colours) {
    const Frame& frame = scene.frame;
    Mesh mesh;
    // The trails would hide the arrows of a picked particle.
    const bool has_trails = !scene.earlier.empty() && !scene.picked;
    if (has_trails) addTrails(mesh, scene, colours);
    if (scene.picked && !frame.own_bests.empty()) addForces(mesh, scene, *scene.picked);
    for (int m = 0; m < scene.leader.rows(); ++m) {
        if (scene.picked)
            mesh.addRimmedTubes(frame.particles[*scene.picked].paths.row(m), scene.size_m * 0.12,
                                kPickedColour);
        if (scene.parent) mesh.addTubes(scene.parent->paths.row(m), scene.size_m * 0.11, kOwnBestColour);
        if (!frame.warm_start.empty() && !scene.picked)
            mesh.addTubes(frame.warm_start.row(m), scene.size_m * 0.11, QColor(0x009e73));
        mesh.addRimmedTubes(scene.leader.row(m), scene.size_m * (scene.picked ? 0.12 : 0.2), uavColour(m));
        if (has_trails)
            mesh.addBall(scene.leader(m, scene.leader.columns() / 2), scene.size_m * 0.75, uavColour(m));
    }
    return mesh;
}

}  // namespace

SwarmMeshes swarmMeshes(const SearchScene& scene) {
    std::vector<QColor> colours;
    colours.reserve(scene.frame.particles.size());
    for (const Particle& particle : scene.frame.particles)
        colours.push_back(colourByRank(scene.frame, particle));
    return {.candidates = scene.frame.shares.empty() ? candidateMesh(scene, colours) : sharesMesh(scene),
            .highlights = highlightMesh(scene, colours)};
}

QString swarmNote(const SearchScene& scene) {
    const Frame& frame = scene.frame;
    QStringList parts{QObject::tr("Thick: the best flights")};
    if (!frame.shares.empty()) parts << QObject::tr("Lines: links, as strong as their shares of a slot");
    if (!frame.particles.empty()) parts << QObject::tr("Thin: candidates, from blue (worst) to orange");
    if (!frame.warm_start.empty() && !scene.picked) parts << QObject::tr("Green: the warm start");
    QStringList lines{parts.join(". ")};
    if (scene.picked && !frame.own_bests.empty()) {
        lines << QObject::tr(
            "Pink: the particle. Black: its velocity. Teal: its own best, and that pull. Orange: the swarm's "
            "pull");
    } else if (scene.parent) {
        lines << QObject::tr("Pink: the draft. Teal: its parent");
    } else if (!scene.earlier.empty() && !scene.picked) {
        lines << QObject::tr(
            "Dots: each candidate's middle waypoint, with its trail. Yellow: just crossed or mutated");
    }
    return lines.join('\n');
}

}  // namespace radiowing::ui
