#include "core/solve/bound/subcell_lattice.h"

namespace radiowing::bound {
namespace {

using search::kChunkCells;

int wholeVectors(int length) {
    return (length + kScoreLanes - 1) / kScoreLanes * kScoreLanes;
}

int floorDivide(int value, int by) {
    return (value >= 0 ? value : value - by + 1) / by;
}

std::vector<std::vector<Cell>> firstCellsOfChunks(const Problem& problem, const search::Lattice& lattice) {
    std::vector<std::vector<Cell>> cells(problem.slotCount());
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (const search::Lattice::Chunk& chunk : lattice.chunks(t))
            cells[t].push_back(cellOf(problem.map.grid, chunk.map_cell));
    }
    return cells;
}

void include(CellRange& range, Cell cell) {
    range.low = {std::min(range.low.x, cell.x), std::min(range.low.y, cell.y), std::min(range.low.z, cell.z)};
    range.high = {std::max(range.high.x, cell.x), std::max(range.high.y, cell.y),
                  std::max(range.high.z, cell.z)};
}

/// The bounding box of each slot's chunks. A slot without an open cell gets one chunk of closed cells.
std::vector<CellRange> rangesOf(const std::vector<std::vector<Cell>>& chunk_cells) {
    std::vector<CellRange> ranges;
    for (const std::vector<Cell>& firsts : chunk_cells) {
        const Cell any = firsts.empty() ? Cell{} : firsts.front();
        CellRange& range =
            ranges.emplace_back(CellRange{.low = any, .high = {any.x + kChunkCells - 1, any.y, any.z}});
        for (const Cell first : firsts) {
            include(range, first);
            include(range, {first.x + kChunkCells - 1, first.y, first.z});
        }
    }
    return ranges;
}

CellRange unionOf(const std::vector<CellRange>& ranges) {
    CellRange all = ranges.front();
    for (const CellRange& range : ranges) {
        include(all, range.low);
        include(all, range.high);
    }
    return all;
}

Cell countsOf(const CellRange& range) {
    return {range.high.x - range.low.x + 1, range.high.y - range.low.y + 1, range.high.z - range.low.z + 1};
}

Cell largestOffsets(const CellRange& range, int division) {
    const Cell counts = countsOf(range);
    return {counts.x * division - 1, counts.y * division - 1, counts.z - 1};
}

}  // namespace

CellRange CellRange::within(const CellRange& other) const {
    return {{std::max(low.x, other.low.x), std::max(low.y, other.low.y), std::max(low.z, other.low.z)},
            {std::min(high.x, other.high.x), std::min(high.y, other.high.y), std::min(high.z, other.high.z)}};
}

CellRange CellRange::grown(Cell by) const {
    return {{low.x - by.x, low.y - by.y, low.z - by.z}, {high.x + by.x, high.y + by.y, high.z + by.z}};
}

SubcellLattice::SubcellLattice(const Problem& problem, const search::Lattice& lattice, int uav, int division,
                               double quantum_bits)
    : problem_(problem),
      lattice_(lattice),
      uav_(uav),
      division_(division),
      quantum_bits_(quantum_bits),
      chunk_cells_(firstCellsOfChunks(problem, lattice)),
      cells_(rangesOf(chunk_cells_)),
      all_cells_(unionOf(cells_)),
      stencil_(search::easedLimits(problem), problem.map.grid.cell_m, division,
               largestOffsets(all_cells_, division)),
      pitch_(countsOf(all_cells_).x + reachCells().x) {}

Cell SubcellLattice::reachCells() const {
    const Cell reach = stencil_.reach();
    return {(reach.x + division_ - 1) / division_, (reach.y + division_ - 1) / division_, reach.z};
}

double SubcellLattice::subcellCount() const {
    const auto inLayer = [&](const CellRange& cells) {
        return 1.0 * pitch_ * countsOf(cells).y * square(division_);
    };
    double count = 0;
    for (const CellRange& cells : cells_) count += inLayer(cells) * countsOf(cells).z;
    return count + inLayer(all_cells_.grown(reachCells())) * countOf(stencil_.halfWidths()) +
           inLayer(all_cells_) * countsOf(all_cells_).z * countOf(stencil_.discs());
}

