#pragma once

#include <span>
#include <string>
#include <string_view>

namespace billow {

/// Decodes a text file that is UTF-8 or UTF-16, with or without a byte-order mark.
std::string to_utf8(std::string_view bytes);

/// Converts ASCII letters only.
std::string lower_case(std::string text);

/// At most about `length` bytes of `text`, cut between characters and marked with "...".
std::string shortened(std::string_view text, std::size_t length);

/// The candidate that takes the fewest edits to reach from `word`, for "did you mean".
std::string_view nearest_word(std::string_view word, std::span<const std::string> candidates);

/// Joins words as a sentence does: "a, b and c".
std::string listed(std::span<const std::string> words, std::string_view conjunction);

/// Eight hex digits that depend on all of `text`, for naming a file after it.
std::string fingerprint(std::string_view text);

}  // namespace billow
