#pragma once
// Charts of what a planner is doing, from its recorded frames.

#include "core/figure/figure.h"
#include "core/solve/run/recording.h"

namespace radiowing::ui {

/// The relaxed schedule of a frame of SCA: a row for each UAV and UGV, and a bar as high as that link's share
/// of each slot. Empty for any other frame.
Figure sharesFigure(const Frame& frame, const Scenario& scenario);

/// The score of each of the joint planner's drafts, joined to that of its parent. Empty for a swarm.
Figure descentFigure(std::span<const std::shared_ptr<const Frame>> frames);

}  // namespace radiowing::ui
