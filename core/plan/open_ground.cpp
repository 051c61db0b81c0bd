#include "core/plan/open_ground.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/scenario/tuning.h"

namespace radiowing {
namespace {

/// The search for a pad tries rings 1 m apart, with this many bearings on each.
constexpr int kPadBearings = 36;

/// A level leg from the end of a path to the point above the pad, and a vertical leg from there to the
/// ground.
struct PadApproach {
    Vec3 end;
    Vec3 above;
    double ground_m;

    Vec3 pad() const { return atHeight(above.xy(), ground_m); }

    double distanceM(Vec3 from, Vec3 to) const {
        return std::min(segmentDistance(end, above, from, to), segmentDistance(above, pad(), from, to));
    }
};

PadApproach approachFrom(const Problem& problem, Vec3 end, Vec2 offset_m) {
    const Vec3 above = end + atHeight(offset_m, 0);
    return {.end = end, .above = above, .ground_m = problem.scenario.terrain.levelAt(above.xy())};
}

bool canBeFlown(const Problem& problem, const PadApproach& approach) {
    const double clearance_m = problem.limits.clearance_m - 2 * kRuleTolerance;
    return problem.limits.volume.depth(approach.above) >= -kRuleTolerance &&
           problem.obstacles.nearestSolid(approach.above, approach.pad(), clearance_m).distance_m >=
               clearance_m &&
           problem.obstacles.isClear(approach.end, approach.above, clearance_m);
}

/// Chooses pads greedily: each UAV takes the nearest one that suits the pads of the UAVs before it.
class PadFinder {
public:
    PadFinder(const Problem& problem, const Paths& paths, PadUse use) : problem_(problem) {
        for (int m = 0; m < paths.rows(); ++m)
            ends_.push_back(use == PadUse::TakeOff ? paths.row(m).front() : paths.row(m).back());
    }

    Vec3 endOf(int uav) const { return ends_[uav]; }

    /// Reserves a pad, and returns the point above it. Call this for the UAVs in their order.
    std::optional<Vec3> take(int uav) {
        if (problem_.scenario.uavs[uav].pad) return ends_[uav];
        std::optional<PadApproach> approach =
            nearest(uav, [&](const PadApproach& tried) { return keepsApproachesApart(uav, tried); });
        // Failing that, only the pads are kept apart. The export warns if the simulated UAVs then come too
        // close.
        if (!approach)
            approach = nearest(uav, [&](const PadApproach& tried) { return keepsPadsApart(tried); });
        if (!approach) return std::nullopt;
        taken_.push_back(*approach);
        return approach->above;
    }

private:
    template <class Accepts>
    std::optional<PadApproach> nearest(int uav, Accepts accepts) const {
        for (int step = 0; step <= kFarthestOpenGroundM * kPadBearings; ++step) {
            // Step 0 is the end itself. Each further kPadBearings steps go round the next ring.
            const int away_m = (step + kPadBearings - 1) / kPadBearings;
            const PadApproach approach =
                approachFrom(problem_, ends_[uav], heading(2 * kPi * step / kPadBearings) * away_m);
            if (accepts(approach) && canBeFlown(problem_, approach)) return approach;
        }
        return std::nullopt;
    }

    bool isApart(double distance_m) const {
        return distance_m >= problem_.limits.separation_m - kRuleTolerance;
    }

    bool keepsPadsApart(const PadApproach& approach) const {
        return std::ranges::all_of(
            taken_, [&](const PadApproach& other) { return isApart(distance(approach.pad(), other.pad())); });
    }

    bool keepsApproachesApart(int uav, const PadApproach& approach) const {
        for (int later = uav + 1; later < countOf(ends_); ++later) {
            if (!isApart(approach.distanceM(ends_[later], ends_[later]))) return false;
        }
        return std::ranges::all_of(taken_, [&](const PadApproach& other) {
            return isApart(approach.distanceM(other.end, other.above)) &&
                   isApart(approach.distanceM(other.above, other.pad()));
        });
    }

