#pragma once

#include "ui/document/view_state.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// The values that the colours span; the best is the brightest.
struct ColourScale {
    double worst = 0;
    double best = 1;
    ColourMap colours = ColourMap::Viridis;

    /// One scale for the whole map, in round figures, so that slots and UGVs can be compared.
    static ColourScale of(const RadioMap& map, const RadioSettings& radio, Quantity quantity);
    QColor colourOf(double value) const { return colourAt(colours, (value - worst) / (best - worst)); }
};

/// One quantity in every cell; not finite inside buildings and outside the altitude band.
struct Volume {
    Grid grid;
    std::vector<float> values;
};

/// A plane through the middle of a layer of cells, or a surface at one height above the ground.
struct SlicePlane {
    /// That it stands across.
    int axis;
    int layer;
    /// Along that axis, or above the ground.
    double at_m;
    bool follows_ground = false;
};

/// How many values Display::layer can take.
int levelCount(const Scenario& scenario, const Display& display);
/// The slice that is not upright.
SlicePlane levelPlane(const Scenario& scenario, const Display& display);
/// The layer whose slice passes nearest to a point.
int layerAt(const Scenario& scenario, const Display& display, Vec3 point);

/// Those that the display asks for.
std::vector<SlicePlane> slicePlanes(const Scenario& scenario, const Grid& grid, const Display& display);

/// Clear inside buildings, and outside the altitude band.
Sheet sliceSheet(const Volume& volume, const Terrain& terrain, const SlicePlane& plane,
                 const ColourScale& scale);

/// Where the quantity equals `level`.
Mesh isosurfaceMesh(const Volume& volume, double level, const ColourScale& scale);

/// With its unit, as in "Path loss (dB)".
QString quantityLabel(Quantity quantity);

}  // namespace radiowing::ui
