#pragma once

#include <span>

#include "core/calibration/survey.h"

namespace radiowing {

/// Measurements with the terms traced for them, and a weight for each: 0 holds it out. The weights add up to
/// the number of independent measurements that they are worth.
struct WeightedSurvey {
    const Survey& survey;
    const LossTerms& terms;
    std::vector<double> weights;
};

/// Measured less predicted, and less the weighted mean of that for each unknown offset. NaN for an offset
/// that has no weight.
std::vector<double> residualsDb(const WeightedSurvey& data, std::span<const float> predicted_db);

/// `settings` with shadow_db, shadow_share, clutter_scale and, if the losses are known outright, offset_db
/// fitted.
TracerSettings fitParameters(const WeightedSurvey& data, TracerSettings settings, double wavelength_m);

}  // namespace radiowing