    const Problem& problem_;
    std::vector<Vec3> ends_;
    std::vector<PadApproach> taken_;
};

}  // namespace

std::vector<Vec3> pointsAbovePads(const Problem& problem, const Paths& paths, PadUse use, Report& warnings) {
    const std::string_view leg = use == PadUse::TakeOff ? "take-off" : "landing";
    PadFinder finder(problem, paths, use);
    std::vector<Vec3> points;
    for (int m = 0; m < paths.rows(); ++m) {
        const std::string& name = problem.scenario.uavs[m].name;
        const Vec3 end = finder.endOf(m);
        if (!problem.scenario.uavs[m].pad && heightAboveGroundM(problem.scenario, end) <= 0)
            throw InputError(
                fmt::format("the {} of {} has no height; raise ⟦flight.min_altitude_m⟧", leg, name));
        const std::optional<Vec3> above = finder.take(m);
        if (!above)
            throw InputError(fmt::format(
                "the {} leg of {} would hit a building, a tree or a no-fly zone, and there is no open "
                "ground within {} m; move that end of its flight",
                leg, name, kFarthestOpenGroundM));
        points.push_back(*above);
        if (*above == end) continue;
        const int below = problem.obstacles
                              .nearestSolid(end, problem.scenario.terrain.above(end.xy(), 0),
                                            problem.limits.clearance_m + kHoverM)
                              .obstacle;
        noteWarning(warnings,
                    fmt::format("the {} of {} is moved {:.0f} m, to ({:.1f}, {:.1f}), to keep clear of {}",
                                leg, name, distance(*above, end), above->x, above->y,
                                below >= 0 ? obstacleName(problem.scenario, below) : "another UAV's"));
    }
    return points;
}

std::vector<Vec2> groundPlaces(const Problem& problem, const Paths& paths, PadUse use) {
    PadFinder finder(problem, paths, use);
    std::vector<Vec2> places(paths.rows());
    for (int m = 0; m < paths.rows(); ++m) places[m] = finder.take(m).value_or(finder.endOf(m)).xy();
    return places;
}

std::vector<double> transitsM(const Problem& problem, const Paths& paths) {
    std::vector<double> transits_m(paths.rows());
    if (!plannedAutopilot(problem.scenario.autopilot)) return transits_m;
    const std::vector<Vec2> take_offs = groundPlaces(problem, paths, PadUse::TakeOff);
    const std::vector<Vec2> landings = groundPlaces(problem, paths, PadUse::Landing);
    for (int m = 0; m < paths.rows(); ++m)
        transits_m[m] = distance(take_offs[m], paths.row(m).front().xy()) +
                        distance(landings[m], paths.row(m).back().xy());
    return transits_m;
}

std::vector<double> transitsToAllowM(const Problem& problem, const Paths& paths) {
    std::vector<double> transits_m = transitsM(problem, paths);
    if (!plannedAutopilot(problem.scenario.autopilot) || problem.obstacles.solids().empty())
        return transits_m;
    for (int m = 0; m < paths.rows(); ++m) {
        for (const int t : {0, paths.columns() - 1})
            transits_m[m] += problem.isFixed(m, t) ? 0 : kNearOpenGroundM;
    }
    return transits_m;
}

bool isNearOpenGround(const Problem& problem, Vec3 end) {
    // These bearings are among those that a PadFinder tries.
    constexpr int kBearings = kPadBearings / 3;
    if (canBeFlown(problem, approachFrom(problem, end, {}))) return true;
    for (int i = 0; i < 2 * kBearings; ++i) {
        const double away_m = i < kBearings ? kNearOpenGroundM / 2 : kNearOpenGroundM;
        if (canBeFlown(problem, approachFrom(problem, end, heading(2 * kPi * i / kBearings) * away_m)))
            return true;
    }
    return false;
}

std::optional<Vec3> nearestOverOpenGround(const Problem& problem, Vec3 end) {
    constexpr int kRings = 200;
    const Terrain& terrain = problem.scenario.terrain;
    const double step_m = norm(problem.limits.volume.bounds().size().xy()) / kRings;
    for (int i = kPadBearings; i < (kRings + 1) * kPadBearings; ++i) {
        const int ring = i / kPadBearings;
        const Vec3 point = terrain.above(end.xy() + heading(2 * kPi * i / kPadBearings) * (ring * step_m),
                                         terrain.heightOf(end));
        if (canBeFlown(problem, approachFrom(problem, point, {}))) return point;
    }
    return std::nullopt;
}

}  // namespace radiowing