int SubcellLattice::planeSize(const CellRange& cells) const {
    return wholeVectors(countsOf(cells).y * division_ * pitch_);
}

int SubcellLattice::planeStart(const CellRange& cells, int z, int phase) const {
    return ((z - cells.low.z) * division_ + phase) * planeSize(cells);
}

int SubcellLattice::indexOf(const CellRange& cells, Cell subcell) const {
    return planeStart(cells, subcell.z, subcell.x % division_) +
           (subcell.y - cells.low.y * division_) * pitch_ + subcell.x / division_ - all_cells_.low.x;
}

/// The index of a chunk's first cell in Scratch::plane, which has one plane for each z.
int SubcellLattice::placeOfChunk(const CellRange& cells, Cell first) const {
    return (first.z - cells.low.z) * planeSize(cells) + (first.y - cells.low.y) * division_ * pitch_ +
           first.x - all_cells_.low.x;
}

SubcellLattice::WidenedLayout SubcellLattice::widenedLayout(const CellRange& target) const {
    const int first_row = target.low.y * division_ - stencil_.reach().y - 1;
    const int end_row = (target.high.y + 1) * division_ + stencil_.reach().y + 1;
    return {.first_row = first_row,
            .end_row = end_row,
            .length = wholeVectors((end_row - first_row) * pitch_),
            .margin = wholeVectors(pitch_)};
}

void SubcellLattice::reset(Field& field, int slot, const CellRange& cells) const {
    // The bound ignores pins, so that it also holds for the plan's problem, which has none.
    const bool is_fixed = problem_.isGiven(uav_, slot);
    field.slot = slot;
    field.cells = cells;
    field.zero_bits = 0;
    field.scores.assign(planeStart(cells, cells.high.z + 1, 0), is_fixed ? kClosedScore : Score{0});
    if (!is_fixed) return;

    const Grid& grid = problem_.map.grid;
    const Grid subcells{.corner_m = grid.corner_m,
                        .cell_m = grid.cell_m / division_,
                        .nx = grid.nx * division_,
                        .ny = grid.ny * division_,
                        .nz = 1};
    const Box place = search::reachableBox(problem_, uav_, slot);
    const Cell low = subcells.cellAt(place.low);
    const Cell high = subcells.cellAt(place.high);
    for (int z = cells.low.z; z <= cells.high.z; ++z) {
        for (int y = low.y; y <= high.y; ++y) {
            for (int x = low.x; x <= high.x; ++x) {
                if (cells.holds(cellOf({x, y, z}))) field.scores[indexOf(cells, {x, y, z})] = 0;
            }
        }
    }
}

/// Computes running maxima along x over layer z of `from`, in the rows from which a leg can reach the target.
/// For each half width of the stencil, Scratch::widened gets the best value within that many subcells. Each
/// half width is computed from two or three shifted windows of the half width before it.
void SubcellLattice::widen(const Field& from, int z, const CellRange& target, Scratch& scratch) const {
    const std::vector<int>& half_widths = stencil_.halfWidths();
    const WidenedLayout layout = widenedLayout(target);
    const auto plane = [&](int width, int phase) {
        return scratch.widened.data() + layout.start(width * division_ + phase);
    };
    const int low_row = std::max(layout.first_row + 1, from.cells.low.y * division_);
    const int rows = std::min(layout.end_row - 1, (from.cells.high.y + 1) * division_) - low_row;
    for (int phase = 0; phase < division_; ++phase) {
        std::fill_n(plane(0, phase), layout.length, kClosedScore);
        if (rows > 0)
            std::copy_n(&from.scores[indexOf(from.cells, {all_cells_.low.x * division_ + phase, low_row, z})],
                        rows * pitch_, plane(0, phase) + (low_row - layout.first_row) * pitch_);
    }
    for (int width = 1; width < countOf(half_widths); ++width) {
        const int growth = half_widths[width] - half_widths[width - 1];
        for (int phase = 0; phase < division_; ++phase) {
            const auto shifted = [&](int dx) -> const Score* {
                const int cells = floorDivide(phase + dx, division_);
                return plane(width - 1, phase + dx - cells * division_) + cells;
            };
            // The middle window is needed only if the two outer ones do not overlap.
            const std::array sources{shifted(-growth), shifted(growth), shifted(0)};
            largestOf(std::span(sources).first(growth > half_widths[width - 1] ? 3 : 2), plane(width, phase),
                      layout.length);
        }
    }
}

