#include "core/solve/swarm/operators.h"

#include "core/base/parallel.h"

namespace radiowing {
namespace {

Vec3 randomStep(double size_m, Random& random) {
    return Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)} * size_m;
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

void mutate(Paths& paths, double size_m, Random& random) {
    for (Vec3& point : paths.flat()) point += randomStep(size_m, random);
}

std::vector<Particle> warmSwarm(const Problem& problem, const Paths& warm_start, Random& random) {
    std::vector<Particle> swarm(problem.scenario.swarm.particles, {warm_start});
    for (int k = 1; k < countOf(swarm); ++k) {
        if (k <= countOf(swarm) / 2) {
            mutate(swarm[k].paths, axisStepM(problem), random);
            continue;
        }
        for (int m = 0; m < problem.uavCount(); ++m)
            walkRandomly(swarm[k].paths.row(m), axisStepM(problem), random);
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
        problem.confine(particles[k].paths);
        particles[k].fitness = fitnessOf(problem, plan, particles[k].paths);
    });
}

const Particle& fittestOf(std::span<const Particle> particles) {
    return *std::ranges::max_element(particles, {},
                                     [](const Particle& particle) { return particle.fitness.total; });
}

}  // namespace radiowing
