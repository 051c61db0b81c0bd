#pragma once

#include "core/solve/run.h"

namespace radiowing {

/// A mission in longer slots and larger cells, and the way back from its plans to the mission's own.
class Coarsening {
public:
    explicit Coarsening(const Problem& fine);

    /// About how many of the mission's slots make a coarse one.
    int step() const { return step_; }

    /// Traces the coarse maps, or averages them from maps that are held whole. Nothing if the run is stopped.
    std::optional<Problem> problem(Run& run) const;

    /// A moving average over one step rounds the corners, so that the limits of speed, climb and acceleration
    /// hold. The rounded corners may cut into a clearance, or turn too sharply.
    Paths refined(const Paths& coarse) const;
    /// Each slot takes the links and powers of the nearest coarse one.
    Plan refined(const Plan& coarse) const;

private:
    /// The place of one of the mission's slots among the coarse ones.
    double coarseIndexOf(double slot) const;
    RadioMap averagedMap() const;

    const Problem& fine_;
    int step_;
    Scenario coarse_;
};

}  // namespace radiowing
