#pragma once

#include <span>
#include <vector>

#include "core/scenario/calibration.h"

namespace radiowing {

/// Sets each link's weight_db so that together they predict `residuals_db`, one for each link, and returns
/// the reach. `place_m` is the size of the places that the links are means of. Residuals that show no
/// correlation get no weight.
double krige(std::span<SurveyedLink> links, std::span<const double> residuals_db, double place_m);

}  // namespace radiowing
