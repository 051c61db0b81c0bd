#include "core/solve/sca/flight_constraints.h"

#include "core/plan/rules.h"
#include "core/solve/sca/bounds.h"

namespace radiowing::sca {
namespace {

using nlp::Affine;
using nlp::Affine3;
using nlp::Function;

class FlightBuilder {
public:
    FlightBuilder(const Problem& problem, const Paths& paths, nlp::Program& program)
        : problem_(problem),
          limits_(problem.limits),
          paths_(paths),
          program_(program),
          waypoints_(paths.rows(), paths.columns()) {}

    /// A hover has no heading to expand the turn rule around, so its waypoints move as one.
    void addWaypoints(int m, std::array<bool, 3> axis_moves) {
        int first = 0;
        while (first < paths_.columns()) {
            int last = first;
            while (last + 1 < paths_.columns() && isHover(m, last)) ++last;
            bool fixed = false;
            for (int t = first; t <= last; ++t) fixed = fixed || problem_.isFixed(m, t);
            Affine3 shift;
            for (int axis = 0; axis < 3; ++axis) {
                const double now = paths_(m, first)[axis];
                const double low = std::max(limits_.volume.bounds().low[axis] - now, -stepM());
                const double high = std::min(limits_.volume.bounds().high[axis] - now, stepM());
                if (!fixed && axis_moves[axis] && high - low > kHoverM)
                    shift.axes[axis] = program_.addVariable(0, low, high);
            }
            for (int t = first; t <= last; ++t) waypoints_(m, t) = shift + paths_(m, t);
            first = last + 1;
        }
    }

    void addMotionLimits(int m) {
        for (int t = 0; t < paths_.columns(); ++t) {
            requireNormWithin(leg(m, t) - leg(m, t - 1), limits_.leg_change_m);
            if (isHover(m, t)) continue;
            requireNormWithin(leg(m, t), limits_.leg_m);
            if (limits_.climb_m < kInfinity) {
                for (const double sign : {-1, 1}) require(leg(m, t).axes[2] * sign + limits_.climb_m);
            }
            if (isHover(m, t - 1) || limits_.turn_rad >= kPi) continue;
            // The bound covers turns up to a right angle; a sharper one is held where it is.
            const Function turn =
                turnBound(leg(m, t - 1), leg(m, t), std::max(limits_.cos_turn, 0.0), program_.start);
            require(turn, 1 / (norm(legFrom(paths_.row(m), t - 1)) * norm(legFrom(paths_.row(m), t))));
        }
    }

    /// Both ends of a leg stay beyond the plane that touches each nearby obstacle.
    void addClearance(int m, int t) {
        for (const ObstacleApproach& near : problem_.obstacles.allWithin(
                 paths_(m, t), paths_(m, t + 1), problem_.clearanceM(m, t) + stepM())) {
            const Vec3 away = unit(near.on_leg - near.on_solid);
            for (const int end : {t, t + 1})
                require(dot(waypoints_(m, end) - near.on_solid, away) - problem_.clearanceM(m, t));
        }
    }

    /// Keeps the waypoint in the altitude band, and the leg that starts there clear of the ground. The ground
    /// is replaced by its tangent plane.
    void addGround(int m, int t) {
        const Terrain& terrain = problem_.obstacles.terrain();
        const FlightSettings& flight = problem_.scenario.flight;
        const auto heightOver = [&](const Affine3& point, Vec2 place) {
            return dot(point - terrain.above(place, 0), atHeight(terrain.slopeAt(place) * -1, 1));
        };
        const Affine height_m = heightOver(waypoints_(m, t), paths_(m, t).xy());
        require(height_m - flight.min_altitude_m);
        require(flight.max_altitude_m - height_m);
        if (t + 1 == paths_.columns() || isHover(m, t)) return;
        const Vec3 lowest = terrain.lowestPass(paths_(m, t), paths_(m, t + 1)).on_leg;
        const double share = distance(paths_(m, t), lowest) / distance(paths_(m, t), paths_(m, t + 1));
        require(heightOver(waypoints_(m, t) + leg(m, t) * share, lowest.xy()) - problem_.clearanceM(m, t));
    }

    /// Keeps two UAVs apart along the direction of their closest approach. Distant pairs need no constraint.
    void addSeparation(int m, int other, int t) {
        const Vec3 offset = nearestOffset(paths_, m, other, t);
        if (norm(offset) > limits_.separation_m + 3 * stepM()) return;
        for (const int end : {t, t + 1})
            require(dot(waypoints_(m, end) - waypoints_(other, end), unit(offset)) -
                    problem_.separationM(m, other, t));
    }

    Table<Affine3> takeWaypoints() { return std::move(waypoints_); }

private:
    /// The trust region: how far a waypoint may move along each axis. A larger one needs fewer steps, but
    /// more obstacles need a plane.
    double stepM() const { return limits_.leg_m / 2; }

    bool isHover(int m, int t) const { return norm(legFrom(paths_.row(m), t)) < kHoverM; }

    Affine3 leg(int m, int t) const {
        return isHover(m, t) ? Affine3() : waypoints_(m, t + 1) - waypoints_(m, t);
    }

    /// Asks for a little room, as the solver meets constraints only to its tolerance, but never for
    /// more than the expansion point has: the programme must stay feasible.
    void require(const Function& slack, double scale = 1) {
        constexpr double kRoom = 1e-4;
        Function scaled(-std::min(kRoom, slack.at(program_.start) * scale));
        scaled.add(slack, scale);
        program_.requireNonNegative(std::move(scaled));
    }

    void requireNormWithin(const Affine3& vector, double limit_m) {
        if (limit_m == kInfinity) return;
        Function slack(square(limit_m));
        slack.addSquaredNorm(vector, -1);
        require(slack, 1 / square(limit_m));
    }

    const Problem& problem_;
    const FlightLimits& limits_;
    const Paths& paths_;
    nlp::Program& program_;
    Table<Affine3> waypoints_;
};

}  // namespace

Table<Affine3> addFlight(const Problem& problem, const Paths& paths, std::array<bool, 3> axis_moves,
                         nlp::Program& program) {
    FlightBuilder builder(problem, paths, program);
    for (int m = 0; m < paths.rows(); ++m) {
        builder.addWaypoints(m, axis_moves);
        builder.addMotionLimits(m);
        if (problem.limits.volume.followsTerrain()) {
            for (int t = 0; t < paths.columns(); ++t) builder.addGround(m, t);
        }
        for (int t = 0; t + 1 < paths.columns(); ++t) {
            builder.addClearance(m, t);
            for (int other = 0; other < m; ++other) builder.addSeparation(m, other, t);
        }
    }
    return builder.takeWaypoints();
}

}  // namespace radiowing::sca