// A maximum over all offsets of a stencil is a grey-scale dilation. The stencil is decomposed into its rows,
// as in Urbach and Wilkinson, "Efficient 2-D grayscale morphological transformations with arbitrary flat
// structuring elements", 2008. There are three steps: running maxima along x, maxima over the rows of each
// disc, and maxima over the layers.
void SubcellLattice::dilate(const Field& from, Field& into, Scratch& scratch) const {
    const std::vector<int>& half_widths = stencil_.halfWidths();
    const Cell reach = stencil_.reach();
    const int size = planeSize(into.cells);
    const WidenedLayout layout = widenedLayout(into.cells);
    const int planes = countOf(half_widths) * division_;
    scratch.widened.resize(std::max(countOf(scratch.widened), layout.start(planes)));
    for (int plane = 0; plane <= planes; ++plane)
        std::fill_n(&scratch.widened[layout.start(plane) - layout.margin], layout.margin, kClosedScore);

    const int disc_count = countOf(stencil_.discs());
    const int layer_size = division_ * size;
    scratch.discs.resize(std::max(countOf(scratch.discs), countsOf(from.cells).z * disc_count * layer_size));
    const auto discsOf = [&](int z, int disc) {
        return &scratch.discs[((z - from.cells.low.z) * disc_count + disc) * layer_size];
    };
    std::vector<const Score*> sources;
    for (int z = from.cells.low.z; z <= from.cells.high.z; ++z) {
        widen(from, z, into.cells, scratch);
        for (int disc = 0; disc < disc_count; ++disc) {
            const LegStencil::Disc& rows = stencil_.discs()[disc];
            for (int phase = 0; phase < division_; ++phase) {
                sources.clear();
                for (int dy = 1 - countOf(rows); dy < countOf(rows); ++dy) {
                    const auto width = static_cast<int>(
                        std::ranges::lower_bound(half_widths, rows[std::abs(dy)]) - half_widths.begin());
                    sources.push_back(&scratch.widened[layout.start(width * division_ + phase) +
                                                       (reach.y + 1 + dy) * pitch_]);
                }
                largestOf(sources, discsOf(z, disc) + phase * size, size);
            }
        }
    }
    into.zero_bits = from.zero_bits;
    into.scores.resize(countsOf(into.cells).z * layer_size);
    for (int z = into.cells.low.z; z <= into.cells.high.z; ++z) {
        sources.clear();
        for (int other = std::max(z - reach.z, from.cells.low.z);
             other <= std::min(z + reach.z, from.cells.high.z); ++other)
            sources.push_back(discsOf(other, stencil_.discOfLayer()[std::abs(other - z)]));
        Score* layer = &into.scores[planeStart(into.cells, z, 0)];
        if (sources.empty()) {
            std::fill_n(layer, layer_size, kClosedScore);
        } else {
            largestOf(sources, layer, layer_size);
        }
    }
}

void SubcellLattice::addReward(const Field& field, const search::Layer& reward, Field& into,
                               Scratch& scratch) const {
    const CellRange& cells = field.cells;
    // The sums are shifted so that none is above 0, which keeps them in range. zero_bits records the shift.
    const float best_reward = reward.empty() ? 0 : std::ranges::max(reward);
    const int lift = -std::max(largestIn(field.scores), kLowestScore);
    into.slot = field.slot;
    into.cells = cells;
    into.zero_bits = field.zero_bits + best_reward - lift * quantum_bits_;
    into.scores.resize(field.scores.size());

    const int size = planeSize(cells);
    const auto per_bit = static_cast<float>(1 / quantum_bits_);
    scratch.plane.assign(countsOf(cells).z * size, kClosedScore);
    for (int chunk = 0; chunk < countOf(chunk_cells_[field.slot]); ++chunk) {
        const Cell first = chunk_cells_[field.slot][chunk];
        if (!cells.holds({cells.low.x, first.y, first.z})) continue;
        std::array<Score, kChunkCells> scores{};
        for (int lane = 0; lane < kChunkCells; ++lane) {
            const float bits = reward[chunk * kChunkCells + lane];
            // These steps are never positive, so cutting off the fraction rounds them up.
            const int steps = static_cast<int>(std::max((bits - best_reward) * per_bit, 2.0F * kLowestScore));
            scores[lane] = static_cast<Score>(
                bits > search::kClosed / 2 ? std::max<int>(steps + lift, kLowestScore) : kClosedScore);
        }
        Score* row = &scratch.plane[placeOfChunk(cells, first)];
        for (int part = 0; part < division_; ++part) std::ranges::copy(scores, row + part * pitch_);
    }
    for (int plane = 0; plane < countsOf(cells).z * division_; ++plane)
        sumOf(&field.scores[plane * size], &scratch.plane[plane / division_ * size],
              &into.scores[plane * size], size);
}

