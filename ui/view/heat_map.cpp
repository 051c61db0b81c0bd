#include "ui/view/heat_map.h"

#include "core/base/random.h"
#include "ui/support/pictures.h"

namespace radiowing::ui {

LossScale LossScale::of(const RadioMap& map) {
    constexpr int kSamples = 20'000;
    Random random(0);
    std::vector<float> losses_db;
    for (int i = 0; i < kSamples; ++i) {
        const float loss_db =
            (*map.fields.flat()[i % map.fields.flat().size()])[random.below(map.grid.cellCount())];
        if (std::isfinite(loss_db)) losses_db.push_back(loss_db);
    }
    if (losses_db.empty()) return {0, 10};
    std::ranges::sort(losses_db);
    const double least_db = std::floor(losses_db.front() / 10) * 10;
    return {least_db, std::max(least_db + 10, std::ceil(losses_db[losses_db.size() * 97 / 100] / 10) * 10.0)};
}

QColor LossScale::colourOf(double loss_db) const {
    return viridis((most_db - loss_db) / (most_db - least_db));
}

Sheet heatMapSheet(const RadioMap& map, int ugv, int slot, int layer, const LossScale& scale) {
    const Grid& grid = map.grid;
    const auto lossAt = [&](Cell cell) {
        return grid.holds(cell) ? map.lossDb(ugv, slot, grid.index(cell)) : kInfinity;
    };
    QImage image(grid.nx, grid.ny, QImage::Format_ARGB32);
    for (int y = 0; y < grid.ny; ++y) {
        for (int x = 0; x < grid.nx; ++x) {
            double loss_db = lossAt({x, y, layer});
            // An indoor cell borrows from a neighbour, or the smoothing would fade the map along every wall.
            for (const Cell beside :
                 {Cell{x - 1, y, layer}, {x + 1, y, layer}, {x, y - 1, layer}, {x, y + 1, layer}}) {
                if (std::isinf(loss_db)) loss_db = lossAt(beside);
            }
            image.setPixel(x, grid.ny - 1 - y,
                           std::isfinite(loss_db) ? scale.colourOf(loss_db).rgb() : qRgba(128, 128, 128, 0));
        }
    }
    constexpr double kOpacity = 0.62;
    // Just off the cells' centres, where roofs of round height would flicker through.
    const double z = grid.centre({0, 0, layer}).z + 0.03;
    return {image,
            atHeight(grid.corner_m.xy(), z),
            {grid.nx * grid.cell_m, 0, 0},
            {0, grid.ny * grid.cell_m, 0},
            kOpacity};
}

}  // namespace radiowing::ui
