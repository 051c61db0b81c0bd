#pragma once
// Charts of what a planner is doing, from its recorded frames.

#include "core/figure/figure.h"
#include "core/solve/run/recording.h"

namespace radiowing::ui {

/// From 0, for a millionth of a slot or less, to 1. The scale is logarithmic, because a share acts as a
/// factor on the power, and a small one still makes a good link.
inline double strengthOfShare(double share) {
    constexpr double kDecades = 6;
    return std::clamp(1 + std::log10(share) / kDecades, 0.0, 1.0);
}

/// The relaxed schedule of a frame of SCA: a row for each UAV and UGV, and a bar for that link's share of
/// each slot. Empty for any other frame.
Figure sharesFigure(const Frame& frame, const Scenario& scenario);

/// The score of each of the joint planner's drafts, joined to that of its parent. Empty for a swarm.
Figure descentFigure(std::span<const std::shared_ptr<const Frame>> frames);

}  // namespace radiowing::ui
