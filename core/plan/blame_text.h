#pragma once

#include "core/plan/flight_review.h"

namespace radiowing {

/// One sentence on what a flight lost and through whom: of the data for a job, and otherwise of the min rate.
std::string describeBlame(const Scenario& scenario, const FlightReview& review);

}  // namespace radiowing
