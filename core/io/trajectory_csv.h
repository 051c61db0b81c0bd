#pragma once

#include <string>

#include "core/plan/result.h"

namespace radiowing {

/// One row for each UAV and slot; the same bytes in every locale.
std::string trajectoryCsv(const Result& result);

/// Quoted as RFC 4180 asks, and led by an apostrophe if a spreadsheet would run it as a formula.
std::string csvText(std::string_view text);

}  // namespace radiowing
