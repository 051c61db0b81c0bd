#pragma once

// The ways to make and vary paths that the swarms and the genetic algorithm share.

#include "core/base/random.h"
#include "core/solve/swarm/fitness.h"

namespace radiowing {

/// v_max: the step along each axis that makes a leg at full speed.
double axisStepM(const Problem& problem);

/// The paper's cross: a random blend of the two.
void crossWith(Paths& paths, const Paths& other, Random& random);

/// By swarm.mutation: the paper's, in which each coordinate moves by up to `scale` steps, or one smooth bend
/// of that size in the path of one UAV.
void mutate(const Problem& problem, Paths& paths, double scale, Random& random);

/// The warm start itself, and by swarm.scatter either smooth bends of it, or the authors' swarm: half with
/// noise on each waypoint, and half random walks.
std::vector<Particle> warmSwarm(const Problem& problem, const Paths& warm_start, Random& random);

/// Curves through three random points beside the straight line between the ends of `known`.
std::vector<Particle> coldSwarm(const Problem& problem, const Paths& known, Random& random);

/// Confines each particle to the flight volume, nudges it towards the other rules, and sets its fitness under
/// `plan`. Good paths lie on the limits of speed and turn, so with penalties alone nearly every move from one
/// is a loss.
void assess(const Problem& problem, const Plan& plan, std::span<Particle> particles);

const Particle& fittestOf(std::span<const Particle> particles);

}  // namespace radiowing
