#include "core/io/export/pads.h"

#include <fmt/core.h>

#include "core/base/error.h"

namespace radiowing {
namespace {

constexpr int kFarthestPadM = 150;
constexpr int kPadBearings = 36;

/// From the end of a path, level to above the pad, and down.
struct PadWay {
    Vec3 end;
    Vec3 above;
    double ground_m;

    Vec3 pad() const { return atHeight(above.xy(), ground_m); }

    double distanceM(Vec3 from, Vec3 to) const {
        return std::min(segmentDistance(end, above, from, to), segmentDistance(above, pad(), from, to));
    }
};

class PadFinder {
public:
    PadFinder(const Problem& problem, const Paths& paths, PadUse use) : problem_(problem) {
        for (int m = 0; m < paths.rows(); ++m)
            ends_.push_back(use == PadUse::TakeOff ? paths.row(m).front() : paths.row(m).back());
    }

    Vec3 endOf(int uav) const { return ends_[uav]; }

    /// For the UAVs in their order.
    std::optional<Vec3> take(int uav) {
        std::optional<PadWay> way =
            nearest(uav, [&](const PadWay& tried) { return keepsWaysApart(uav, tried); });
        // The export then warns, if the simulated UAVs do come too close.
        if (!way) way = nearest(uav, [&](const PadWay& tried) { return keepsPadsApart(tried); });
        if (!way) return std::nullopt;
        taken_.push_back(*way);
        return way->above;
    }

private:
    template <class Accepts>
    std::optional<PadWay> nearest(int uav, Accepts accepts) const {
        for (int step = 0; step <= kFarthestPadM * kPadBearings; ++step) {
            const int away_m = (step + kPadBearings - 1) / kPadBearings;
            const Vec3 above = ends_[uav] + atHeight(heading(2 * kPi * step / kPadBearings) * away_m, 0);
            const PadWay way{ends_[uav], above, problem_.scenario.terrain.levelAt(above.xy())};
            if (problem_.limits.volume.depth(way.above) >= -kRuleTolerance && accepts(way) && isClear(way))
                return way;
        }
        return std::nullopt;
    }

    bool isClear(const PadWay& way) const {
        const double clearance_m = problem_.limits.clearance_m - 2 * kRuleTolerance;
        return problem_.obstacles.nearestSolid(way.above, way.pad(), clearance_m).distance_m >= clearance_m &&
               problem_.obstacles.isClear(way.end, way.above, clearance_m);
    }

    bool isApart(double distance_m) const {
        return distance_m >= problem_.limits.separation_m - kRuleTolerance;
    }

    bool keepsPadsApart(const PadWay& way) const {
        return std::ranges::all_of(
            taken_, [&](const PadWay& other) { return isApart(distance(way.pad(), other.pad())); });
    }

    bool keepsWaysApart(int uav, const PadWay& way) const {
        for (int later = uav + 1; later < countOf(ends_); ++later) {
            if (!isApart(way.distanceM(ends_[later], ends_[later]))) return false;
        }
        return std::ranges::all_of(taken_, [&](const PadWay& other) {
            return isApart(way.distanceM(other.end, other.above)) &&
                   isApart(way.distanceM(other.above, other.pad()));
        });
    }

    const Problem& problem_;
    std::vector<Vec3> ends_;
    std::vector<PadWay> taken_;
};

}  // namespace

std::vector<Vec3> pointsAbovePads(const Problem& problem, const Paths& paths, PadUse use, Report& warnings) {
    const std::string_view leg = use == PadUse::TakeOff ? "take-off" : "landing";
    PadFinder finder(problem, paths, use);
    std::vector<Vec3> points;
    for (int m = 0; m < paths.rows(); ++m) {
        const std::string& name = problem.scenario.uavs[m].name;
        const Vec3 end = finder.endOf(m);
        if (heightAboveGroundM(problem.scenario, end) <= 0)
            throw InputError(
                fmt::format("the {} of {} has no height; raise flight.min_altitude_m", leg, name));
        const std::optional<Vec3> above = finder.take(m);
        if (!above)
            throw InputError(fmt::format(
                "the {} leg of {} would hit a building, a tree or a no-fly zone, and there is no open "
                "ground within {} m; move that end of its flight",
                leg, name, kFarthestPadM));
        points.push_back(*above);
        if (*above == end) continue;
        const int below = problem.obstacles
                              .nearestSolid(end, problem.scenario.terrain.above(end.xy(), 0),
                                            problem.limits.clearance_m + kHoverM)
                              .obstacle;
        warnings.push_back(
            fmt::format("the {} of {} is moved {:.0f} m, to ({:.1f}, {:.1f}), to keep clear of {}", leg, name,
                        distance(*above, end), above->x, above->y,
                        below >= 0 ? obstacleName(problem.scenario, below) : "another UAV's"));
    }
    return points;
}

}  // namespace radiowing
