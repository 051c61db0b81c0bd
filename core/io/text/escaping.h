#pragma once

#include <string>
#include <string_view>

namespace radiowing {

/// Quoted as RFC 4180 asks, and led by an apostrophe if a spreadsheet would run it as a formula.
std::string csvText(std::string_view text);

/// For an XML element or attribute. Control characters, which XML cannot hold, become spaces.
std::string xmlText(std::string_view text);

/// RFC 4648. Reading skips what is no part of the alphabet.
std::string toBase64(std::string_view bytes);
std::string fromBase64(std::string text);

}  // namespace radiowing
