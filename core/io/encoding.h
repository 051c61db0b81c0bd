#pragma once

#include <string>

namespace radiowing {

/// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as plain UTF-8.
/// Throws InputError, naming the line, for anything else.
std::string decodeText(const std::string& bytes);

/// The same for XML, which may also declare a code page.
std::string decodeXml(const std::string& bytes);

}  // namespace radiowing
