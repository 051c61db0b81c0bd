#include "core/solve/bound/subcell_kernels.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/solve/bound/subcell_kernels.cpp"
#include <hwy/foreach_target.h>
// This order is Highway's.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace radiowing::bound::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// The loops take two vectors at a time.
constexpr hn::CappedTag<Score, kScoreLanes / 2> kScores;
constexpr int kScoresInVector = static_cast<int>(hn::MaxLanes(kScores));

void largestOfKernel(const Score* const* sources, int count, Score* into, int length) {
    for (int i = 0; i < length; i += 2 * kScoresInVector) {
        auto first = hn::LoadU(kScores, sources[0] + i);
        auto second = hn::LoadU(kScores, sources[0] + i + kScoresInVector);
        for (int k = 1; k < count; ++k) {
            first = hn::Max(first, hn::LoadU(kScores, sources[k] + i));
            second = hn::Max(second, hn::LoadU(kScores, sources[k] + i + kScoresInVector));
        }
        hn::StoreU(first, kScores, into + i);
        hn::StoreU(second, kScores, into + i + kScoresInVector);
    }
}

void sumOfKernel(const Score* a, const Score* b, Score* into, int length) {
    const auto closed = hn::Set(kScores, kClosedScore);
    const auto lowest = hn::Set(kScores, kLowestScore);
    for (int i = 0; i < length; i += kScoresInVector) {
        const auto left = hn::LoadU(kScores, a + i);
        const auto right = hn::LoadU(kScores, b + i);
        const auto sum = hn::Max(hn::SaturatedAdd(left, right), lowest);
        hn::StoreU(hn::IfThenElse(hn::Min(left, right) == closed, closed, sum), kScores, into + i);
    }
}

Score largestInKernel(const Score* scores, int length) {
    auto largest = hn::Set(kScores, kClosedScore);
    for (int i = 0; i < length; i += kScoresInVector)
        largest = hn::Max(largest, hn::LoadU(kScores, scores + i));
    Score lanes[kScoresInVector];
    hn::StoreU(largest, kScores, lanes);
    Score result = kClosedScore;
    for (const Score lane : lanes) result = HWY_MAX(result, lane);
    return result;
}

}  // namespace radiowing::bound::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radiowing::bound {

HWY_EXPORT(largestOfKernel);
HWY_EXPORT(sumOfKernel);
HWY_EXPORT(largestInKernel);

void largestOf(std::span<const Score* const> sources, Score* into, int length) {
    HWY_DYNAMIC_DISPATCH(largestOfKernel)(sources.data(), static_cast<int>(sources.size()), into, length);
}

void sumOf(const Score* a, const Score* b, Score* into, int length) {
    HWY_DYNAMIC_DISPATCH(sumOfKernel)(a, b, into, length);
}

Score largestIn(std::span<const Score> scores) {
    return HWY_DYNAMIC_DISPATCH(largestInKernel)(scores.data(), static_cast<int>(scores.size()));
}

}  // namespace radiowing::bound
#endif
