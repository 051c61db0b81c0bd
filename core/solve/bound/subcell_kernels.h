#pragma once

// The vector loops of SubcellLattice, compiled for several instruction sets.

#include <cstdint>
#include <limits>
#include <span>

namespace radiowing::bound {

/// Bits in fixed point. Twice as many of these fit in a vector as of floats.
using Score = std::int16_t;
/// Where no flight can be. Every other score is at least kLowestScore, to which lower ones are raised.
inline constexpr Score kClosedScore = std::numeric_limits<Score>::min();
inline constexpr Score kLowestScore = kClosedScore + 1;
/// Lengths are multiples of this, which no vector exceeds.
inline constexpr int kScoreLanes = 32;

/// into[i] = the largest of sources[k][i].
void largestOf(std::span<const Score* const> sources, Score* into, int length);

/// into[i] = a[i] + b[i], or closed where either is.
void sumOf(const Score* a, const Score* b, Score* into, int length);

Score largestIn(std::span<const Score> scores);

}  // namespace radiowing::bound
