#pragma once

#include "ui/document/view_state.h"
#include "ui/view/colour_scale.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

/// One quantity in every cell; not finite inside buildings and outside the altitude band.
struct Volume {
    Grid grid;
    std::vector<float> values;
};

/// A plane through the middle of a layer of cells, or a surface at one height above the ground.
struct SlicePlane {
    /// The axis that is normal to it: 0 for x, 1 for y, and 2 for z, which makes it horizontal.
    int axis;
    int layer;
    /// Its coordinate on that axis, or its height above the ground if it follows the ground.
    double at_m;
    bool follows_ground = false;
};

/// How many values Display::layer can take.
int levelCount(const Scenario& scenario, const Display& display);
/// The plane of the horizontal slice.
SlicePlane levelPlane(const Scenario& scenario, const Display& display);
/// The layer whose slice passes nearest to a point.
int layerAt(const Scenario& scenario, const Display& display, Vec3 point);

/// The planes of the slices that the display has turned on.
std::vector<SlicePlane> slicePlanes(const Scenario& scenario, const Grid& grid, const Display& display);

/// The values of a volume on one plane.
struct Slice {
    Grid grid;
    SlicePlane plane;
    /// One for each cell, in rows from the bottom. They reach one cell into buildings.
    Table<double> values;
};
Slice sliceOf(const Volume& volume, const Terrain& terrain, const SlicePlane& plane);

/// The slice as a picture. It is clear inside buildings, and outside the altitude band. A
/// horizontal slice is painted on the ground beneath it, where it hides nothing that stands there.
Sheet sliceSheet(const Slice& slice, const Scenario& scenario, const ColourScale& scale, double opacity);

/// The contour lines of a horizontal slice, one for each number on the colour bar.
Mesh contourMesh(const Slice& slice, const Scenario& scenario, const ColourScale& scale);

/// The surface on which the quantity equals `level`.
Mesh isosurfaceMesh(const Volume& volume, double level, const ColourScale& scale);

}  // namespace radiowing::ui
