#pragma once
// Charts of a run's history, with its stages marked. They also serve a run that has no result yet.

#include "core/figure/figure.h"
#include "core/plan/gauge.h"

namespace radiowing {

inline constexpr const char* kNoFitness =
    "Only the paper's swarm and its baselines have a fitness. For the joint planner, see the convergence "
    "chart.";

/// A bound that is far above the plans runs off the top, and a note gives its value.
Figure convergenceFigure(std::span<const HistoryPoint> history, const Gauge& gauge);
Figure fitnessFigure(std::span<const HistoryPoint> history);
Figure spreadFigure(std::span<const HistoryPoint> history);

}  // namespace radiowing
