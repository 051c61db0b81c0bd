#pragma once

// Concave lower bounds for successive convex approximation. Each equals the function it stands for
// at the expansion point `at`, and lies below it everywhere else.

#include "core/solve/nlp/function.h"

namespace radiowing::sca {

/// For log2(1 + signal / (interference + 1)), both in units of the noise: the paper's R̂ - B and R̂ - C.
nlp::Function rateBound(const nlp::Affine& signal, const nlp::Affine& interference, nlp::Point at);

/// For the binary penalty share² - share.
nlp::Affine penaltyBound(const nlp::Affine& share, nlp::Point at);

/// A transmitter in the line-of-sight model.
struct Emitter {
    Vec3 position;
    /// Received power at 1 m, in units of the noise.
    double strength;
};

/// The rate at `receiver` from emitters[0], with the others interfering.
double lineOfSightRate(Vec3 receiver, std::span<const Emitter> emitters);
nlp::Function lineOfSightRateBound(const nlp::Affine3& receiver, std::span<const Emitter> emitters,
                                   nlp::Point at);

/// For before·after - cos_turn |before| |after|, which is not negative where the turn is allowed.
/// Needs cos_turn >= 0 and two legs that are not zero at `at`.
nlp::Function turnBound(const nlp::Affine3& before, const nlp::Affine3& after, double cos_turn,
                        nlp::Point at);

}  // namespace radiowing::sca
