#include "core/io/city/solids.h"

#include <unordered_map>

#include "core/base/table.h"

namespace radiowing::city {
namespace {

/// Triangles that hang together.
struct Piece {
    int triangle = 0;
    int object = 0;
    bool is_plant = false;
    Box bounds{};
    bool has_walls = false;
    bool has_roof = false;

    bool isWhole() const { return has_walls && has_roof; }
    double girthM() const { return bounds.size().x + bounds.size().y; }
};

/// A number for each part, the same within an object.
std::vector<int> objectsOf(const std::vector<Part>& parts) {
    std::map<std::string_view, int> numbers;
    std::vector<int> objects;
    objects.reserve(parts.size());
    for (const Part& part : parts)
        objects.push_back(numbers.emplace(part.object, countOf(numbers)).first->second);
    return objects;
}

void joinAtCorners(const Mesh& mesh, const std::vector<int>& objects, Groups& groups) {
    // Leaves do not touch, so they count as joined within a cube of this size.
    constexpr double kLeafGapM = 2;
    std::map<std::array<long, 5>, int> first_at;
    for (int i = 0; i < countOf(mesh); ++i) {
        const int object = objects[mesh[i].part];
        for (int k = 0; k < 3; ++k) {
            const Vec3 cube = mesh[i].corners[k] * (1 / kLeafGapM);
            const std::array<long, 5> place =
                mesh[i].kind == Kind::Vegetation
                    ? std::array<long, 5>{object, -1, std::lround(cube.x), std::lround(cube.y),
                                          std::lround(cube.z)}
                    : std::array<long, 5>{object, mesh[i].joints[k]};
            groups.join(i, first_at.emplace(place, i).first->second);
        }
    }
}

/// From the smallest to the largest.
std::vector<Piece> piecesOf(const Mesh& mesh, const std::vector<int>& objects, Groups& groups) {
    std::vector<Piece> pieces;
    std::unordered_map<int, int> piece_of;
    for (int i = 0; i < countOf(mesh); ++i) {
        const auto [entry, is_new] = piece_of.emplace(groups.leaderOf(i), countOf(pieces));
        if (is_new) pieces.push_back({i, objects[mesh[i].part], mesh[i].kind == Kind::Vegetation});
        Piece& piece = pieces[entry->second];
        for (const Vec3 corner : mesh[i].corners) piece.bounds.include(corner);
        (mesh[i].isSteep() ? piece.has_walls : piece.has_roof) = true;
    }
    std::ranges::stable_sort(pieces, {}, &Piece::girthM);
    return pieces;
}

constexpr double kLooseM = 0.5;

bool belongsTo(const Piece& piece, const Piece& host) {
    const Box room = host.bounds.grown(kLooseM);
    const Box& own = piece.bounds;
    // A roof may overhang its walls, but a long fence is no part of the houses beside it.
    constexpr double kOverhangsM = 4;
    const bool completes =
        !piece.isWhole() || (!host.isWhole() && host.girthM() < piece.girthM() + kOverhangsM);
    return piece.is_plant == host.is_plant && (piece.object == host.object || completes) &&
           room.overlaps(own) && room.low.x <= own.low.x && room.low.y <= own.low.y &&
           room.high.x >= own.high.x && room.high.y >= own.high.y;
}

/// Each piece joins the smallest that surrounds it.
void joinLoosePieces(std::vector<Piece> pieces, const Box& whole, Groups& groups) {
    const double tile_m = std::max(20.0, std::max(whole.size().x, whole.size().y) / 100);
    const auto tileOf = [&](Vec3 point) {
        return std::pair(std::lround(point.x / tile_m), std::lround(point.y / tile_m));
    };
    std::map<std::pair<long, long>, std::vector<int>> pieces_in;
    for (int i = 0; i < countOf(pieces); ++i) {
        const auto [west, south] = tileOf(pieces[i].bounds.grown(kLooseM).low);
        const auto [east, north] = tileOf(pieces[i].bounds.grown(kLooseM).high);
        for (long x = west; x <= east; ++x) {
            for (long y = south; y <= north; ++y) pieces_in[{x, y}].push_back(i);
        }
    }
    for (int i = 0; i < countOf(pieces); ++i) {
        const Piece& piece = pieces[i];
        const std::vector<int>& near = pieces_in[tileOf(piece.bounds.centre())];
        const auto found = std::find_if(std::ranges::upper_bound(near, i), near.end(),
                                        [&](int other) { return belongsTo(piece, pieces[other]); });
        if (found == near.end()) continue;
        Piece& host = pieces[*found];
        groups.join(piece.triangle, host.triangle);
        host.has_walls = host.has_walls || piece.has_walls;
        host.has_roof = host.has_roof || piece.has_roof;
    }
}

int mainPartOf(const Mesh& mesh) {
    // Roofs count only where there are no walls.
    constexpr double kRoofWeight = 1e-6;
    std::map<int, double> weights;
    for (const Triangle& triangle : mesh)
        weights[triangle.part] += norm(triangle.areaNormal()) * (triangle.isSteep() ? 1 : kRoofWeight);
    return std::ranges::max_element(weights, {}, [](const auto& entry) { return entry.second; })->first;
}

}  // namespace

std::vector<Solid> solidsOf(const Mesh& mesh, const std::vector<Part>& parts) {
    const std::vector<int> objects = objectsOf(parts);
    Groups groups(mesh.size());
    joinAtCorners(mesh, objects, groups);
    joinLoosePieces(piecesOf(mesh, objects, groups), boundsOfMesh(mesh), groups);

    std::vector<Solid> solids;
    std::unordered_map<int, int> solid_of;
    for (int i = 0; i < countOf(mesh); ++i) {
        const auto [entry, is_new] = solid_of.emplace(groups.leaderOf(i), countOf(solids));
        if (is_new) solids.emplace_back();
        solids[entry->second].mesh.push_back(mesh[i]);
    }
    for (Solid& solid : solids) {
        solid.bounds = boundsOfMesh(solid.mesh);
        solid.part = mainPartOf(solid.mesh);
    }
    return solids;
}

bool isClosed(const Solid& solid) {
    std::unordered_map<std::uint64_t, int> uses;
    for (const Triangle& triangle : solid.mesh) {
        for (int k = 0; k < 3; ++k) ++uses[triangle.edgeKey(k)];
    }
    return std::ranges::all_of(uses, [](const auto& edge) { return edge.second > 1; });
}

}  // namespace radiowing::city
