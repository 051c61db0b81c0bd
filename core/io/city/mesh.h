#pragma once

// A model as triangles that know their neighbours.

#include <array>
#include <cstdint>
#include <numeric>

#include "core/io/city/model.h"

namespace radiowing::city {

struct Triangle {
    std::array<Vec3, 3> corners;
    /// The same for corners in the same place, to the millimetre.
    std::array<int, 3> joints{};
    int part = 0;
    Kind kind = Kind::Unknown;

    /// As long as its area.
    Vec3 areaNormal() const { return cross(corners[1] - corners[0], corners[2] - corners[0]) * 0.5; }
    /// Over 70°: a wall, and neither roof nor ground.
    bool isSteep() const { return std::abs(areaNormal().z) <= 0.34 * norm(areaNormal()); }
    /// By its type or its name, and so never ground.
    bool isBuilt() const { return kind == Kind::Building || kind == Kind::Bridge; }
    Vec3 centre() const { return (corners[0] + corners[1] + corners[2]) * (1.0 / 3); }
    Box bounds() const {
        Box box = Box::around(corners[0], corners[1]);
        box.include(corners[2]);
        return box;
    }
    /// The same for both triangles at the edge that begins with this corner.
    std::uint64_t edgeKey(int corner) const {
        const auto [low, high] = std::minmax(joints[corner], joints[(corner + 1) % 3]);
        return static_cast<std::uint64_t>(low) << 32U | static_cast<std::uint64_t>(high);
    }
};

using Mesh = std::vector<Triangle>;

/// Of a model in metres. Faces without area are left out.
Mesh meshOf(const Model& model);
Box boundsOfMesh(const Mesh& mesh);

/// Sets of the numbers from 0, which can be joined.
class Groups {
public:
    explicit Groups(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

    int leaderOf(int member) {
        while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
        return member;
    }
    void join(int member, int other) { parent_[leaderOf(member)] = leaderOf(other); }

private:
    std::vector<int> parent_;
};

}  // namespace radiowing::city
