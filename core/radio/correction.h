#pragma once

// The part of a calibration that depends on the place: a weighted sum over the surveyed links, each by how
// closely it is correlated with the link in question.

#include <span>

#include "core/radio/receivers.h"
#include "core/scenario/calibration.h"

namespace radiowing {

/// Where the correlation has fallen to 1/e, as a share of the reach.
inline constexpr double kCorrelationShareOfReach = 0.11;

/// The product of the correlations of the two pairs of ends, summed over both ways of pairing them, since a
/// link loses the same in either direction.
double linkCorrelation(const SurveyedLink& one, const SurveyedLink& other, double reach_m);

/// Adds the correction to the loss at each receiver.
void correctLosses(const Calibration& calibration, Vec3 transmitter, const Receivers& receivers,
                   std::span<float> loss_db);

}  // namespace radiowing
