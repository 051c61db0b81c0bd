#include "ui/view/heat_map.h"

#include "core/base/random.h"

namespace radiowing::ui {
namespace {

ColourScale lossScale(const RadioMap& map) {
    constexpr int kSamples = 8000;
    Random random(0);
    std::vector<float> losses_db;
    for (int i = 0; i < kSamples; ++i) {
        const int field = i % countOf(map.fields.flat());
        const float loss_db =
            map.lossDb(field / map.slotCount(), field % map.slotCount(), random.below(map.grid.cellCount()));
        if (std::isfinite(loss_db)) losses_db.push_back(loss_db);
    }
    if (losses_db.empty()) return {10, 0};
    std::ranges::sort(losses_db);
    const double least_db = std::floor(losses_db.front() / 10) * 10;
    return {std::max(least_db + 10, std::ceil(losses_db[losses_db.size() * 97 / 100] / 10) * 10.0), least_db};
}

int cellsAlong(const Grid& grid, int axis) {
    return std::array{grid.nx, grid.ny, grid.nz}[axis];
}

}  // namespace

ColourScale ColourScale::of(const RadioMap& map, const RadioSettings& radio, Quantity quantity) {
    const ColourScale loss = lossScale(map);
    const double best_snr_db =
        std::max(10.0, -lossFromGain(radio.max_power_w / wattsFromDbm(radio.noise_dbm)) - loss.best);
    if (quantity == Quantity::Sinr) return {-20, std::ceil(best_snr_db / 20) * 20};
    if (quantity == Quantity::Rate)
        return {0, std::min(radio.max_rate_bps_hz.value_or(kInfinity),
                            std::ceil(std::log2(gainFromLoss(-best_snr_db)) / 5) * 5)};
    return loss;
}

std::vector<SlicePlane> slicePlanes(const Grid& grid, const Display& display) {
    std::vector<SlicePlane> planes;
    const auto add = [&](int axis, int layer) {
        layer = std::clamp(layer, 0, cellsAlong(grid, axis) - 1);
        planes.push_back({axis, layer, grid.centre({layer, layer, layer})[axis]});
    };
    if (display.level_slice) add(2, display.layer);
    if (const std::optional<int> axis = display.upright_axis)
        add(*axis, static_cast<int>(display.upright_share * cellsAlong(grid, *axis)));
    return planes;
}

Sheet sliceSheet(const Volume& volume, const SlicePlane& plane, const ColourScale& scale) {
    const Grid& grid = volume.grid;
    const int across = plane.axis == 0 ? 1 : 0;
    const int up = plane.axis == 2 ? 1 : 2;
    const auto valueAt = [&](int i, int j) {
        std::array<int, 3> at{plane.layer, plane.layer, plane.layer};
        at[across] = i;
        at[up] = j;
        const Cell cell{at[0], at[1], at[2]};
        return grid.holds(cell) ? volume.values[grid.index(cell)] : kInfinity;
    };
    Sheet sheet{QImage(cellsAlong(grid, across), cellsAlong(grid, up), QImage::Format_ARGB32), grid.corner_m};
    for (int j = 0; j < sheet.image.height(); ++j) {
        for (int i = 0; i < sheet.image.width(); ++i) {
            double value = valueAt(i, j);
            // An indoor cell borrows from a neighbour, or the smoothing would fade the map along every wall.
            for (const QPoint beside : {QPoint(i - 1, j), {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
                if (!std::isfinite(value)) value = valueAt(beside.x(), beside.y());
            }
            sheet.image.setPixel(
                i, sheet.image.height() - 1 - j,
                std::isfinite(value) ? scale.colourOf(value).rgb() : qRgba(128, 128, 128, 0));
        }
    }
    // Just off the cells' centres, where roofs and walls at round figures would flicker through.
    sheet.corner[plane.axis] = plane.at_m + 0.03;
    sheet.across[across] = sheet.image.width() * grid.cell_m;
    sheet.up[up] = sheet.image.height() * grid.cell_m;
    sheet.opacity = plane.axis == 2 ? 0.62 : 0.9;
    return sheet;
}

QString quantityLabel(Quantity quantity) {
    if (quantity == Quantity::Sinr) return QObject::tr("SINR (dB)");
    return quantity == Quantity::Rate ? QObject::tr("Rate (bps/Hz)") : QObject::tr("Path loss (dB)");
}

}  // namespace radiowing::ui
