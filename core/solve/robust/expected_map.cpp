#include "core/solve/robust/expected_map.h"

#include "core/base/parallel.h"
#include "core/plan/robot_delays.h"

namespace radiowing {
namespace {

/// One half of the blur's kernel: the probabilities of being 0, 1, 2... steps (cells or slots) away, for a
/// point that is uniform in its cell and has a Gaussian error of `sigma` steps. The kernel is a triangle
/// convolved with that Gaussian. It is also the mean weight that linear interpolation gives each neighbour.
std::vector<float> blurWeights(double sigma) {
    if (sigma <= 0) return {1};
    // E[max(x + error, 0)]; its second difference is the convolution.
    const auto ramp = [&](double x) {
        return x * std::erfc(-x / sigma / std::numbers::sqrt2) / 2 +
               sigma * std::exp(-square(x / sigma) / 2) / std::sqrt(2 * kPi);
    };
    // The kernel is cut off at the nearer of these. A longer one is more exact, but slower.
    constexpr double kFarthestSigmas = 2.5;
    constexpr double kFarthestSteps = 16;
    std::vector<float> weights;
    for (int step = 0; step <= std::min(1 + kFarthestSigmas * sigma, kFarthestSteps); ++step)
        weights.push_back(static_cast<float>(ramp(step + 1) - 2 * ramp(step) + ramp(step - 1)));
    return weights;
}

/// A weighted mean of the finite values at(-n) ... at(n); infinite if at(0) is.
template <class At>
float weightedMean(const std::vector<float>& weights, At at) {
    if (std::isinf(at(0))) return at(0);
    float sum = 0;
    float total = 0;
    for (int step = 1 - countOf(weights); step < countOf(weights); ++step) {
        const float value = at(step);
        if (std::isinf(value)) continue;
        sum += weights[std::abs(step)] * value;
        total += weights[std::abs(step)];
    }
    return sum / total;
}

std::vector<float> blurredAlong(const std::vector<float>& field, int stride, int length,
                                const std::vector<float>& weights) {
    std::vector<float> blurred(field.size());
    for (int cell = 0; cell < countOf(field); ++cell) {
        const int place = cell / stride % length;
        blurred[cell] = weightedMean(weights, [&](int step) {
            return field[cell + (std::clamp(place + step, 0, length - 1) - place) * stride];
        });
    }
    return blurred;
}

/// Blurs one tile in time and then in space. Cells that the map does not hold are left out of the mean, like
/// cells inside buildings.
Tile blurredTile(const RadioMap& map, int ugv, int slot, int tile, const std::vector<float>& in_time,
                 const std::vector<float>& in_space) {
    const Grid& grid = map.grid;
    const Cell first = cellOf(grid, {.tile = tile});
    const Grid own = gridOfTile(grid, tile);
    // The tile and the border from which its blur draws.
    const int border = countOf(in_space) - 1;
    const Cell low{std::max(first.x - border, 0), std::max(first.y - border, 0), 0};
    const Grid wide{.corner_m = grid.box(low).low,
                    .cell_m = grid.cell_m,
                    .nx = std::min(first.x + own.nx + border, grid.nx) - low.x,
                    .ny = std::min(first.y + own.ny + border, grid.ny) - low.y,
                    .nz = grid.nz};

    std::vector<float> field(wide.cellCount());
    for (int index = 0; index < countOf(field); ++index) {
        const Cell local = wide.cell(index);
        const TileCell cell = tileCellOf(grid, {low.x + local.x, low.y + local.y, local.z});
        field[index] = weightedMean(in_time, [&](int step) {
            const float* held = map.heldTile(ugv, std::clamp(slot + step, 0, map.slotCount() - 1), cell.tile);
            return held != nullptr ? held[cell.offset] : std::numeric_limits<float>::infinity();
        });
    }
    field = blurredAlong(field, 1, wide.nx, in_space);
    field = blurredAlong(field, wide.nx, wide.ny, in_space);
    field = blurredAlong(field, wide.nx * wide.ny, wide.nz, in_space);

    const std::shared_ptr<float[]> blurred = blankTile(grid);
    for (int index = 0; index < own.cellCount(); ++index) {
        const Cell local = own.cell(index);
        blurred[tileCellOf(grid, local).offset] =
            field[wide.index({first.x - low.x + local.x, first.y - low.y + local.y, local.z})];
    }
    return blurred;
}

}  // namespace

RadioMap expectedMap(const Problem& problem, const std::function<bool()>& should_stop) {
    const ErrorSettings& errors = problem.scenario.errors;
    const int last = problem.slotCount() - 1;
    const std::vector<float> in_space = blurWeights(errors.position_m / problem.map.grid.cell_m);

    const RobotDelays robots(problem.scenario, problem.firstSlot());
    const double slot_s = problem.scenario.slot_s;

    RadioMap expected = problem.map;
    parallelFor(countOf(expected.fields.flat()), [&](int index) {
        const int ugv = index / problem.slotCount();
        const int slot = index % problem.slotCount();
        if (should_stop() || !expected.fields(ugv, slot)) return;
        // A UGV's timing error is a random walk, so it grows with the square root of time.
        const double drift_slots = errors.ugv_drift_s / slot_s * std::sqrt(1.0 * slot / last);
        const std::vector<float> in_time =
            blurWeights(std::hypot(drift_slots, robots.deviationS(ugv, slot) / slot_s));
        const int usual_slot =
            std::max(slot - static_cast<int>(std::lround(robots.meanS(ugv, slot) / slot_s)), 0);
        std::vector<Tile> field = *expected.fields(ugv, slot);
        for (int tile = 0; tile < countOf(field); ++tile) {
            if (!field[tile]) continue;
            // The blur is centred where a late UGV usually is, or as near to that as the map is held.
            int centre = usual_slot;
            while (problem.map.heldTile(ugv, centre, tile) == nullptr) ++centre;
            field[tile] = blurredTile(problem.map, ugv, centre, tile, in_time, in_space);
        }
        expected.fields(ugv, slot) = std::make_shared<const std::vector<Tile>>(std::move(field));
    });
    return expected;
}

MapFilter filterFor(MapView view, std::function<bool()> should_stop) {
    if (view == MapView::Plain) return {};
    return [stops = std::move(should_stop)](const Problem& cells) { return expectedMap(cells, stops); };
}

}  // namespace radiowing
