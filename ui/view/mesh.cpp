#include "ui/view/mesh.h"

namespace radiowing::ui {

void Mesh::addTriangle(Vec3 a, Vec3 b, Vec3 c, const QColor& colour) {
    const double light = std::min(1.0, 0.74 + 0.32 * dot(unit(cross(b - a, c - a)), kSun));
    const QRgb shaded =
        qRgb(qRound(colour.red() * light), qRound(colour.green() * light), qRound(colour.blue() * light));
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
    if (from == to) return;
    constexpr int kSides = 8;
    const Vec3 axis = unit(to - from);
    const Vec3 side = unit(cross(axis, std::abs(axis.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
    const auto spoke = [&](int i) {
        return side * std::cos(2 * kPi * i / kSides) + cross(axis, side) * std::sin(2 * kPi * i / kSides);
    };
    for (int i = 0; i < kSides; ++i) {
        const Vec3 a = spoke(i);
        const Vec3 b = spoke(i + 1);
        addQuad(from + a * from_radius_m, from + b * from_radius_m, to + b * to_radius_m,
                to + a * to_radius_m, colour);
        addTriangle(from, from + b * from_radius_m, from + a * from_radius_m, colour);
        addTriangle(to, to + a * to_radius_m, to + b * to_radius_m, colour);
    }
}

void Mesh::addTubes(std::span<const Vec3> points, double radius_m, const QColor& colour) {
    for (std::size_t i = 1; i < points.size(); ++i)
        addTube(points[i - 1], points[i], radius_m, radius_m, colour);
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
