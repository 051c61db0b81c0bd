#pragma once

#include <string>

#include "core/io/import_options.h"

namespace radiowing {

/// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as plain UTF-8.
/// Throws InputError, naming the line, for anything else.
std::string decodeText(const std::string& bytes);

/// The same for XML, which may also declare a code page.
std::string decodeXml(const std::string& bytes);

/// The same for what a spreadsheet saves, which may be in a code page: `encoding` if it is given, else a
/// guess among the Western, Cyrillic and Chinese ones, which the report then names.
std::string decodeTable(const std::string& bytes, const std::string& encoding, Report& report);

/// For text of which only the ASCII matters, or which is cut off: any other character becomes '?' unless
/// the bytes are valid Unicode.
std::string decodeLeniently(const std::string& bytes);

/// From UTF-8, as far as that is valid.
std::u16string toUtf16(const std::string& text);

}  // namespace radiowing
