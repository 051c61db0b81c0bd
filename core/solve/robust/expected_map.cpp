#include "core/solve/robust/expected_map.h"

#include "core/base/parallel.h"

namespace radiowing {
namespace {

/// The chance of landing 0, 1, 2... steps away from a point anywhere in a cell, which is also the weight
/// that linear interpolation gives each neighbour: a triangle convolved with a Gaussian of `sigma` steps.
std::vector<float> landingWeights(double sigma) {
    if (sigma <= 0) return {1};
    // E[max(x + error, 0)]; its second difference is the convolution.
    const auto ramp = [&](double x) {
        return x * std::erfc(-x / sigma / std::numbers::sqrt2) / 2 +
               sigma * std::exp(-square(x / sigma) / 2) / std::sqrt(2 * kPi);
    };
    constexpr double kFarthestSteps = 16;
    std::vector<float> weights;
    for (int step = 0; step <= std::min(1 + 2.5 * sigma, kFarthestSteps); ++step)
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

}  // namespace

RadioMap expectedMap(const Problem& problem, const std::function<bool()>& should_stop) {
    const ErrorSettings& errors = problem.scenario.errors;
    const Grid& grid = problem.map.grid;
    const int last = problem.slotCount() - 1;
    const std::vector<float> in_space = landingWeights(errors.position_m / grid.cell_m);

    RadioMap expected = problem.map;
    parallelFor(countOf(expected.fields.flat()), [&](int index) {
        if (should_stop()) return;
        const int ugv = index / problem.slotCount();
        const int slot = index % problem.slotCount();
        const std::vector<float> in_time =
            landingWeights(errors.ugv_drift_s / problem.scenario.slot_s * std::sqrt(1.0 * slot / last));
        std::vector<float> field(grid.cellCount());
        for (int cell = 0; cell < countOf(field); ++cell) {
            field[cell] = weightedMean(in_time, [&](int step) {
                return problem.map.lossDb(ugv, std::clamp(slot + step, 0, last), cell);
            });
        }
        field = blurredAlong(field, 1, grid.nx, in_space);
        field = blurredAlong(field, grid.nx, grid.ny, in_space);
        expected.fields(ugv, slot) = std::make_shared<const std::vector<float>>(
            blurredAlong(field, grid.nx * grid.ny, grid.nz, in_space));
    });
    return expected;
}

}  // namespace radiowing
