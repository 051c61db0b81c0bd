#include "ui/view/heat_map.h"

#include "core/base/random.h"
#include "ui/view/relief.h"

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

bool followsGround(const Scenario& scenario, const Display& display) {
    return display.follows_ground && scenario.terrain.hasNodes();
}

/// Between the cells above and below, or a slope would show a stripe for each layer that it climbs.
double valueAboveGround(const Volume& volume, const Terrain& terrain, Cell column, double height_m) {
    const Grid& grid = volume.grid;
    const double z = terrain.levelAt(grid.centre(column).xy()) + height_m;
    const double layers = std::clamp((z - grid.corner_m.z) / grid.cell_m - 0.5, 0.0, grid.nz - 1.0);
    const int layer = static_cast<int>(layers);
    const double below = volume.values[grid.index({column.x, column.y, layer})];
    const double above = volume.values[grid.index({column.x, column.y, std::min(layer + 1, grid.nz - 1)})];
    if (std::isfinite(below) && std::isfinite(above)) return mix(below, above, layers - layer);
    return std::isfinite(below) ? below : above;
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

int levelCount(const Scenario& scenario, const Display& display) {
    const double depth_m = followsGround(scenario, display)
                               ? scenario.flight.max_altitude_m - scenario.flight.min_altitude_m
                               : flightVolume(scenario).size().z;
    // A scenario that is being edited may ask for more cells than can be traced, or counted.
    constexpr double kMostLevels = 1e6;
    return static_cast<int>(std::min(Grid::cellsAcross(depth_m, scenario.radio.cell_m), kMostLevels));
}

SlicePlane levelPlane(const Scenario& scenario, const Display& display) {
    const int layer = std::clamp(display.layer, 0, levelCount(scenario, display) - 1);
    const double rise_m = (layer + 0.5) * scenario.radio.cell_m;
    if (!followsGround(scenario, display)) return {2, layer, flightVolume(scenario).low.z + rise_m};
    return {2, layer, std::min(scenario.flight.min_altitude_m + rise_m, scenario.flight.max_altitude_m),
            true};
}

int layerAt(const Scenario& scenario, const Display& display, Vec3 point) {
    const double rise_m = followsGround(scenario, display)
                              ? scenario.terrain.heightOf(point) - scenario.flight.min_altitude_m
                              : point.z - flightVolume(scenario).low.z;
    return static_cast<int>(
        std::clamp(rise_m / scenario.radio.cell_m, 0.0, levelCount(scenario, display) - 1.0));
}

std::vector<SlicePlane> slicePlanes(const Scenario& scenario, const Grid& grid, const Display& display) {
    std::vector<SlicePlane> planes;
    if (display.level_slice) planes.push_back(levelPlane(scenario, display));
    if (const std::optional<int> axis = display.upright_axis) {
        const int count = cellsAlong(grid, *axis);
        const int layer = std::clamp(static_cast<int>(display.upright_share * count), 0, count - 1);
        planes.push_back({*axis, layer, grid.centre({layer, layer, layer})[*axis]});
    }
    return planes;
}

Sheet sliceSheet(const Volume& volume, const Terrain& terrain, const SlicePlane& plane,
                 const ColourScale& scale) {
    const Grid& grid = volume.grid;
    const int across = plane.axis == 0 ? 1 : 0;
    const int up = plane.axis == 2 ? 1 : 2;
    const auto valueAt = [&](int i, int j) -> double {
        std::array<int, 3> at{plane.layer, plane.layer, plane.layer};
        at[across] = i;
        at[up] = j;
        const Cell cell{at[0], at[1], plane.follows_ground ? 0 : at[2]};
        if (!grid.holds(cell)) return kInfinity;
        return plane.follows_ground ? valueAboveGround(volume, terrain, cell, plane.at_m)
                                    : volume.values[grid.index(cell)];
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
    if (plane.follows_ground)
        sheet.lift_m = reliefOver(terrain, {sheet.corner, sheet.corner + sheet.across + sheet.up});
    sheet.opacity = plane.axis == 2 ? 0.62 : 0.9;
    // The relief is all that shows the shape of such a slice, so more of it must come through.
    if (plane.follows_ground) sheet.opacity = 0.5;
    return sheet;
}

QString quantityLabel(Quantity quantity) {
    if (quantity == Quantity::Sinr) return QObject::tr("SINR (dB)");
    return quantity == Quantity::Rate ? QObject::tr("Rate (bps/Hz)") : QObject::tr("Path loss (dB)");
}

}  // namespace radiowing::ui
