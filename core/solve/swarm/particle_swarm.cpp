#include "core/solve/swarm/population.h"

namespace radiowing {
namespace {

/// Particle swarm optimisation (Kennedy and Eberhart, 1995) with an inertia weight (Shi and Eberhart, 1998).
/// A particle is one set of paths for all UAVs. Its velocity is pulled towards its own best position and
/// towards the swarm's, each by a random factor. The paper's PSO-CM also crosses and mutates the particles.
class ParticleSwarm : public Population {
public:
    ParticleSwarm(const Problem& problem, const Plan& plan, SwarmStart start, bool cross_and_mutate)
        : problem_(problem),
          plan_(plan),
          settings_(problem.scenario.swarm),
          cross_and_mutate_(cross_and_mutate),
          particles_(std::move(start.particles)),
          velocities_(std::move(start.velocities)),
          personal_bests_(std::move(start.own_bests)) {
        velocities_.resize(particles_.size(), at_rest_);
        assess(problem_, plan_, particles_);
        assess(problem_, plan_, personal_bests_);
        if (personal_bests_.empty()) personal_bests_ = particles_;
    }

    void advance(Random& random) override {
        for (Particle& particle : particles_) particle.provenance = {};
        // The paper varies the particles at the end of an iteration. Doing so at the start of the next
        // is the same, and leaves each particle with its own fitness in between, for the window.
        if (cross_and_mutate_ && has_moved_) vary(random);
        has_moved_ = true;
        const Paths& global_best = best().paths;
        for (int k = 0; k < countOf(particles_); ++k) move(k, global_best, random);
        assess(problem_, plan_, particles_);
        for (int k = 0; k < countOf(particles_); ++k) {
            if (particles_[k].fitness.total > personal_bests_[k].fitness.total)
                personal_bests_[k] = particles_[k];
        }
    }

    std::span<const Particle> particles() const override { return particles_; }
    const Particle& best() const override { return fittestOf(personal_bests_); }
    std::span<const Paths> velocities() const override { return velocities_; }
    std::span<const Particle> ownBests() const override { return personal_bests_; }

private:
    void move(int k, const Paths& global_best, Random& random) {
        const double own_pull = settings_.cognitive * random.uniform();
        const double swarm_pull = settings_.social * random.uniform();
        Provenance& provenance = particles_[k].provenance;
        provenance.inertia_m = settings_.inertia * distanceRmsM(velocities_[k], at_rest_);
        provenance.own_pull_m = own_pull * distanceRmsM(personal_bests_[k].paths, particles_[k].paths);
        provenance.swarm_pull_m = swarm_pull * distanceRmsM(global_best, particles_[k].paths);

        const Box steps = Box{{}, {}}.grown(axisStepM(problem_));
        const std::span<Vec3> position = particles_[k].paths.flat();
        const std::span<Vec3> velocity = velocities_[k].flat();
        for (std::size_t i = 0; i < position.size(); ++i) {
            velocity[i] = steps.clamp(velocity[i] * settings_.inertia +
                                      (personal_bests_[k].paths.flat()[i] - position[i]) * own_pull +
                                      (global_best.flat()[i] - position[i]) * swarm_pull);
            position[i] += velocity[i];
        }
    }

    void vary(Random& random) {
        const int count = countOf(particles_);
        for (int k = 0; k < count; ++k) {
            Paths& paths = particles_[k].paths;
            if (random.chance(settings_.cross_rate)) {
                const int other = (k + 1 + random.below(count - 1)) % count;
                crossWith(paths, particles_[other].paths, random);
                particles_[k].provenance.crossed_with = other;
            }
            particles_[k].provenance.is_mutated = random.chance(settings_.mutation_rate);
            if (particles_[k].provenance.is_mutated)
                mutate(problem_, paths, settings_.mutation_scale, random);
        }
    }

    const Problem& problem_;
    const Plan& plan_;
    const SwarmSettings& settings_;
    const Paths at_rest_{problem_.uavCount(), problem_.slotCount()};
    bool cross_and_mutate_;
    bool has_moved_ = false;
    std::vector<Particle> particles_;
    std::vector<Paths> velocities_;
    std::vector<Particle> personal_bests_;
};

}  // namespace

std::unique_ptr<Population> makeSwarm(const Problem& problem, const Plan& plan, SwarmStart start,
                                      bool cross_and_mutate) {
    return std::make_unique<ParticleSwarm>(problem, plan, std::move(start), cross_and_mutate);
}

}  // namespace radiowing
