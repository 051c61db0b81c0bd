#pragma once

// What the commands say of the UGVs' data, and of what flying buys.

#include <nlohmann/json_fwd.hpp>

#include "core/plan/result.h"
#include "core/plan/stress.h"

namespace radiowing::cli {

// `stress` is empty if that test was stopped.
void sayJob(const Result& result, const Delivery& delivery, const std::optional<StressReport>& stress);
nlohmann::ordered_json jobSummaryOf(const Result& result, const Delivery& delivery,
                                    const std::optional<StressReport>& stress);

void sayAlternatives(const Result& result, const Ledger& planned);
nlohmann::ordered_json alternativesSummaryOf(const Result& result, const Ledger& planned);

}  // namespace radiowing::cli
