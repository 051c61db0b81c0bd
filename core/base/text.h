#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace radiowing {

std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);

/// The finite number that the whole of `text` spells, with a decimal point in every locale.
std::optional<double> parseNumber(std::string_view text);

/// "unknown WHAT 'word'; did you mean 'nearest'?", listing the choices when none is near.
std::string unknownWordMessage(std::string_view what, std::string_view word,
                               std::span<const std::string_view> known);

/// The position of `word` in `known`; throws InputError with unknownWordMessage otherwise.
int indexOfWord(std::string_view what, std::string_view word, std::span<const std::string_view> known);

}  // namespace radiowing
