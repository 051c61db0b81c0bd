#include "ui/view/heat_map.h"

#include "ui/view/contour_lines.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

int cellsAlong(const Grid& grid, int axis) {
    return std::array{grid.nx, grid.ny, grid.nz}[axis];
}

bool followsGround(const Scenario& scenario, const Display& display) {
    return display.follows_ground && scenario.terrain.hasNodes();
}

/// Interpolates between the cells above and below. With the nearest cell alone, a slope would show a stripe
/// for each layer that it climbs.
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

/// The axes along a plane's picture: to the right, and up.
std::array<int, 2> axesOf(const SlicePlane& plane) {
    return {plane.axis == 0 ? 1 : 0, plane.axis == 2 ? 1 : 2};
}

/// The value in each of the plane's cells, in rows from the bottom.
Table<double> valuesOn(const Volume& volume, const Terrain& terrain, const SlicePlane& plane) {
    const Grid& grid = volume.grid;
    const auto [across, up] = axesOf(plane);
    Table<double> values(cellsAlong(grid, up), cellsAlong(grid, across));
    for (int row = 0; row < values.rows(); ++row) {
        for (int column = 0; column < values.columns(); ++column) {
            std::array<int, 3> at{plane.layer, plane.layer, plane.layer};
            at[across] = column;
            at[up] = row;
            const Cell cell{at[0], at[1], at[2]};
            if (plane.follows_ground) {
                values(row, column) = valueAboveGround(volume, terrain, cell, plane.at_m);
            } else {
                values(row, column) = grid.holds(cell) ? volume.values[grid.index(cell)] : kInfinity;
            }
        }
    }
    return values;
}

/// A cell without a value borrows one from beside it, so that the map reaches right up to every wall.
Table<double> reachingWalls(const Table<double>& values) {
    Table<double> filled = values;
    for (int row = 0; row < values.rows(); ++row) {
        for (int column = 0; column < values.columns(); ++column) {
            for (const QPoint step : {QPoint(-1, 0), {1, 0}, {0, -1}, {0, 1}}) {
                if (std::isfinite(filled(row, column))) break;
                filled(row, column) = values(std::clamp(row + step.y(), 0, values.rows() - 1),
                                             std::clamp(column + step.x(), 0, values.columns() - 1));
            }
        }
    }
    return filled;
}

/// Linear interpolation along one axis, at a pixel that lies between the centres of two cells.
struct CellInterpolation {
    int before;
    int after;
    double share;

    CellInterpolation(int pixel, double pixels_per_cell, int cell_count) {
        const double at = std::clamp((pixel + 0.5) / pixels_per_cell - 0.5, 0.0, cell_count - 1.0);
        before = static_cast<int>(at);
        after = std::min(before + 1, cell_count - 1);
        share = at - before;
    }

    /// If either value is missing, the result is that of the nearer cell, which may be the missing one.
    double of(double at_before, double at_after) const {
        const double mixed = mix(at_before, at_after, share);
        if (std::isfinite(mixed)) return mixed;
        return share < 0.5 ? at_before : at_after;
    }
};

constexpr QRgb kClearPixel = qRgba(128, 128, 128, 0);

