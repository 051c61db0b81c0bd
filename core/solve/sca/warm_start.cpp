#include "core/solve/sca/warm_start.h"

#include "core/plan/rates.h"
#include "core/plan/rules.h"
#include "core/solve/sca/flight_constraints.h"
#include "core/solve/sca/max_min.h"

namespace radiowing::sca {

double WarmStart::gainAt1M(int ugv, int uav, int slot) const {
    if (heard_ == nullptr) return gainFromLoss(problem_.scenario.sca.reference_loss_db);
    return gainFromLoss(heard_->lossDb(ugv, uav, slot)) *
           square(distance(plan_.paths(uav, slot), problem_.ugv_positions(ugv, slot)));
}

std::vector<Emitter> WarmStart::emittersHeardBy(int uav, int ugv, int slot) const {
    std::vector<Emitter> emitters;
    const int heard_count = problem_.linksInterfere() ? problem_.uavCount() : 1;
    for (int i = 0; i < heard_count; ++i) {
        const int n = i == 0 ? ugv : plan_.schedule((uav + i) % problem_.uavCount(), slot);
        if (n != kIdle)
            emitters.push_back(
                {.position = problem_.ugv_positions(n, slot),
                 .strength = plan_.power_w(n, slot) * gainAt1M(n, uav, slot) / problem_.noise_w});
    }
    return emitters;
}

double WarmStart::objective(const Paths& paths) const {
    Table<double> rates(paths.rows(), paths.columns());
    forEachLink(plan_.schedule, [&](int m, int n, int t) {
        rates(m, t) = std::min(lineOfSightRate(paths(m, t), emittersHeardBy(m, n, t)),
                               problem_.link_model.curve().capBpsHz());
    });
    return minServedRate(ugvRates(problem_, plan_.schedule, rates));
}

WarmStart::Subproblem WarmStart::subproblem(const Paths& paths, Axes axes) const {
    Subproblem sub;
    const bool is_horizontal = axes == Axes::Horizontal;
    const std::array axis_moves{is_horizontal, is_horizontal, !is_horizontal};
    sub.waypoints = addFlight(problem_, paths, axis_moves, sub.program);
    MaxMinBuilder max_min(problem_, sub.program);
    forEachLink(plan_.schedule, [&](int m, int n, int t) {
        max_min.addLink(
            n, lineOfSightRateBound(sub.waypoints(m, t), emittersHeardBy(m, n, t), sub.program.start));
    });
    max_min.finish();
    return sub;
}

Paths WarmStart::stepAlong(Axes axes, const Paths& paths, const nlp::ShouldStop& should_stop) const {
    const Subproblem sub = subproblem(paths, axes);
    const auto solution = nlp::solve(sub.program, should_stop);
    if (!solution) return paths;
    // A backtracking line search, because one plane for each obstacle does not keep a path out of a concave
    // building. The programme is convex, so a shorter step keeps its constraints and still raises its
    // objective.
    constexpr int kHalvings = 6;
    Paths next = paths;
    for (int halving = 0; halving <= kHalvings; ++halving) {
        for (int i = 0; i < countOf(paths.flat()); ++i) {
            next.flat()[i] =
                mix(paths.flat()[i], sub.waypoints.flat()[i].at(*solution), std::ldexp(1.0, -halving));
        }
        // The ground curves away from the planes that stand for it.
        if (problem_.limits.volume.followsTerrain()) problem_.confine(next);
        if (isFlyable(problem_, next)) return next;
    }
    return paths;
}

std::optional<Paths> WarmStart::step(const Paths& paths, const nlp::ShouldStop& should_stop) const {
    return stepAlong(Axes::Vertical, stepAlong(Axes::Horizontal, paths, should_stop), should_stop);
}

}  // namespace radiowing::sca
