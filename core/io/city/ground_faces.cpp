#include "core/io/city/ground_faces.h"

#include <unordered_map>

namespace radiowing::city {
namespace {

constexpr double kMostGroundNodes = 300'000;

/// Triangles that hang together and are not steep: a piece of ground, a roof or a floor.
struct Sheet {
    std::vector<int> triangles;
    Box bounds;
    bool has_named_ground = false;
    double area_m2 = 0;
    /// What has nothing above it.
    double open_m2 = 0;
    double rim_m = 0;
    /// Where walls lead down from the rim by more than a step, and by more than a storey.
    double raised_rim_m = 0;
    double high_rim_m = 0;
};

struct EdgeUse {
    int first_triangle = -1;
    int count = 0;
    double lowest_wall_m = kInfinity;
};

bool mayBeGround(const Triangle& triangle) {
    return !triangle.isBuilt() && !triangle.isSteep();
}

void measureRim(const Triangle& triangle, const std::unordered_map<std::uint64_t, EdgeUse>& edges,
                Sheet& sheet) {
    constexpr double kStepM = 0.5;
    constexpr double kStoreyM = 2;
    for (int k = 0; k < 3; ++k) {
        const EdgeUse& edge = edges.at(triangle.edgeKey(k));
        if (edge.count > 1) continue;
        const Vec3 from = triangle.corners[k];
        const Vec3 to = triangle.corners[(k + 1) % 3];
        const double drop_m = std::min(from.z, to.z) - edge.lowest_wall_m;
        sheet.rim_m += distance(from, to);
        if (drop_m > kStepM) sheet.raised_rim_m += distance(from, to);
        if (drop_m > kStoreyM) sheet.high_rim_m += distance(from, to);
    }
}

std::map<int, Sheet> sheetsOf(const Mesh& mesh, const Box& whole) {
    std::unordered_map<std::uint64_t, EdgeUse> edges;
    Groups groups(mesh.size());
    HeightMap top(whole, 0.25, 4e6);
    for (int i = 0; i < countOf(mesh); ++i) {
        top.add(mesh[i]);
        for (int k = 0; k < 3; ++k) {
            EdgeUse& edge = edges[mesh[i].edgeKey(k)];
            if (mesh[i].isSteep()) edge.lowest_wall_m = std::min(edge.lowest_wall_m, mesh[i].bounds().low.z);
            if (!mayBeGround(mesh[i])) continue;
            if (edge.count++ == 0) edge.first_triangle = i;
            groups.join(i, edge.first_triangle);
        }
    }
    std::map<int, Sheet> sheets;
    for (int i = 0; i < countOf(mesh); ++i) {
        const Triangle& triangle = mesh[i];
        if (!mayBeGround(triangle)) continue;
        Sheet& sheet = sheets[groups.leaderOf(i)];
        sheet.triangles.push_back(i);
        sheet.has_named_ground = sheet.has_named_ground || triangle.kind == Kind::Ground;
        const double area_m2 = std::abs(triangle.areaNormal().z);
        sheet.area_m2 += area_m2;
        for (const Vec3 corner : triangle.corners) {
            sheet.bounds.include(corner);
            const Vec2 probe = mix(triangle.centre(), corner, 0.6).xy();
            if (top.levelNear(probe) < triangle.bounds().high.z + top.cellM()) sheet.open_m2 += area_m2 / 3;
        }
        measureRim(triangle, edges, sheet);
    }
    return sheets;
}

/// Wide, low, under the sky, and not carried by walls unless it is a plinth that carries all the rest.
bool isMainGround(const Sheet& sheet, const Box& whole, std::size_t raised_count) {
    const Vec3 size = sheet.bounds.size();
    const double share = size.x * size.y / (whole.size().x * whole.size().y);
    constexpr double kLeastPlinthM = 150;
    const bool is_plinth =
        share > 0.95 && std::min(size.x, size.y) > kLeastPlinthM && raised_count > sheet.triangles.size();
    return share >= 0.25 && sheet.bounds.low.z <= whole.low.z + (is_plinth ? 0.5 : 0.3) * whole.size().z &&
           sheet.open_m2 > 0.1 * sheet.area_m2 && (is_plinth || sheet.high_rim_m <= sheet.rim_m / 2);
}

/// A courtyard, or the far bank of a canal: about as high as the ground around it.
bool continuesGround(const Sheet& sheet, const Mesh& mesh, const Terrain& ground) {
    constexpr double kMostAboveM = 1.5;
    if (sheet.open_m2 < sheet.area_m2 / 2 || sheet.raised_rim_m > sheet.rim_m / 2) return false;
    return std::ranges::all_of(sheet.triangles,
                               [&](int i) { return ground.heightOf(mesh[i].centre()) < kMostAboveM; });
}

}  // namespace

void findGround(Mesh& mesh) {
    const Box whole = boundsOfMesh(mesh);
    const std::map<int, Sheet> sheets = sheetsOf(mesh, whole);
    const std::size_t raised_count = std::ranges::count_if(mesh, [&](const Triangle& triangle) {
        return !triangle.isSteep() && triangle.centre().z > whole.low.z + 1;
    });
    const auto mark = [&](const Sheet& sheet) {
        for (const int i : sheet.triangles) mesh[i].kind = Kind::Ground;
    };
    for (const auto& [leader, sheet] : sheets) {
        if (sheet.has_named_ground || isMainGround(sheet, whole, raised_count)) mark(sheet);
    }
    const HeightMap known = groundMapOf(mesh);
    if (std::isinf(known.highestAround(whole))) return;
    const Terrain ground = known.filled();
    for (const auto& [leader, sheet] : sheets) {
        if (continuesGround(sheet, mesh, ground)) mark(sheet);
    }
}

HeightMap groundMapOf(const Mesh& mesh) {
    double area_m2 = 0;
    int count = 0;
    for (const Triangle& triangle : mesh) {
        if (triangle.kind != Kind::Ground) continue;
        area_m2 += std::abs(triangle.areaNormal().z);
        ++count;
    }
    // Two triangles make a cell. Finer cells slow the tracer, and coarser ones round off banks.
    const double cell_m = count > 0 && 2 * area_m2 / count < square(4.5) ? 2 : 5;
    HeightMap ground(boundsOfMesh(mesh), cell_m, kMostGroundNodes);
    for (const Triangle& triangle : mesh) {
        if (triangle.kind == Kind::Ground) ground.add(triangle);
    }
    return ground;
}

bool isSunk(const Triangle& triangle, const HeightMap& ground) {
    constexpr double kKerbM = 0.3;
    const auto isLow = [&](Vec3 point) {
        return point.z <= ground.highestAround(Box{point, point}.grown(0.01)) + kKerbM;
    };
    return isLow(triangle.centre()) && std::ranges::all_of(triangle.corners, isLow);
}

}  // namespace radiowing::city
