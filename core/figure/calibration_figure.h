#pragma once

#include "core/figure/figure.h"
#include "core/scenario/scenario.h"

namespace radiowing {

/// As --content names it.
inline constexpr std::string_view kCalibrationChart = "calibration";

/// Predicted against measured loss, before and after. Throws InputError if the scenario is not calibrated.
Figure calibrationFigure(const Scenario& scenario);

}  // namespace radiowing
