#include "ui/view/mesh.h"

#include "core/geometry/polyline.h"

namespace radiowing::ui {
namespace {

/// A long flight has thousands of legs, and most bends in it are far smaller than its tube. A larger
/// tolerance saves triangles, and cuts corners visibly.
std::vector<Vec3> centreLineOfTube(std::span<const Vec3> points, double radius_m) {
    const double tolerance_m = radius_m / 3;
    return simplified(points, tolerance_m);
}

/// A tube is drawn as a regular prism. This calls visit(a, b) for each of its flat sides, with the unit
/// vectors from the axis to that side's two edges.
template <class Visit>
void forEachSide(Vec3 from, Vec3 to, Visit visit) {
    if (from == to) return;
    // More sides look rounder, and each costs four triangles for every segment.
    constexpr int kSides = 8;
    static const std::array<Vec2, kSides + 1> circle = [] {
        std::array<Vec2, kSides + 1> points;
        for (int i = 0; i <= kSides; ++i) points[i] = heading(2 * kPi * i / kSides);
        return points;
    }();
    const Vec3 axis = unit(to - from);
    // Two unit vectors across the axis. The first comes from a direction that is not nearly parallel to it.
    const Vec3 side = unit(cross(axis, std::abs(axis.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
    const auto spoke = [&, other_side = cross(axis, side)](int i) {
        return side * circle[i].x + other_side * circle[i].y;
    };
    for (int i = 0; i < kSides; ++i) visit(spoke(i), spoke(i + 1));
}

}  // namespace

std::vector<Vec3> simplified(std::span<const Vec3> line, double within_m) {
    if (line.size() < 3) return {line.begin(), line.end()};
    std::vector<Vec3> kept;
    for (const int i : pointsToKeep(countOf(line), [&](int at, int from, int to) {
             return distance(line[at], nearestOnSegment(line[at], line[from], line[to])) - within_m;
         }))
        kept.push_back(line[i]);
    return kept;
}

void Mesh::addTriangle(Vec3 a, Vec3 b, Vec3 c, const QColor& colour) {
    // Flat shading by Lambert's cosine law. A larger diffuse part gives more contrast, and less true colours.
    constexpr double kAmbient = 0.74;
    constexpr double kDiffuse = 0.32;
    const double light = std::min(1.0, kAmbient + kDiffuse * dot(unit(cross(b - a, c - a)), kSun));
    const QRgb full = colour.rgb();
    const QRgb shaded =
        qRgb(qRound(qRed(full) * light), qRound(qGreen(full) * light), qRound(qBlue(full) * light));
    triangles.insert(triangles.end(), {{a, shaded}, {b, shaded}, {c, shaded}});
}

void Mesh::addQuad(Vec3 a, Vec3 b, Vec3 c, Vec3 d, const QColor& colour) {
    addTriangle(a, b, c, colour);
    addTriangle(a, c, d, colour);
}

void Mesh::addLine(Vec3 from, Vec3 to, const QColor& colour) {
    lines.insert(lines.end(), {{from, colour.rgb()}, {to, colour.rgb()}});
}

void Mesh::addPolyline(std::span<const Vec3> points, const QColor& colour) {
    for (std::size_t i = 1; i < points.size(); ++i) addLine(points[i - 1], points[i], colour);
}

void Mesh::addTube(Vec3 from, Vec3 to, double from_radius_m, double to_radius_m, const QColor& colour) {
    forEachSide(from, to, [&](Vec3 a, Vec3 b) {
        addQuad(from + a * from_radius_m, from + b * from_radius_m, to + b * to_radius_m,
                to + a * to_radius_m, colour);
        addTriangle(from, from + b * from_radius_m, from + a * from_radius_m, colour);
        addTriangle(to, to + a * to_radius_m, to + b * to_radius_m, colour);
    });
}

void Mesh::addTubes(std::span<const Vec3> points, double radius_m, const QColor& colour) {
    const std::vector<Vec3> kept = centreLineOfTube(points, radius_m);
    for (std::size_t i = 1; i < kept.size(); ++i) addTube(kept[i - 1], kept[i], radius_m, radius_m, colour);
}

void Mesh::addRimmedTubes(std::span<const Vec3> points, double radius_m, const QColor& colour) {
    // The rim is an inverted-hull outline: a wider white tube whose triangles face inwards. Back-face culling
    // removes its near half, so only its far half is drawn, which shows around the coloured tube.
    constexpr double kRimRadii = 1.6;
    const std::vector<Vec3> kept = centreLineOfTube(points, radius_m);
    for (std::size_t i = 1; i < kept.size(); ++i) {
        forEachSide(kept[i - 1], kept[i], [&](Vec3 a, Vec3 b) {
            const auto corner = [&](Vec3 end, Vec3 spoke) {
                return Vertex{end + spoke * (kRimRadii * radius_m), qRgb(255, 255, 255)};
            };
            triangles.insert(triangles.end(),
                             {corner(kept[i - 1], b), corner(kept[i - 1], a), corner(kept[i], a),
                              corner(kept[i - 1], b), corner(kept[i], a), corner(kept[i], b)});
        });
        addTube(kept[i - 1], kept[i], radius_m, radius_m, colour);
    }
}

void Mesh::addArrow(Vec3 from, Vec3 to, double radius_m, const QColor& colour) {
    constexpr double kHeadRadii = 6;
    const double head_m = std::min(kHeadRadii * radius_m, distance(from, to) / 2);
    const Vec3 neck = to - unit(to - from) * head_m;
    addTube(from, neck, radius_m, radius_m, colour);
    addTube(neck, to, std::max(0.45 * head_m, radius_m), 0, colour);
}

void Mesh::addDiamond(Vec3 centre, double radius_m, const QColor& colour) {
    const Vec3 up{0, 0, radius_m};
    for (int side = 0; side < 4; ++side) {
        const Vec3 from = centre + atHeight(heading(side * kPi / 2) * radius_m, 0);
        const Vec3 to = centre + atHeight(heading((side + 1) * kPi / 2) * radius_m, 0);
        addTriangle(from, to, centre + up, colour);
        addTriangle(to, from, centre - up, colour);
    }
}

void Mesh::addBall(Vec3 centre, double radius_m, const QColor& colour) {
    constexpr int kRings = 4;
    constexpr int kSides = 7;
    const auto point = [&](int ring, int side) {
        const double polar = kPi * ring / kRings;
        return centre +
               atHeight(heading(2 * kPi * side / kSides) * std::sin(polar), -std::cos(polar)) * radius_m;
    };
    for (int ring = 0; ring < kRings; ++ring) {
        for (int side = 0; side < kSides; ++side)
            addQuad(point(ring, side), point(ring, side + 1), point(ring + 1, side + 1),
                    point(ring + 1, side), colour);
    }
}

}  // namespace radiowing::ui
