#pragma once

#include "core/plan/heard_losses.h"
#include "core/solve/nlp/program.h"
#include "core/solve/sca/bounds.h"

namespace radiowing::sca {

/// The paper's (P3): paths under the line-of-sight model, for a fixed schedule and powers.
class WarmStart {
public:
    enum class Axes { Horizontal, Vertical };

    struct Subproblem {
        nlp::Program program;
        Table<nlp::Affine3> waypoints;
    };

    /// Both must outlive this; the plan's own paths are not used.
    WarmStart(const Problem& problem, const Plan& plan) : problem_(problem), plan_(plan) {}
    /// The model is then made to match `heard` on the plan's paths, link by link.
    WarmStart(const Problem& problem, const Plan& plan, const HeardLosses& heard)
        : problem_(problem), plan_(plan), heard_(&heard) {}

    /// The smallest UGV rate under the line-of-sight model.
    double objective(const Paths& paths) const;

    /// The convex programme around flyable `paths` in which only `axes` move.
    Subproblem subproblem(const Paths& paths, Axes axes) const;

    /// One horizontal and one vertical step, from flyable paths to flyable paths.
    std::optional<Paths> step(const Paths& paths, const nlp::ShouldStop& should_stop) const;

    /// `ugv` comes first, and those that the other UAVs serve follow if they interfere.
    std::vector<Emitter> emittersHeardBy(int uav, int ugv, int slot) const;

private:
    Paths stepAlong(Axes axes, const Paths& paths, const nlp::ShouldStop& should_stop) const;
    double gainAt1M(int ugv, int uav, int slot) const;

    const Problem& problem_;
    const Plan& plan_;
    const HeardLosses* heard_ = nullptr;
};

}  // namespace radiowing::sca
