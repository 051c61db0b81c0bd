#include "core/io/city/mesh.h"

#include "core/base/table.h"
#include "core/geometry/triangulation.h"

namespace radiowing::city {
namespace {

using Corners = std::array<int, 3>;

std::vector<int> jointsOf(const std::vector<Vec3>& vertices) {
    std::map<std::array<long, 3>, int> joint_at;
    std::vector<int> joints;
    joints.reserve(vertices.size());
    for (const Vec3 point : vertices) {
        const std::array place_mm{std::lround(point.x * 1e3), std::lround(point.y * 1e3),
                                  std::lround(point.z * 1e3)};
        joints.push_back(joint_at.emplace(place_mm, countOf(joint_at)).first->second);
    }
    return joints;
}

/// From the first corner. It covers at least the ring, and exactly that if no triangle is turned over.
std::vector<Corners> fanOf(const std::vector<int>& ring) {
    std::vector<Corners> fan;
    for (std::size_t i = 2; i < ring.size(); ++i) fan.push_back({ring[0], ring[i - 1], ring[i]});
    return fan;
}

/// A face is cut up as seen along the axis that is nearest to its normal.
std::vector<Corners> trianglesOfFace(const Model& model, const Face& face) {
    const Vec3 normal = areaNormalOf(model, face.rings[0]);
    std::vector<Corners> fan = fanOf(face.rings[0]);
    const auto isTurnedOver = [&](const Corners& corners) {
        return dot(areaNormalOf(model, {corners.begin(), corners.end()}), normal) < 0;
    };
    if (face.rings.size() == 1 && (fan.size() == 1 || std::ranges::none_of(fan, isTurnedOver))) return fan;

    const int axis =
        std::ranges::max(std::array{0, 1, 2}, {}, [&](int each) { return std::abs(normal[each]); });
    std::map<std::pair<double, double>, int> vertex_at;
    Prism outline;
    for (const std::vector<int>& ring : face.rings) {
        Ring& flat = outline.footprint.empty() ? outline.footprint : outline.holes.emplace_back();
        for (const int index : ring) {
            flat.push_back({model.vertices[index][(axis + 1) % 3], model.vertices[index][(axis + 2) % 3]});
            vertex_at[{flat.back().x, flat.back().y}] = index;
        }
    }
    std::vector<Corners> triangles;
    for (const std::array<Vec2, 3>& flat : triangulate(outline)) {
        Corners& corners = triangles.emplace_back();
        for (int k = 0; k < 3; ++k) {
            // A ring that crosses itself is repaired with new corners.
            const auto found = vertex_at.find({flat[k].x, flat[k].y});
            if (found == vertex_at.end()) return fan;
            corners[k] = found->second;
        }
    }
    return triangles.empty() ? fan : triangles;
}

}  // namespace

Mesh meshOf(const Model& model) {
    const std::vector<int> joints = jointsOf(model.vertices);
    Mesh mesh;
    for (const Face& face : model.faces) {
        for (const auto [a, b, c] : trianglesOfFace(model, face)) {
            const Triangle triangle{{model.vertices[a], model.vertices[b], model.vertices[c]},
                                    {joints[a], joints[b], joints[c]},
                                    face.part,
                                    model.parts[face.part].kind};
            if (norm(triangle.areaNormal()) > 0) mesh.push_back(triangle);
        }
    }
    return mesh;
}

Box boundsOfMesh(const Mesh& mesh) {
    Box box;
    for (const Triangle& triangle : mesh) {
        for (const Vec3 corner : triangle.corners) box.include(corner);
    }
    return box;
}

}  // namespace radiowing::city
