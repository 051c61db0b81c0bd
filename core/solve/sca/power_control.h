#pragma once

#include "core/plan/problem.h"
#include "core/solve/nlp/program.h"

namespace radiowing::sca {

/// The paper's (P2): transmit power by SCA, for fixed paths and schedule.
class PowerControl {
public:
    explicit PowerControl(const Problem& problem) : problem_(problem) {}

    double objective(const Plan& plan) const;

    /// The convex (P2)_l. Its first variables are the links' powers over max_power_w, slot by slot.
    nlp::Program subproblem(const Plan& plan) const;
    std::optional<Plan> step(const Plan& plan, const nlp::ShouldStop& should_stop) const;

private:
    const Problem& problem_;
};

}  // namespace radiowing::sca
