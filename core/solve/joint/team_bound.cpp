#include "core/solve/joint/team_bound.h"

#include <numeric>
#include <utility>

#include "core/base/parallel.h"

namespace radiowing::joint {
namespace {

/// Cells get their exact worth if a path through them comes within this many links of the best.
constexpr double kExactWithinLinks = 0.2;
/// Prices move this share of the way to the best for one slot alone; all the way, they swing between sweeps.
constexpr float kPriceStep = 0.75F;

/// The best of a + b in each chunk.
std::vector<float> chunkMaxima(const Layer& a, const Layer& b) {
    std::vector<float> maxima(a.size() / kChunkCells);
    bestSumOfEachChunk(a, b, maxima);
    return maxima;
}

std::vector<int> chunksFrom(const std::vector<float>& maxima, float least) {
    std::vector<int> chunks;
    for (int chunk = 0; chunk < countOf(maxima); ++chunk) {
        if (maxima[chunk] >= std::max(least, kClosed / 2)) chunks.push_back(chunk);
    }
    return chunks;
}

Layer sumOf(const Layer& a, const Layer& b) {
    Layer sum(a.size());
    std::ranges::transform(a, b, sum.begin(), std::plus());
    return sum;
}

}  // namespace

TeamBound::TeamBound(const Context& context, int first_uav, int size)
    : context_(context), modes_(context, size) {
    members_.reserve(size);
    for (int m = first_uav; m < first_uav + size; ++m) {
        const Lattice& lattice = context.lattices[m];
        Member& member = members_.emplace_back(Member{&lattice});
        for (int t = 0; t < context.problem.slotCount(); ++t)
            member.stages.push_back({lattice.open(t), lattice.open(t)});
    }
}

std::optional<double> TeamBound::sweep(const std::vector<double>& weights, const Pass& pass,
                                       std::vector<double>& ugv_bits) {
    for (Menu& menu : modes_.menus) {
        for (Menu::Choice& choice : menu.choices)
            choice.weight = static_cast<float>(weights[choice.signal.ugv]);
    }
    const int count = context_.problem.slotCount();
    const auto slotAt = [&](int step) { return step < 0 ? -1 : (pass.forwards ? step : count - 1 - step); };
    for (int step = 0; step <= count; ++step) {
        if (context_.should_stop()) return std::nullopt;
        parallelFor(countOf(members_), [&](int side) {
            if (step > 0) collect(side, slotAt(step - 1));
            if (step < count) arrive(side, slotAt(step - 1), slotAt(step));
        });
        if (step < count)
            setPrices(slotAt(step), pass.softness_bits / countOf(context_.served_ugvs), ugv_bits);
    }
    double total = 0;
    for (const Member& member : members_) total += std::ranges::max(member.collected);
    return total;
}

/// Passes the totals on to the next slot, and finds what the best whole path with each mode there is worth.
void TeamBound::arrive(int side, int from, int slot) {
    Member& member = members_[side];
    Stage& stage = member.stages[slot];
    const Layer other_way = std::exchange(stage.message, member.lattice->open(slot));
    if (from >= 0) member.lattice->spread(member.collected, from, slot, stage.message, member.scratch);
    member.both_ways = sumOf(stage.message, other_way);

    const std::vector<float> totals = chunkMaxima(member.both_ways, stage.worth);
    const float least_total = stage.offsets.empty() ? kClosed : std::ranges::max(totals) - margin();
    const std::vector<int> chunks = chunksFrom(totals, least_total);
    bestCellOfEachChoice({*member.lattice, context_.rates, slot, chunks}, modes_.menus[side],
                         member.both_ways, member.best_cells);
    // A mode may do better in a cell that was passed over, but hardly better than this.
    for (std::size_t k = 0; k < stage.offsets.size(); ++k)
        member.best_cells[k].value = std::max(member.best_cells[k].value, least_total - stage.offsets[k]);
}

float TeamBound::margin() const {
    return static_cast<float>(kExactWithinLinks * context_.link_bits / countOf(context_.served_ugvs));
}

/// Splits each mode's worth evenly between the members: the best prices for this slot, given all others.
void TeamBound::setPrices(int slot, double softness, std::vector<double>& ugv_bits) {
    const int size = countOf(members_);
    const auto allowanceOf = [&](int side, int k) {
        return modes_.menus[side].choices[k].weight * kRateShortfall;
    };
    // Values are taken relative to each member's best, or the prices would pile up from sweep to sweep.
    std::array<double, 2> own_best{};
    for (int side = 0; side < size; ++side)
        own_best[side] = std::ranges::max(members_[side].best_cells, {}, &BestCell::value).value;
    const auto valueOf = [&](int side, int k) {
        return members_[side].best_cells[k].value - own_best[side] + allowanceOf(side, k);
    };

    std::vector<double> worth(modes_.count());
    for (int k = 0; k < modes_.count(); ++k) {
        for (int side = 0; side < size; ++side) worth[k] += valueOf(side, k);
        for (int side = 0; side < size; ++side)
            modes_.menus[side].choices[k].offset =
                static_cast<float>(worth[k] / size - valueOf(side, k) + allowanceOf(side, k));
    }
    const double best = std::ranges::max(worth);
    for (int side = 0; side < size; ++side) {
        members_[side].best_total = static_cast<float>(own_best[side] + best / size);
        std::vector<float>& offsets = members_[side].stages[slot].offsets;
        for (std::size_t k = 0; size == 2 && k < offsets.size(); ++k) {
            float& offset = modes_.menus[side].choices[k].offset;
            offset = std::lerp(offsets[k], offset, kPriceStep);
        }
        offsets.resize(modes_.count());
        std::ranges::transform(modes_.menus[side].choices, offsets.begin(), &Menu::Choice::offset);
    }

    double total = 0;
    for (double& value : worth) total += value = std::exp((value - best) / softness);
    for (int side = 0; side < size; ++side) {
        for (int k = 0; k < modes_.count(); ++k)
            ugv_bits[modes_.menus[side].choices[k].signal.ugv] +=
                worth[k] / total * members_[side].best_cells[k].rate;
    }
}

void TeamBound::collect(int side, int slot) {
    Member& member = members_[side];
    Stage& stage = member.stages[slot];
    const Menu& menu = modes_.menus[side];
    const bool paired = members_.size() == 2;
    bestChoiceAtEachCell({*member.lattice, context_.rates, slot, member.lattice->allChunks(slot)},
                         paired ? envelopeOf(menu) : menu, stage.worth);
    if (paired) {
        const std::vector<int> chunks =
            chunksFrom(chunkMaxima(member.both_ways, stage.worth), member.best_total - margin());
        bestChoiceAtEachCell({*member.lattice, context_.rates, slot, chunks}, menu, stage.worth);
    }
    member.collected = sumOf(stage.message, stage.worth);
}

}  // namespace radiowing::joint
