#include "core/solve/joint/lattice_kernels.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/solve/joint/lattice_kernels.cpp"
#include <hwy/foreach_target.h>
// This order is Highway's.
#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace radiowing::joint::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<float, kChunkCells> kFloats;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));
using V = hn::Vec<decltype(kFloats)>;

HWY_INLINE V all(float value) {
    return hn::Set(kFloats, value);
}
HWY_INLINE V load(const float* values) {
    return hn::LoadU(kFloats, values);
}
HWY_INLINE void store(V value, float* values) {
    hn::StoreU(value, kFloats, values);
}

/// log2(1 + 2^-|gap|), from below, as (1 - |gap| / 15)^8.
HWY_INLINE V bend(V gap) {
    const V root = hn::Max(hn::NegMulAdd(hn::Abs(gap), all(1 / 15.0F), all(1)), all(0));
    const V squared = root * root;
    const V fourth = squared * squared;
    return fourth * fourth;
}

/// The rates of a menu's choices at one vector of cells after another.
class MenuRates {
public:
    MenuRates(const SlotView& view, const Menu& menu)
        : view_(view),
          menu_(menu),
          log2_snr_(hwy::AllocateAligned<float>(view.rates.ugvCount() * kLanes)),
          log2_floor_(hwy::AllocateAligned<float>((menu.interference.size() + 1) * kLanes)) {
        for (const Menu::Choice& choice : menu.choices) heard_.push_back(choice.signal.ugv);
        for (const std::vector<Sender>& senders : menu.interference) {
            for (const Sender& sender : senders) heard_.push_back(sender.ugv);
        }
        std::ranges::sort(heard_);
        heard_.erase(std::unique(heard_.begin(), heard_.end()), heard_.end());
    }

    /// `at` is a position in the slot's layers.
    HWY_INLINE void moveTo(int at) {
        const TileCell first = view_.lattice.chunks(view_.slot)[at / kChunkCells].map_cell;
        const int offset = first.offset + at % kChunkCells;
        for (const int ugv : heard_) {
            const V snr = hn::NegMulAdd(load(view_.rates.tile(ugv, view_.slot, first.tile) + offset),
                                        all(FastRates::kBitsPerDb), all(view_.rates.log2SnrAt0Db()));
            store(hn::Max(snr, all(-200)), &log2_snr_[ugv * kLanes]);
        }
        for (std::size_t i = 0; i < menu_.interference.size(); ++i) {
            V floor = all(0);
            for (const Sender& sender : menu_.interference[i]) {
                const V level = load(&log2_snr_[sender.ugv * kLanes]) + all(sender.shift);
                floor = hn::MulAdd(bend(floor - level), all(menu_.floor_bend), hn::Max(floor, level));
            }
            store(floor, &log2_floor_[i * kLanes]);
        }
    }

    HWY_INLINE V rateOf(const Menu::Choice& choice, V cap) const {
        const V ratio = load(&log2_snr_[choice.signal.ugv * kLanes]) + all(choice.signal.shift) -
                        load(&log2_floor_[choice.interference * kLanes]);
        return hn::Min(hn::Max(ratio, all(0)) + bend(ratio), cap);
    }

private:
    const SlotView& view_;
    const Menu& menu_;
    std::vector<int> heard_;
    hwy::AlignedFreeUniquePtr<float[]> log2_snr_;
    hwy::AlignedFreeUniquePtr<float[]> log2_floor_;
};

}  // namespace

void widenKernel(const float* values, float* into, int count) {
    for (int i = 0; i < count; i += kLanes)
        store(hn::Max(load(values + i), hn::Max(load(values + i - 1), load(values + i + 1))), into + i);
}

void neighboursKernel(const float* const* neighbours, int count, int index, float* into) {
    for (int lane = 0; lane < kChunkCells; lane += kLanes) {
        // Two chains of maxima hide each other's latency.
        V even = load(neighbours[count - 1] + index + lane);
        V odd = even;
        for (int k = 0; k + 1 < count; k += 2) {
            even = hn::Max(even, load(neighbours[k] + index + lane));
            odd = hn::Max(odd, load(neighbours[k + 1] + index + lane));
        }
        store(hn::Max(even, odd), into + lane);
    }
}

