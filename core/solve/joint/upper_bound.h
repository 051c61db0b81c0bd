#pragma once

#include "core/solve/joint/team_bound.h"

namespace radiowing::joint {

/// A rate that no feasible plan's minimum can exceed. It holds from the start and after every sweep,
/// and only gets tighter. docs/bound.md has the proof.
class UpperBound {
public:
    explicit UpperBound(const Context& context);

    double bpsHz() const { return bound_bps_hz_; }

    /// Whether another sweep is worth its time, at joint.bound_effort.
    bool canImprove() const;
    void sweep();

private:
    void stepWeights(const std::vector<double>& ugv_bits);

    const Context& context_;
    std::vector<TeamBound> teams_;
    std::vector<double> weights_;
    /// For each weight, the last step of its logarithm.
    std::vector<double> steps_;
    double bound_bps_hz_ = kInfinity;
    int planned_sweeps_ = 0;
    /// The bound after each sweep.
    std::vector<double> history_;
};

}  // namespace radiowing::joint
