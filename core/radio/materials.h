#pragma once

#include <complex>
#include <string>
#include <vector>

#include "core/scenario/scenario.h"

namespace radiowing {

/// Complex relative permittivity by ITU-R P.2040, with time as exp(+jωt).
std::complex<double> permittivity(Material material, double frequency_hz);

/// A sentence for each material in use whose table does not reach the scenario's frequency.
std::vector<std::string> materialNotices(const Scenario& scenario);

}  // namespace radiowing
