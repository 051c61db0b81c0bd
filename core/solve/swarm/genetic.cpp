#include "core/solve/swarm/population.h"

namespace radiowing {
namespace {

/// A generational genetic algorithm with elitism. The best individual survives unchanged. Each other child is
/// the winner of a tournament, which may be crossed with a second winner, and may be mutated.
class GeneticPopulation : public Population {
public:
    GeneticPopulation(const Problem& problem, const Plan& plan, std::vector<Particle> start)
        : problem_(problem), plan_(plan), individuals_(std::move(start)) {
        assess(problem_, plan_, individuals_);
    }

    void advance(Random& random) override {
        const GeneticSettings& settings = problem_.scenario.ga;
        std::vector<Particle> children{{best().paths}};
        while (children.size() < individuals_.size()) {
            Particle& child = children.emplace_back(Particle{tournament(random).paths});
            if (random.chance(settings.cross_rate)) {
                const Particle& other = tournament(random);
                crossWith(child.paths, other.paths, random);
                child.provenance.crossed_with = static_cast<int>(&other - individuals_.data());
            }
            child.provenance.is_mutated = random.chance(settings.mutation_rate);
            if (child.provenance.is_mutated) mutate(problem_, child.paths, settings.mutation_scale, random);
        }
        assess(problem_, plan_, children);
        individuals_ = std::move(children);
    }

    std::span<const Particle> particles() const override { return individuals_; }
    const Particle& best() const override { return fittestOf(individuals_); }

private:
    const Particle& tournament(Random& random) const {
        // Larger tournaments converge faster, but lose the population's variety sooner.
        constexpr int kRivals = 3;
        const Particle* winner = &individuals_[random.below(countOf(individuals_))];
        for (int i = 1; i < kRivals; ++i) {
            const Particle& rival = individuals_[random.below(countOf(individuals_))];
            if (rival.fitness.total > winner->fitness.total) winner = &rival;
        }
        return *winner;
    }

    const Problem& problem_;
    const Plan& plan_;
    std::vector<Particle> individuals_;
};

}  // namespace

std::unique_ptr<Population> makeGeneticPopulation(const Problem& problem, const Plan& plan,
                                                  std::vector<Particle> start) {
    return std::make_unique<GeneticPopulation>(problem, plan, std::move(start));
}

}  // namespace radiowing
