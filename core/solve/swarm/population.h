#pragma once

#include <memory>

#include "core/solve/swarm/operators.h"

namespace radiowing {

/// A search over paths that advances one iteration at a time, for a fixed schedule and powers.
class Population {
public:
    virtual ~Population() = default;
    virtual void advance(Random& random) = 0;
    virtual std::span<const Particle> particles() const = 0;
    /// The fittest so far; it may break rules.
    virtual const Particle& best() const = 0;
    /// Only a particle swarm has these.
    virtual std::span<const Paths> velocities() const { return {}; }
    virtual std::span<const Particle> ownBests() const { return {}; }
};

/// The particles that a search starts with. A swarm that goes on from an earlier one has the other two lists.
struct SwarmStart {
    std::vector<Particle> particles;
    std::vector<Paths> velocities{};
    std::vector<Particle> own_bests{};
};

/// Particle swarm optimisation. The problem and the plan must outlive it.
std::unique_ptr<Population> makeSwarm(const Problem& problem, const Plan& plan, SwarmStart start,
                                      bool cross_and_mutate);

/// Tournament selection with cross, mutation and an elite of one.
std::unique_ptr<Population> makeGeneticPopulation(const Problem& problem, const Plan& plan,
                                                  std::vector<Particle> start);

}  // namespace radiowing
