#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace billow {

/// Decodes a text file that is UTF-8 or UTF-16, with or without a byte-order mark.
std::string to_utf8(std::string_view bytes);

/// Converts ASCII letters only.
std::string lower_case(std::string text);

/// Removes the spaces, tabs and line ends around `text`.
std::string_view trimmed(std::string_view text);

/// Returns the form in which users' words are compared: trimmed, and in lower case.
std::string plain_word(std::string_view text);

/// Removes the first word from `text`, with the blanks before it, and returns it.
std::string_view take_word(std::string_view& text);

/// Returns the number that all of `word` is, whatever the locale. It may be infinite or NaN.
std::optional<double> parse_number(std::string_view word);

/// Splits a list with commas between, and trims its items.
std::vector<std::string> items_between_commas(const std::string& text);

/// Returns the offset of the first byte that is not valid UTF-8, if there is one.
std::optional<std::size_t> first_invalid_utf8(std::string_view text);

/// At most about `length` bytes of `text`, cut between characters and marked with "...".
std::string shortened(std::string_view text, std::size_t length);

/// The candidate that takes the fewest edits to reach from `word`, for "did you mean".
std::string_view nearest_word(std::string_view word, std::span<const std::string> candidates);

/// Joins words as a sentence does: "a, b and c".
std::string listed(std::span<const std::string> words, std::string_view conjunction);

/// Eight hex digits that depend on all of `text`, for naming a file after it.
std::string fingerprint(std::string_view text);

}  // namespace billow
