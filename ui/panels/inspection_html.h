#pragma once
// What the panels say of a ray trace, and of a candidate of a search.

#include "ui/document/search_replay.h"
#include "ui/document/view_state.h"

namespace radiowing::ui::html {

QString rays(const Document& document, const Probe& probe);

/// A particle or a draft of the frame shown: its score, how it came about, and the rules that it breaks.
QString candidate(const Problem& problem, const SearchReplay& replay, int index);

}  // namespace radiowing::ui::html
