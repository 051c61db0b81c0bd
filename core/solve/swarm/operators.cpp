#include "core/solve/swarm/operators.h"

#include "core/base/parallel.h"
#include "core/solve/flight/path_repair.h"

namespace radiowing {
namespace {

/// The least half-width of a bend. A narrower one would break the turn limit.
constexpr double kNarrowestBendSlots = 5;
/// The largest bend of the warm swarm. It must reach the shadows of nearby buildings, which the warm start
/// does not see.
constexpr double kScatterSteps = 3;

Vec3 randomStep(double size_m, Random& random) {
    return Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)} * size_m;
}

void shakeIndependently(Paths& paths, double size_m, Random& random) {
    for (Vec3& point : paths.flat()) point += randomStep(size_m, random);
}

/// Moves a random stretch of the path by a raised cosine, whose peak is up to `size_m` along each axis.
void bend(const Problem& problem, int uav, std::span<Vec3> path, double size_m, Random& random) {
    const int last = countOf(path) - 1;
    const double centre = random.uniform(0, last);
    // The half-width is log-uniform, from a few slots to half the mission.
    const double half_width =
        kNarrowestBendSlots * std::pow(std::max(last / 2.0 / kNarrowestBendSlots, 1.0), random.uniform());
    // A fixed end must not move, so the bend is narrower on that side.
    const double before = problem.isFixed(uav, 0) ? std::min(half_width, centre) : half_width;
    const double after = problem.isFixed(uav, last) ? std::min(half_width, last - centre) : half_width;
    const Vec3 peak = randomStep(size_m, random);
    for (int t = 0; t <= last; ++t) {
        const double reach = t < centre ? before : after;
        if (std::abs(t - centre) < reach) path[t] += peak * square(std::cos(kPi / 2 * (t - centre) / reach));
    }
}

/// A walk from the path's first point, sheared so that it ends at its last.
void walkRandomly(std::span<Vec3> path, double step_m, Random& random) {
    const Vec3 end = path.back();
    for (std::size_t t = 1; t < path.size(); ++t) path[t] = path[t - 1] + randomStep(step_m, random);
    const Vec3 miss = end - path.back();
    for (int t = 0; t < countOf(path); ++t) path[t] += miss * (t / (countOf(path) - 1.0));
}

/// Lagrange interpolation through evenly spaced points; corners at them would break the turn limit.
Vec3 interpolate(std::span<const Vec3> points, double share) {
    const double at = share * (countOf(points) - 1);
    Vec3 sum;
    for (int i = 0; i < countOf(points); ++i) {
        double weight = 1;
        for (int j = 0; j < countOf(points); ++j) weight *= i == j ? 1 : (at - j) / (i - j);
        sum += points[i] * weight;
    }
    return sum;
}

void curveRandomly(const Problem& problem, int m, std::span<Vec3> path, Random& random) {
    constexpr int kPoints = 5;
    const int last = countOf(path) - 1;
    const Vec3 start = path.front();
    const Vec3 end = path.back();
    const double spare_m = problem.limits.rangeM(last) - distance(start, end);
    const double spread_m = random.uniform() * spare_m / (kPoints - 1);
    std::array<Vec3, kPoints> points;
    for (int i = 0; i < kPoints; ++i) {
        const bool fixed =
            (i == 0 && problem.isFixed(m, 0)) || (i + 1 == kPoints && problem.isFixed(m, last));
        points[i] = problem.limits.volume.clamp(mix(start, end, i / (kPoints - 1.0)) +
                                                randomStep(fixed ? 0 : spread_m, random));
    }
    for (int t = 0; t <= last; ++t) path[t] = interpolate(points, static_cast<double>(t) / last);
}

}  // namespace

double axisStepM(const Problem& problem) {
    return problem.limits.leg_m / std::numbers::sqrt3;
}

void crossWith(Paths& paths, const Paths& other, Random& random) {
    const double share = random.uniform();
    for (int i = 0; i < countOf(paths.flat()); ++i)
        paths.flat()[i] = mix(paths.flat()[i], other.flat()[i], share);
}

void mutate(const Problem& problem, Paths& paths, double scale, Random& random) {
    const double size_m = scale * axisStepM(problem);
    if (problem.scenario.swarm.mutation == Perturbation::Independent)
        return shakeIndependently(paths, size_m, random);
    const int uav = random.below(paths.rows());
    bend(problem, uav, paths.row(uav), size_m, random);
}

std::vector<Particle> warmSwarm(const Problem& problem, const Paths& warm_start, Random& random) {
    std::vector<Particle> swarm(problem.scenario.swarm.particles, {warm_start});
    const double step_m = axisStepM(problem);
    for (int k = 1; k < countOf(swarm); ++k) {
        Paths& paths = swarm[k].paths;
        if (problem.scenario.swarm.scatter == Perturbation::Smooth) {
            for (int m = 0; m < paths.rows(); ++m)
                bend(problem, m, paths.row(m), kScatterSteps * step_m, random);
        } else if (k <= countOf(swarm) / 2) {
            shakeIndependently(paths, step_m, random);
        } else {
            for (int m = 0; m < paths.rows(); ++m) walkRandomly(paths.row(m), step_m, random);
        }
    }
    return swarm;
}

std::vector<Particle> coldSwarm(const Problem& problem, const Paths& known, Random& random) {
    std::vector<Particle> swarm(problem.scenario.swarm.particles, {known});
    for (Particle& particle : swarm) {
        for (int m = 0; m < problem.uavCount(); ++m) curveRandomly(problem, m, particle.paths.row(m), random);
    }
    return swarm;
}

void assess(const Problem& problem, const Plan& plan, std::span<Particle> particles) {
    parallelFor(countOf(particles), [&](int k) {
        const Paths before = particles[k].paths;
        problem.confine(particles[k].paths);
        repairPaths(problem, particles[k].paths, problem.uavCount(), problem.scenario.swarm.repair_sweeps);
        particles[k].provenance.repaired_m = distanceRmsM(before, particles[k].paths);
        particles[k].fitness = fitnessOf(problem, plan, particles[k].paths);
    });
}

const Particle& fittestOf(std::span<const Particle> particles) {
    return *std::ranges::max_element(particles, {},
                                     [](const Particle& particle) { return particle.fitness.total; });
}

}  // namespace radiowing