void SubcellLattice::bestSums(const Field& a, const Field& b, search::Layer& into, Scratch& scratch) const {
    const CellRange& cells = a.cells;
    const int size = planeSize(cells);
    const int slack = wholeVectors(division_ * pitch_);
    scratch.discs.resize(std::max(countOf(scratch.discs), division_ * size + slack));
    scratch.plane.resize(countsOf(cells).z * size);
    // The maximum over a cell's subcells is stored in the cell's first row.
    std::vector<const Score*> parts;
    for (int phase = 0; phase < division_; ++phase) {
        for (int row = 0; row < division_; ++row)
            parts.push_back(&scratch.discs[phase * size + row * pitch_]);
    }
    for (int z = cells.low.z; z <= cells.high.z; ++z) {
        const int start = planeStart(cells, z, 0);
        sumOf(&a.scores[start], &b.scores[start], scratch.discs.data(), division_ * size);
        largestOf(parts, &scratch.plane[(z - cells.low.z) * size], size);
    }

    const search::Layer& open = lattice_.open(a.slot);
    const auto quantum_bits = static_cast<float>(quantum_bits_);
    into.assign(open.size(), search::kClosed);
    for (int chunk = 0; chunk < countOf(chunk_cells_[a.slot]); ++chunk) {
        const Cell first = chunk_cells_[a.slot][chunk];
        if (!cells.holds({cells.low.x, first.y, first.z})) continue;
        const Score* row = &scratch.plane[placeOfChunk(cells, first)];
        const int end = std::min(cells.high.x - first.x + 1, kChunkCells);
        for (int lane = std::max(cells.low.x - first.x, 0); lane < end; ++lane) {
            const int index = chunk * kChunkCells + lane;
            into[index] = (row[lane] == kClosedScore ? search::kClosed : open[index]) +
                          static_cast<float>(row[lane]) * quantum_bits;
        }
    }
}

std::vector<SubcellLattice::Step> SubcellLattice::stepsFrom(const std::optional<Cell>& from,
                                                            const Field& field) const {
    const CellRange near =
        from ? field.cells.within(CellRange{cellOf(*from), cellOf(*from)}.grown(reachCells())) : field.cells;
    const auto bestSubcellOf = [&](Cell cell) {
        std::pair<Score, Cell> best{kClosedScore, {}};
        for (int y = cell.y * division_; y < (cell.y + 1) * division_; ++y) {
            const int half_width = from ? stencil_.halfWidthAt(y - from->y, cell.z - from->z) : 0;
            for (int x = cell.x * division_; x < (cell.x + 1) * division_; ++x) {
                if (from && std::abs(x - from->x) > half_width) continue;
                const Score score = field.scores[indexOf(field.cells, {x, y, cell.z})];
                if (score > best.first) best = {score, {x, y, cell.z}};
            }
        }
        return best;
    };
    std::vector<Step> steps;
    for (int z = near.low.z; z <= near.high.z; ++z) {
        for (int y = near.low.y; y <= near.high.y; ++y) {
            for (int x = near.low.x; x <= near.high.x; ++x) {
                const int index = lattice_.find(field.slot, {x, y, z});
                if (index < 0 || lattice_.open(field.slot)[index] != 0) continue;
                const auto [score, subcell] = bestSubcellOf({x, y, z});
                if (score != kClosedScore)
                    steps.push_back({.subcell = subcell,
                                     .index = index,
                                     .bits = static_cast<float>(score * quantum_bits_)});
            }
        }
    }
    return steps;
}

}  // namespace radiowing::bound
