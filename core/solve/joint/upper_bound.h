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
    /// Returns false if the run was stopped first.
    bool sweep();
    double shareDone() const { return 1.0 * countOf(history_) / planned_sweeps_; }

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

/// A bound that needs no map, and so holds at exact positions too: no loss is below 0 dB, and a slot has only
/// so many links. It is close only where the rate cap decides.
double linkCountBoundBpsHz(const Problem& problem);

}  // namespace radiowing::joint
