#pragma once

// The ways to make and vary paths that the swarms and the genetic algorithm share.

#include "core/base/random.h"
#include "core/solve/swarm/fitness.h"

namespace radiowing {

/// v_max: the step along each axis that makes a leg at full speed.
double axisStepM(const Problem& problem);

/// The paper's cross: a random blend of the two.
void crossWith(Paths& paths, const Paths& other, Random& random);

/// The paper's mutation: each coordinate moves by up to `size_m`.
void mutate(Paths& paths, double size_m, Random& random);

/// The warm start itself, half the swarm scattered around it, and random walks.
std::vector<Particle> warmSwarm(const Problem& problem, const Paths& warm_start, Random& random);

/// Curves through three random points beside the straight line between the ends of `known`.
std::vector<Particle> coldSwarm(const Problem& problem, const Paths& known, Random& random);

/// Confines each particle to the flight volume and sets its fitness under `plan`.
void assess(const Problem& problem, const Plan& plan, std::span<Particle> particles);

const Particle& fittestOf(std::span<const Particle> particles);

}  // namespace radiowing
