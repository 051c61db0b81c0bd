#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/maps/readers.h"
#include "core/scenario/limits.h"

namespace radiowing::maps {
namespace {

/// Text files round their coordinates.
constexpr double kSameCoordinateM = 0.011;

std::vector<double> axisOf(const std::vector<LossSample>& samples, int axis) {
    std::vector<double> values_m;
    for (const LossSample& sample : samples) {
        if (!(std::abs(sample.position[axis]) <= limits::kCoordinateM))
            throw InputError(fmt::format("it has the impossible coordinate {:g}", sample.position[axis]));
        if (values_m.empty() || values_m.back() != sample.position[axis])
            values_m.push_back(sample.position[axis]);
    }
    std::ranges::sort(values_m);
    values_m.erase(std::unique(values_m.begin(), values_m.end(),
                               [](double kept, double next) { return next - kept <= kSameCoordinateM; }),
                   values_m.end());
    return values_m;
}

}  // namespace

LossLattice latticeOf(const std::vector<LossSample>& samples) {
    if (samples.empty()) throw InputError("it holds no values");
    LossLattice lattice{{axisOf(samples, 0), axisOf(samples, 1), axisOf(samples, 2)}, {}};
    const auto& [xs, ys, zs] = lattice.axes_m;
    constexpr double kSparsestGrid = 10;
    const double nodes = 1.0 * countOf(xs) * countOf(ys) * countOf(zs);
    if (nodes > kSparsestGrid * countOf(samples))
        throw InputError("its points form no grid along x and y, so it is no map");

    lattice.loss_db.assign(static_cast<std::size_t>(nodes), std::numeric_limits<float>::quiet_NaN());
    for (const auto& [position, loss_db] : samples) {
        if (loss_db < 0) {
            throw InputError(
                fmt::format("the loss at ({:g}, {:g}, {:g}) is {:g} dB, but a path loss is positive",
                            position.x, position.y, position.z, loss_db));
        }
        std::size_t node = 0;
        for (const int axis : {2, 1, 0}) {
            const std::vector<double>& values_m = lattice.axes_m[axis];
            node = node * values_m.size() +
                   (std::ranges::upper_bound(values_m, position[axis]) - values_m.begin() - 1);
        }
        if (loss_db < limits::kLossDb) lattice.loss_db[node] = static_cast<float>(loss_db);
    }
    return lattice;
}

LossLattice latticeOn(const Grid& grid, std::vector<float> loss_db) {
    LossLattice lattice{{}, std::move(loss_db)};
    for (int axis = 0; axis < 3; ++axis) {
        for (int i = 0; i < std::array{grid.nx, grid.ny, grid.nz}[axis]; ++i)
            lattice.axes_m[axis].push_back(grid.centre({i, i, i})[axis]);
    }
    return lattice;
}

}  // namespace radiowing::maps