/// Enlarges the table by bilinear interpolation, and colours it through a lookup table. `cells` is the number
/// of columns and rows to show, which need not be whole. Values are interpolated before they are coloured,
/// because a blend of two distant colours is not on the colour bar.
QImage colouredImage(const Table<double>& values, Vec2 cells, const ColourScale& scale, double opacity) {
    // The picture's size. More pixels make it sharper when zoomed in, and each redraw slower.
    constexpr double kPixels = 3e5;
    constexpr double kMostPixelsPerCell = 12;
    const double wanted = std::clamp(std::sqrt(kPixels / (cells.x * cells.y)), 1.0, kMostPixelsPerCell);
    QImage image(std::max(1, qRound(cells.x * wanted)), std::max(1, qRound(cells.y * wanted)),
                 QImage::Format_ARGB32);

    constexpr int kShades = 511;
    std::array<QRgb, kShades + 1> shades{};
    for (int shade = 0; shade <= kShades; ++shade) {
        QColor colour = scale.colourOf(mix(scale.low(), scale.high(), 1.0 * shade / kShades));
        colour.setAlpha(qRound(255 * opacity));
        shades[shade] = colour.rgba();
    }
    const double low = scale.low();
    const double shades_per_unit = kShades / (scale.high() - low);

    std::vector<CellInterpolation> columns;
    columns.reserve(image.width());
    for (int x = 0; x < image.width(); ++x)
        columns.emplace_back(x, image.width() / cells.x, values.columns());
    std::vector<double> row(values.columns());
    for (int y = 0; y < image.height(); ++y) {
        const CellInterpolation rows(y, image.height() / cells.y, values.rows());
        for (int column = 0; column < values.columns(); ++column)
            row[column] = rows.of(values(rows.before, column), values(rows.after, column));
        auto* pixel = reinterpret_cast<QRgb*>(image.scanLine(image.height() - 1 - y));
        for (const CellInterpolation& between : columns) {
            const double shade =
                (between.of(row[between.before], row[between.after]) - low) * shades_per_unit;
            *pixel = std::isfinite(shade)
                         ? shades[static_cast<int>(std::clamp(shade + 0.5, 0.0, 1.0 * kShades))]
                         : kClearPixel;
            ++pixel;
        }
    }
    return image;
}

}  // namespace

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
    if (!followsGround(scenario, display))
        return {.axis = 2, .layer = layer, .at_m = flightVolume(scenario).low.z + rise_m};
    return {.axis = 2,
            .layer = layer,
            .at_m = std::min(scenario.flight.min_altitude_m + rise_m, scenario.flight.max_altitude_m),
            .follows_ground = true};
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
        planes.push_back({.axis = *axis, .layer = layer, .at_m = grid.centre({layer, layer, layer})[*axis]});
    }
    return planes;
}

Slice sliceOf(const Volume& volume, const Terrain& terrain, const SlicePlane& plane) {
    return {.grid = volume.grid, .plane = plane, .values = reachingWalls(valuesOn(volume, terrain, plane))};
}

Sheet sliceSheet(const Slice& slice, const Scenario& scenario, const ColourScale& scale, double opacity) {
    const auto& [grid, plane, values] = slice;
    if (plane.axis == 2) {
        const Vec2 size_m = flightVolume(scenario).size().xy();
        // For a moment after an edit, the volume may still be that of a smaller area.
        const Vec2 cells{std::min<double>(size_m.x / grid.cell_m, grid.nx),
                         std::min<double>(size_m.y / grid.cell_m, grid.ny)};
        return {.image = colouredImage(values, cells, scale, opacity)};
    }
    Sheet sheet{.image = colouredImage(values, {1.0 * values.columns(), 1.0 * values.rows()}, scale, opacity),
                .corner = grid.corner_m};
    // A wall at a round coordinate may lie in the very plane, and would then flicker through the sheet.
    constexpr double kOffPlaneM = 0.03;
    sheet.corner[plane.axis] = plane.at_m + kOffPlaneM;
    sheet.across[axesOf(plane)[0]] = values.columns() * grid.cell_m;
    sheet.up.z = values.rows() * grid.cell_m;
    return sheet;
}

Mesh contourMesh(const Slice& slice, const Scenario& scenario, const ColourScale& scale) {
    const Grid& grid = slice.grid;
    Table<double> values = slice.values;
    // Beyond the ends of the scale the colour is the same throughout, and has no contours.
    for (double& value : values.flat()) {
        if (std::isfinite(value)) value = std::clamp(value, scale.low(), scale.high());
    }
    const double lift_m = lineLiftM(scenario);
    const Box area = flightVolume(scenario);
    const auto onGround = [&](Vec3 point) { return scenario.terrain.above(area.clamp(point).xy(), lift_m); };
    Mesh mesh;
    for (const auto& [from, to] : contourLines(values, grid.centre({}).xy(),
                                               grid.centre({grid.nx - 1, grid.ny - 1, 0}).xy(), scale.step()))
        mesh.addLine(onGround(from), onGround(to), scale.colourOf(from.z).darker(125));
    return mesh;
}

}  // namespace radiowing::ui
