#include "core/scenario/water.h"

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "core/base/statistics.h"

namespace radiowing {
namespace {

struct WetNode {
    int row;
    int column;
};

/// Patches that were cut apart share an edge that runs exactly north.
std::vector<WaterBody> joinedPatches(const std::vector<GroundPatch>& ground) {
    std::vector<int> body_of(ground.size());
    std::iota(body_of.begin(), body_of.end(), 0);
    std::map<std::array<double, 3>, int> patch_of_cut;
    for (int i = 0; i < countOf(ground); ++i) {
        if (ground[i].cover != Cover::Water) continue;
        forEachEdge({.footprint = ground[i].outline}, [&](Vec2 from, Vec2 to) {
            if (from.x != to.x) return;
            const auto [cut, is_new] =
                patch_of_cut.emplace(std::array{from.x, std::min(from.y, to.y), std::max(from.y, to.y)}, i);
            if (!is_new) std::ranges::replace(body_of, int{body_of[i]}, int{body_of[cut->second]});
        });
    }
    std::map<int, WaterBody> by_number;
    for (int i = 0; i < countOf(ground); ++i) {
        if (ground[i].cover == Cover::Water) by_number[body_of[i]].outlines.push_back(ground[i].outline);
    }
    std::vector<WaterBody> bodies;
    bodies.reserve(by_number.size());
    for (auto& entry : by_number) bodies.push_back(std::move(entry.second));
    return bodies;
}

/// Patches end at the edge of the area, so a node beyond it counts as the nearest point within.
Vec2 placeWithin(const Area& area, Vec2 node) {
    constexpr double kWithinM = 0.05;
    return {std::max(area.x_min + kWithinM, std::min(node.x, area.x_max - kWithinM)),
            std::max(area.y_min + kWithinM, std::min(node.y, area.y_max - kWithinM))};
}

/// A scan line through each row of nodes, with the even-odd rule.
std::vector<WetNode> nodesUnder(const WaterBody& body, const Terrain& terrain, const Area& area) {
    std::vector<WetNode> nodes;
    for (int row = 0; row < terrain.nodeLevelsM().rows(); ++row) {
        const double y = placeWithin(area, terrain.nodePosition(row, 0)).y;
        std::vector<double> crossings_m;
        for (const Ring& outline : body.outlines) {
            for (std::size_t i = 0; i < outline.size(); ++i) {
                const Vec2 from = outline[i];
                const Vec2 to = outline[(i + 1) % outline.size()];
                if ((from.y > y) != (to.y > y))
                    crossings_m.push_back(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
            }
        }
        if (crossings_m.empty()) continue;
        std::ranges::sort(crossings_m);
        for (int column = 0; column < terrain.nodeLevelsM().columns(); ++column) {
            const double x = placeWithin(area, terrain.nodePosition(row, column)).x;
            if ((std::ranges::upper_bound(crossings_m, x) - crossings_m.begin()) % 2 == 1)
                nodes.push_back({row, column});
        }
    }
    return nodes;
}

std::optional<double> stillLevelM(std::span<const WetNode> nodes, const Terrain& terrain) {
    constexpr int kLeastNodes = 4;
    if (countOf(nodes) < kLeastNodes) return std::nullopt;
    std::vector<double> levels_m;
    Box extent;
    for (const auto& [row, column] : nodes) {
        levels_m.push_back(terrain.nodeLevelsM()(row, column));
        extent.include(atHeight(terrain.nodePosition(row, column), 0));
    }
    // Banks only raise the pixels, so the surface is near the lowest. A few are lower still, by noise.
    constexpr double kShareBelowSurface = 0.15;
    const double level_m = quantile(levels_m, kShareBelowSurface);

    // A river is long and thin, and little of it is at any one level.
    constexpr double kSameLevelM = 1;
    constexpr double kLeastLevelShare = 0.5;
    constexpr double kLeastShareOfSquare = 0.15;
    const auto level_nodes = std::ranges::count_if(
        levels_m, [&](double node_m) { return std::abs(node_m - level_m) <= kSameLevelM; });
    const bool is_compact =
        countOf(nodes) * square(terrain.cellM()) >= kLeastShareOfSquare * square(norm(extent.size()));
    if (!is_compact && static_cast<double>(level_nodes) < kLeastLevelShare * countOf(nodes))
        return std::nullopt;
    return level_m;
}

/// Some models hold the sea's floor. Water is taken to lie below sea level only where the land does too.
double lowestSurfaceM(const std::vector<WaterBody>& bodies, const Terrain& above_sea, const Area& area) {
    Table<double> level_m = above_sea.nodeLevelsM();
    for (const WaterBody& body : bodies) {
        for (const auto& [row, column] : nodesUnder(body, above_sea, area)) level_m(row, column) = kInfinity;
    }
    std::vector<double> dry_m(level_m.flat().begin(), level_m.flat().end());
    std::erase(dry_m, kInfinity);
    // The floor is blurred into the nodes along the shore, so the very lowest are left out.
    constexpr double kShoreShare = 0.1;
    return dry_m.empty() ? 0 : std::min(quantile(dry_m, kShoreShare), 0.0);
}

}  // namespace

std::vector<WaterBody> waterBodiesOf(const Scenario& scenario, const Terrain& terrain) {
    std::vector<WaterBody> bodies = joinedPatches(scenario.ground);
    for (WaterBody& body : bodies)
        body.level_m =
            terrain.hasNodes() ? stillLevelM(nodesUnder(body, terrain, scenario.area), terrain) : 0;
    return bodies;
}

Terrain withLevelWater(const Scenario& scenario, const Terrain& terrain, double pixel_m, Report& report) {
    // A pixel is itself a mean, and is then interpolated.
    const double blur_m = 2 * pixel_m + terrain.cellM();
    constexpr double kNoiseM = 5;
    Table<double> level_m = terrain.nodeLevelsM();
    int levelled = 0;
    double most_lowered_m = 0;
    const std::vector<WaterBody> bodies = waterBodiesOf(scenario, terrain);
    const double lowest_surface_m = lowestSurfaceM(bodies, terrain, scenario.area);
    for (const WaterBody& body : bodies) {
        if (!body.level_m) continue;
        const double surface_m = std::max(*body.level_m, lowest_surface_m);
        ++levelled;
        for (const auto& [row, column] : nodesUnder(body, terrain, scenario.area)) {
            const double excess_m = level_m(row, column) - surface_m;
            const Vec2 place = terrain.nodePosition(row, column);
            const auto isNear = [&](const Ring& outline) {
                return distance(place, nearestOnOutline({.footprint = outline}, place)) <= blur_m;
            };
            if (excess_m > kNoiseM && std::ranges::none_of(body.outlines, isNear)) continue;
            most_lowered_m = std::max(most_lowered_m, excess_m);
            level_m(row, column) = surface_m;
        }
    }
    constexpr double kWorthSayingM = 0.5;
    if (most_lowered_m > kWorthSayingM)
        report.push_back(
            fmt::format("Levelled {} area(s) of water, where the file's ground is up to {:.1f} m higher.",
                        levelled, most_lowered_m));
    return {terrain.cornerM(), terrain.cellM(), std::move(level_m)};
}

}  // namespace radiowing
