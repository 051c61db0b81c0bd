#include "core/solve/tour/roadmap.h"

#include <numeric>
#include <set>

#include "core/base/parallel.h"
#include "core/plan/overflight.h"
#include "core/solve/flight/airway.h"

namespace radiowing::tour {
namespace {

/// The time to find all quickest ways grows with the cube of the number of nodes.
constexpr int kMostCornerNodes = 450;
constexpr int kGridNodesASide = 7;
/// A node has edges to this many others, and a place to this many nodes. At most kRampTries times as many
/// are tried.
constexpr int kEdgesOfNode = 16;
constexpr int kRampsOfPlace = 5;
constexpr int kRampTries = 5;
/// A share of the altitude band. Over terrain, a leg along the floor or the ceiling would leave the band.
constexpr double kEdgeShareOnTerrain = 0.15;

bool reachesIntoAirspace(const Problem& rules, const Prism& prism) {
    return prism.height_m + rules.limits.clearance_m >
           rules.limits.volume.boundsWithin(boundsOf(prism)).low.z;
}

/// Keeps one point in each cube, with cubes so large that at most `most` remain.
std::vector<Vec3> thinned(std::vector<Vec3> points, int most) {
    constexpr double kCubeGrowth = 1.2;
    double cube_m = 2;
    while (countOf(points) > most) {
        std::set<std::array<double, 3>> taken;
        std::erase_if(points, [&](Vec3 point) {
            return !taken
                        .insert({std::floor(point.x / cube_m), std::floor(point.y / cube_m),
                                 std::floor(point.z / cube_m)})
                        .second;
        });
        cube_m *= kCubeGrowth;
    }
    return points;
}

}  // namespace

Roadmap::Roadmap(const Legs& legs) : legs_(legs) {
    const Problem& rules = legs.rules();
    is_open_ = legs.autopilot() == nullptr && !rules.limits.volume.followsTerrain() &&
               std::ranges::none_of(rules.obstacles.solids(),
                                    [&](const Prism& prism) { return reachesIntoAirspace(rules, prism); });
    if (is_open_) return;
    placeNodes();
    joinNodes();
}

void Roadmap::placeNodes() {
    const Problem& rules = legs_.rules();
    const Airspace& volume = rules.limits.volume;
    const double clearance_m = rules.limits.clearance_m;
    const auto add = [&](Vec3 node) {
        if (volume.depth(node) >= 0 && rules.obstacles.isClear(node, node, clearance_m))
            nodes_.push_back(node);
    };
    const double edge_share = volume.followsTerrain() ? kEdgeShareOnTerrain : 0;
    const std::array<double, 3> levels{edge_share, 0.5, 1 - edge_share};
    for (const Prism& prism : rules.obstacles.solids()) {
        if (!reachesIntoAirspace(rules, prism)) continue;
        std::vector<Vec2> corners;
        addCornerPoints(prism, clearance_m, corners);
        for (const Vec2 corner : corners) {
            add(volume.pointAt(corner, levels.front()));
            const Vec3 over = atHeight(corner, prism.height_m + clearance_m + kCornerRoomM);
            add(volume.depth(over) >= 0 ? over : volume.pointAt(corner, levels.back()));
        }
    }
    nodes_ = thinned(std::move(nodes_), kMostCornerNodes);
    const Box& bounds = volume.bounds();
    for (int i = 0; i < kGridNodesASide * kGridNodesASide; ++i) {
        const auto [row, column] = std::div(i, kGridNodesASide);
        const Vec2 place{mix(bounds.low.x, bounds.high.x, (column + 0.5) / kGridNodesASide),
                         mix(bounds.low.y, bounds.high.y, (row + 0.5) / kGridNodesASide)};
        for (const double level : levels) add(volume.pointAt(place, level));
    }
    // A band without height gives the same node three times.
    nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
}

/// By Floyd and Warshall's algorithm.
void Roadmap::joinNodes() {
    const int count = countOf(nodes_);
    time_s_ = {count, count, std::numeric_limits<float>::infinity()};
    next_ = {count, count};
    std::vector<std::vector<Ramp>> edges(count);
    parallelFor(count, [&](int node) { edges[node] = rampsAt(nodes_[node], kEdgesOfNode); });
    for (int from = 0; from < count; ++from) {
        time_s_(from, from) = 0;
        std::iota(next_.row(from).begin(), next_.row(from).end(), 0);
        for (const auto [to, time_s] : edges[from])
            time_s_(from, to) = time_s_(to, from) = static_cast<float>(time_s);
    }
    for (int via = 0; via < count; ++via) {
        for (int from = 0; from < count; ++from) {
            const float first_s = time_s_(from, via);
            if (std::isinf(first_s)) continue;
            for (int to = 0; to < count; ++to) {
                if (first_s + time_s_(via, to) >= time_s_(from, to)) continue;
                time_s_(from, to) = first_s + time_s_(via, to);
                next_(from, to) = next_(from, via);
            }
        }
    }
}

std::optional<double> Roadmap::hopS(Vec3 from, Vec3 to) const {
    const std::optional<double> there_s = legs_.travelS(from, to);
    const std::optional<double> back_s = legs_.travelS(to, from);
    if (from == to || !there_s || !back_s) return std::nullopt;
    return (*there_s + *back_s) / 2 + legs_.rules().scenario.slot_s;
}

std::vector<Roadmap::Ramp> Roadmap::rampsAt(Vec3 place, int count) const {
    std::vector<std::pair<double, int>> nearest(nodes_.size());
    for (int node = 0; node < countOf(nodes_); ++node)
        nearest[node] = {dot(nodes_[node] - place, nodes_[node] - place), node};
    const int tries = std::min(kRampTries * count, countOf(nearest));
    std::ranges::partial_sort(nearest, nearest.begin() + tries);
    const Airway airway(legs_.rules(), place, place);
    std::vector<Ramp> ramps;
    for (int i = 0; i < tries && countOf(ramps) < count; ++i) {
        const int node = nearest[i].second;
        const std::optional<double> time_s = hopS(place, nodes_[node]);
        if (time_s && airway.isClear(place, nodes_[node])) ramps.push_back({.node = node, .time_s = *time_s});
    }
    return ramps;
}

Roadmap::Way Roadmap::wayThroughNodes(Vec3 from, Vec3 to) const {
    const std::vector<Ramp> exits = rampsAt(to, kRampsOfPlace);
    double least_s = kInfinity;
    std::pair<int, int> ends;
    for (const Ramp& on : rampsAt(from, kRampsOfPlace)) {
        for (const Ramp& off : exits) {
            if (const double time_s = on.time_s + time_s_(on.node, off.node) + off.time_s; time_s < least_s) {
                least_s = time_s;
                ends = {on.node, off.node};
            }
        }
    }
    if (least_s == kInfinity) return {};
    Way way{from};
    for (int node = ends.first; node != ends.second; node = next_(node, ends.second))
        way.push_back(nodes_[node]);
    way.insert(way.end(), {nodes_[ends.second], to});
    return straightened(way);
}

Roadmap::Way Roadmap::wayOver(Vec3 from, Vec3 to) const {
    // An autopilot flies no shorter vertical leg.
    constexpr double kLeastRiseM = 2.01;
    const Problem& rules = legs_.rules();
    double z =
        clearingZ(rules, from.xy(), to.xy(), std::max(from.z, to.z), rules.limits.clearance_m, Zones::Count);
    for (const double end_z : {std::min(from.z, to.z), std::max(from.z, to.z)}) {
        if (z > end_z) z = std::max(z, end_z + kLeastRiseM);
    }
    Way way{from, atHeight(from.xy(), z), atHeight(to.xy(), z), to};
    way.erase(std::unique(way.begin(), way.end()), way.end());
    return canFly(way) ? straightened(way) : Way();
}

Roadmap::Way Roadmap::wayAlongCeiling(Vec3 from, Vec3 to) const {
    const Airspace& volume = legs_.rules().limits.volume;
    const double share = volume.followsTerrain() ? 1 - kEdgeShareOnTerrain : 1;
    Way way = wayThroughNodes(volume.pointAt(from.xy(), share), volume.pointAt(to.xy(), share));
    if (way.empty()) return way;
    way.insert(way.begin(), from);
    way.push_back(to);
    way.erase(std::unique(way.begin(), way.end()), way.end());
    return canFly(way) ? straightened(way) : Way();
}

/// From each bend, the UAV flies to the last one that it can reach straight.
Roadmap::Way Roadmap::straightened(const Way& way) const {
    const Airway airway(legs_.rules(), way.front(), way.back());
    Way kept{way.front()};
    for (int at = 0; at + 1 < countOf(way);) {
        int farthest = countOf(way) - 1;
        while (farthest > at + 1 &&
               !(legs_.travelS(way[at], way[farthest]) && airway.isClear(way[at], way[farthest])))
            --farthest;
        at = farthest;
        kept.push_back(way[at]);
    }
    return kept;
}

bool Roadmap::canFly(const Way& way) const {
    const Airway airway(legs_.rules(), way.front(), way.back());
    for (int i = 1; i < countOf(way); ++i) {
        const bool is_inside =
            i + 1 == countOf(way) || legs_.rules().limits.volume.depth(way[i]) >= -kRuleTolerance;
        if (!is_inside || !legs_.travelS(way[i - 1], way[i]) || !airway.isClear(way[i - 1], way[i]))
            return false;
    }
    return true;
}

double Roadmap::timeS(const Way& way) const {
    double time_s = way.empty() ? kInfinity : 0;
    for (int i = 1; i < countOf(way); ++i) time_s += hopS(way[i - 1], way[i]).value_or(0);
    return time_s;
}

std::optional<std::vector<Vec3>> Roadmap::bendsBetween(Vec3 from, Vec3 to) const {
    const Airway airway(legs_.rules(), from, to);
    if (legs_.travelS(from, to) && airway.isClear(from, to)) return std::vector<Vec3>();
    if (!airway.isClear(from, from) || !airway.isClear(to, to)) return std::nullopt;
    Way way = wayThroughNodes(from, to);
    // An autopilot cannot climb steeply to a node, so the way over may be its quicker one.
    if (way.empty() || legs_.autopilot() != nullptr) {
        if (Way over = wayOver(from, to); timeS(over) < timeS(way)) way = std::move(over);
    }
    if (way.empty()) way = wayAlongCeiling(from, to);
    if (way.empty()) return std::nullopt;
    return std::vector(way.begin() + 1, way.end() - 1);
}

}  // namespace radiowing::tour