void chunkSumKernel(const float* a, const float* b, float* into, int chunks) {
    for (int chunk = 0; chunk < chunks; ++chunk) {
        V best = all(kClosed);
        for (int at = chunk * kChunkCells; at < (chunk + 1) * kChunkCells; at += kLanes)
            best = hn::Max(best, load(a + at) + load(b + at));
        into[chunk] = hn::GetLane(hn::MaxOfLanes(kFloats, best));
    }
}

void bestChoiceKernel(const SlotView& view, const Menu& menu, Layer& into) {
    const Layer& open = view.lattice.open(view.slot);
    into.resize(open.size());
    MenuRates rates(view, menu);
    const V cap = all(menu.ignores_cap ? -kClosed : view.rates.cap());
    const V min_rate = all(menu.min_rate);
    for (int i = 0; i < countOf(view.chunks) * kChunkCells; i += kLanes) {
        const int at = view.chunks[i / kChunkCells] * kChunkCells + i % kChunkCells;
        rates.moveTo(at);
        V best = all(menu.idle);
        for (const Menu::Choice& choice : menu.choices) {
            const V rate = rates.rateOf(choice, cap);
            best =
                hn::IfThenElse(rate >= min_rate,
                               hn::Max(best, hn::MulAdd(rate, all(choice.weight), all(choice.offset))), best);
        }
        store(best, &into[at]);
    }
}

void bestCellKernel(const SlotView& view, const Menu& menu, const Layer& base, std::vector<BestCell>& into) {
    // For each choice, a vector of the best values so far and a vector of their rates.
    const int count = countOf(menu.choices);
    const auto best = hwy::AllocateAligned<float>((2 * count + 1) * kLanes);
    std::fill_n(best.get(), 2 * count * kLanes, kClosed);
    MenuRates rates(view, menu);
    const V cap = all(view.rates.cap());
    for (int i = 0; i < countOf(view.chunks) * kChunkCells; i += kLanes) {
        const int at = view.chunks[i / kChunkCells] * kChunkCells + i % kChunkCells;
        const V here = load(&base[at]);
        if (hn::AllTrue(kFloats, here < all(kClosed / 2))) continue;
        rates.moveTo(at);
        float* lanes = best.get();
        for (const Menu::Choice& choice : menu.choices) {
            const V rate = rates.rateOf(choice, cap);
            const V value = hn::MulAdd(rate, all(choice.weight), here);
            const auto better = value > load(lanes);
            hn::BlendedStore(value, better, kFloats, lanes);
            hn::BlendedStore(rate, better, kFloats, lanes + kLanes);
            lanes += 2 * kLanes;
        }
    }
    into.resize(count);
    for (int k = 0; k < count; ++k) {
        const float* winner = std::max_element(&best[2 * k * kLanes], &best[(2 * k + 1) * kLanes]);
        into[k] = {*winner, std::max(winner[kLanes], 0.0F)};
    }
}

}  // namespace radiowing::joint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radiowing::joint {

HWY_EXPORT(widenKernel);
HWY_EXPORT(neighboursKernel);
HWY_EXPORT(chunkSumKernel);
HWY_EXPORT(bestChoiceKernel);
HWY_EXPORT(bestCellKernel);

void widen(const float* values, float* into, int count) {
    HWY_DYNAMIC_DISPATCH(widenKernel)(values, into, count);
}

void bestOfNeighbours(std::span<const float* const> neighbours, int index, float* into) {
    HWY_DYNAMIC_DISPATCH(neighboursKernel)(neighbours.data(), countOf(neighbours), index, into);
}

void bestSumOfEachChunk(const Layer& a, const Layer& b, std::span<float> into) {
    HWY_DYNAMIC_DISPATCH(chunkSumKernel)(a.data(), b.data(), into.data(), countOf(into));
}

void bestChoiceAtEachCell(const SlotView& view, const Menu& menu, Layer& into) {
    HWY_DYNAMIC_DISPATCH(bestChoiceKernel)(view, menu, into);
}

void bestCellOfEachChoice(const SlotView& view, const Menu& menu, const Layer& base,
                          std::vector<BestCell>& into) {
    HWY_DYNAMIC_DISPATCH(bestCellKernel)(view, menu, base, into);
}

}  // namespace radiowing::joint
#endif
