#pragma once

#include <QColor>
#include <QImage>
#include <span>
#include <vector>

#include "core/base/table.h"
#include "core/geometry/vector.h"

namespace radiowing::ui {

/// Coloured triangles and lines. Shading is baked into the colours, so every renderer draws it alike.
struct Mesh {
    struct Vertex {
        Vec3 position;
        QRgb colour;
    };

    /// Corners in anticlockwise order seen from outside.
    void addTriangle(Vec3 a, Vec3 b, Vec3 c, const QColor& colour);
    void addQuad(Vec3 a, Vec3 b, Vec3 c, Vec3 d, const QColor& colour);
    void addLine(Vec3 from, Vec3 to, const QColor& colour);
    void addPolyline(std::span<const Vec3> points, const QColor& colour);
    /// A closed cylinder, or a cone if the radii differ.
    void addTube(Vec3 from, Vec3 to, double from_radius_m, double to_radius_m, const QColor& colour);
    /// A tube along a polyline, as one cylinder for each segment.
    void addTubes(std::span<const Vec3> points, double radius_m, const QColor& colour);
    /// The same with a white rim from every side, so that they show against any colour.
    void addRimmedTubes(std::span<const Vec3> points, double radius_m, const QColor& colour);
    void addArrow(Vec3 from, Vec3 to, double radius_m, const QColor& colour);
    void addDiamond(Vec3 centre, double radius_m, const QColor& colour);
    void addBall(Vec3 centre, double radius_m, const QColor& colour);

    /// Three vertices a triangle, two a line.
    std::vector<Vertex> triangles{};
    std::vector<Vertex> lines{};
    double opacity = 1;
    /// Whether the alpha of each vertex's colour counts too.
    bool has_alpha = false;
    /// False for faces that may be seen from either side.
    bool is_closed = true;
};

/// A picture on a rectangle, which may be lifted into a relief. The ground's is opaque, and its alpha is a
/// factor on the heat map's colour there: kUnshadedAlpha leaves that as it is, and 0 keeps the map off.
struct Sheet {
    QImage image;
    /// The picture's bottom left corner, and its bottom and left edges.
    Vec3 corner{};
    Vec3 across{};
    Vec3 up{};
    /// Added to z at evenly spaced nodes, in rows from the bottom edge. Empty leaves it flat.
    Table<double> lift_m{};
};

inline constexpr int kUnshadedAlpha = 240;

/// Simplifies a polyline by the Douglas-Peucker algorithm. Every point that is dropped lies within `within_m`
/// of the result.
std::vector<Vec3> simplified(std::span<const Vec3> line, double within_m);

/// The direction to the sun, which stands high in the south-west.
inline constexpr Vec3 kSun{-0.34, -0.48, 0.81};

}  // namespace radiowing::ui
