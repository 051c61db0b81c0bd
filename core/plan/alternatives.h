#pragma once

// What flying buys: a plan beside its simple alternatives.

#include "core/plan/result.h"

namespace radiowing {

Alternative alternativeOf(Alternative::Kind kind, const Ledger& ledger);

/// Such as "Parking".
std::string_view titleOf(Alternative::Kind kind);

/// Says where the search has bought little. `planned` is of the result's plan. The sentences have no full
/// stop.
std::vector<Message> adviceOf(const Result& result, const Ledger& planned);

}  // namespace radiowing
