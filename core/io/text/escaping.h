#pragma once

#include <string>
#include <string_view>

namespace radiowing {

/// Quoted as RFC 4180 asks, and led by an apostrophe if a spreadsheet would run it as a formula.
std::string csvText(std::string_view text);

/// For an XML element or attribute. Control characters, which XML cannot hold, become spaces.
std::string xmlText(std::string_view text);

}  // namespace radiowing
