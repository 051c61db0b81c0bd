#pragma once

#include "core/calibration/calibrate.h"

namespace radiowing {

/// The sentences of CalibrationOutcome::report. `area_m` is the side of the areas that were held out.
std::vector<std::string> describeOutcome(const Scenario& before, const Survey& survey,
                                         const CalibrationOutcome& outcome, double area_m);

}  // namespace radiowing
